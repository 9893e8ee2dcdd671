"""An auction, from its announcement to its completion."""

from datetime import date, datetime
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.events.certificates import Exact
from tr_shared.models import Model
from tr_shared.money import Money
from tr_shared.rulebook import Rulebook, TieBreak

LimitingTerm = Literal[
    "financial_limit",
    "quarterly_quantity",
    "outage",
    "constraint",
    "seasonal_atc",
    "share_of_base",
    "override",
]


class RoundWindow(Model):
    round: str
    opens_at: datetime
    closes_at: datetime
    deposits_due: date


class Quantity(Model):
    """How many MW an auction offers on a path, over all its rounds, and why.

    The terms are null on a path whose capability has not been recorded.
    """

    path: str
    mw: int
    limited_by: LimitingTerm
    sold_mw: int
    """Awarded or on offer in other auctions, in the fullest month of the period."""
    override_mw: int | None = None
    override_reason: str | None = None
    seasonal_atc_mw: int | None = None
    """The lower of summer and winter."""
    base_mw: int | None = None
    limit_mw: int | None = None
    """The financial upper limit or, under the quarterly method, that method's quantity."""
    outage_atc_mw: int | None = None
    constraint_atc_mw: int | None = None
    share_of_base_mw: int | None = None
    """The cap on a long-term auction."""
    restriction_ids: tuple[str, ...] = ()


class ReportedOffer(Quantity):
    round_mw: tuple[int, ...]
    """For each round. Until a round clears, it is taken to sell all that it offers."""


class _AuctionEvent(Event):
    stream_name = "auction/{auction}"
    public = True
    auction: str


class AuctionAnnounced(_AuctionEvent):
    """An auction and the windows of its rounds were published."""

    start: date
    end: date
    rounds: tuple[RoundWindow, ...]
    rulebook: Rulebook
    report_on: date | None = None
    """When the pre-auction report is due."""
    offers: dict[str, int | None] | None = None
    """The paths on offer, each with its override if it has one. Null offers every path."""
    reserve_prices: dict[str, Money] = {}
    coupling: bool = True
    tie_break: TieBreak | None = None
    """Null leaves it to the rulebook."""
    round_shares: tuple[Exact, ...] = ()


class OfferOverridden(_AuctionEvent):
    """The operator set the MW that an auction offers on a path or, with none, left it to rule."""

    path: str
    mw: int | None
    reason: str


class PreAuctionReportPublished(_AuctionEvent):
    """The pre-auction report came out, or was reissued because its inputs changed."""

    version: int
    published_at: datetime
    report_on: date
    offers: tuple[ReportedOffer, ...]
    priced_rounds: tuple[str, ...]
    """The rounds whose clearing prices it lists."""


class AuctionCompleted(_AuctionEvent):
    """Every round is cleared or cancelled."""

    start: date
    end: date
    opened_at: datetime
    """When the first window opened."""
    deposits_due: date
    """Of the last round."""
    trading_day: date
    invoice_on: date
    payment_due: date


class RightsReturned(_AuctionEvent):
    """Rights revoked by a default no longer count as sold."""

    public = False
    revoked_mw: dict[str, int]
    """By path."""
