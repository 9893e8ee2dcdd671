"""The events of an auction, from its announcement to its completion."""

from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.events.certificates import Exact, Figure, UncongestedPrice
from tr_shared.models import Model, omitted_if
from tr_shared.money import Money
from tr_shared.products import OfProduct, TimeOfUse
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
    """When a round takes bids, and the last day on which a deposit counts for it."""

    round: str
    opens_at: datetime
    closes_at: datetime
    deposits_due: date


class Quantity(OfProduct):
    """How many MW an auction offers of a product, over all its rounds, and the terms behind that.

    The quantity is the lowest of `limit_mw`, `outage_atc_mw`, `constraint_atc_mw` and
    `seasonal_atc_mw`, less `sold_mw`. It is at most `share_of_base_mw`, and at least 0. An override
    replaces every term but the seasonal ATC less `sold_mw`.

    A term that does not apply is null. A path with no recorded capability has only its override.
    """

    path: str
    mw: int
    limited_by: LimitingTerm
    """The term that allows the fewest MW, and so sets the quantity."""
    sold_mw: int
    """The MW that other auctions have awarded or have on offer, less any revoked, in whichever
    month of the period has the most.
    """
    override_mw: int | None = None
    """The MW that the operator set in place of the quantity that the rules give."""
    override_reason: str | None = None
    seasonal_atc_mw: int | None = None
    """The lower of the path's summer and winter available transfer capability (ATC)."""
    base_mw: int | None = None
    """The path's base quantity."""
    limit_mw: int | None = None
    """The financial upper limit or, under the quarterly method, that method's quantity."""
    outage_atc_mw: int | None = None
    """The lowest ATC left by expected outages that last long enough to count."""
    constraint_atc_mw: int | None = None
    """The lowest ATC left by operating constraints during the period."""
    share_of_base_mw: int | None = None
    """The most that a long-term auction may offer, which is a share of the base quantity."""
    restriction_ids: tuple[str, ...] = ()
    """The outages and constraints that count in the period."""


class ReportedOffer(Quantity):
    """An auction's quantity on a path, with each round's part of it."""

    round_mw: tuple[int, ...]
    """The MW that each round offers. Later rounds' figures assume that a round which has not
    cleared will sell all that it offers.
    """


class ReportedLimit(Model):
    """What is free of a shared limit for an auction, with each round's part of it."""

    limit: str
    time_of_use: TimeOfUse
    shares: dict[str, Figure]
    round_mw: tuple[Figure, ...]


class _AuctionEvent(Event):
    stream_name = "auction/{auction}"
    public = True
    auction: str


class AuctionAnnounced(_AuctionEvent):
    """An auction and the windows of its rounds were published.

    An auction whose rounds were all cancelled can be announced again, with new round numbers.
    """

    start: date
    """The first day of the period for which rights are sold."""
    end: date
    """The last day of that period."""
    rounds: tuple[RoundWindow, ...]
    rulebook: Rulebook
    """The settings for the day on which the first window opens, as known at the announcement."""
    report_on: date | None = None
    """When the pre-auction report is due."""
    offers: dict[str, int | None] | None = None
    """The paths on offer, each with the operator's override in MW, or null if it has none. If the
    whole field is null, every path whose capability is recorded is on offer.
    """
    reserve_prices: dict[str, Money] = {}
    """The lowest price per MW that can be bid, by path. Other paths use the rulebook's."""
    coupling: bool = True
    """Whether sales on the Michigan and New York paths limit each other."""
    tie_break: TieBreak | None = None
    """How bid steps tied at the margin share the last MW. Null uses the rulebook's method."""
    round_shares: tuple[Exact, ...] = ()
    """Each round's share of the auction's quantities."""
    times_of_use: tuple[TimeOfUse, ...] = omitted_if(("all",))
    """The products that are sold on each path."""
    resale: bool = omitted_if(False)
    """Whether holders can offer their rights for sale."""
    uncongested_price: UncongestedPrice = omitted_if("lowest-bid")


class AuctionTermsCorrected(_AuctionEvent):
    """The operator corrected an announcement. These are the auction's terms from now on."""

    reserve_prices: dict[str, Money]
    coupling: bool
    tie_break: TieBreak | None
    round_shares: tuple[Exact, ...]
    reason: str
    times_of_use: tuple[TimeOfUse, ...] = omitted_if(("all",))
    resale: bool = omitted_if(False)
    uncongested_price: UncongestedPrice = omitted_if("lowest-bid")


class OfferOverridden(_AuctionEvent):
    """The operator set or removed an override of the MW that an auction offers on a path."""

    path: str
    mw: int | None
    """The MW over all rounds. Null removes the override, so that the rules give the quantity."""
    reason: str


class PreAuctionReportPublished(_AuctionEvent):
    """The pre-auction report came out, or was reissued because its inputs changed."""

    version: int
    published_at: datetime
    report_on: date
    """The day on which the report was due."""
    offers: tuple[ReportedOffer, ...]
    priced_rounds: tuple[str, ...]
    """The past rounds whose clearing prices the report lists."""
    limits: tuple[ReportedLimit, ...] = omitted_if(())


class AuctionCompleted(_AuctionEvent):
    """Every round of the auction has been cleared or cancelled."""

    start: date
    """The first day of the period for which rights were sold."""
    end: date
    """The last day of that period."""
    opened_at: datetime
    """The opening time of the first window, even if that round was cancelled."""
    deposits_due: date
    """The deposit date of the last round."""
    trading_day: date
    """The day from which the invoice and payment dates are counted."""
    invoice_on: date
    payment_due: date
    letter_hold_share: Decimal | None = None
    forfeit_share: Decimal | None = None
    """The two shares as they stood when bidding opened. Null if no round was offered, and in
    events of release 0.1.0.
    """


class RightsReturned(_AuctionEvent):
    """Rights revoked by a default no longer count as sold."""

    public = False
    revoked_mw: dict[str, int]
    """The MW revoked of each product."""
    further_revoked_mw: dict[str, dict[str, int]] = omitted_if({})
    """By month and product, the MW that are also revoked, but not for the whole period."""
