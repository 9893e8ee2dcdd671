"""Auctions and their rounds, as anyone may see them."""

from datetime import date
from typing import Literal

from tr_clearing.domain.auctions import Phase
from tr_clearing.domain.cautions import Caution
from tr_shared.events.certificates import Exact, PathResult
from tr_shared.events.clearing import ReportedOffer, RoundOffer, RoundWindow
from tr_shared.models import Model
from tr_shared.money import Money
from tr_shared.rulebook import TieBreak

AuctionState = Literal["scheduled", "under_way", "complete", "cancelled"]


class AuctionRound(RoundWindow):
    state: Phase
    held: bool
    """Whether clearing will wait for the operator."""
    reason: str | None
    """For the latest suspension, hold, release, failure or cancellation."""
    offers: tuple[RoundOffer, ...] | None
    """Null until they are fixed, minutes before the window opens."""
    results: tuple[PathResult, ...] | None
    root: str | None
    """Of the sealed book."""


class AuctionSummary(Model):
    auction: str
    start: date
    end: date
    state: AuctionState
    report_on: date
    report_version: int
    """0 until the pre-auction report is out."""
    rounds: tuple[AuctionRound, ...]
    trading_day: date
    """This and the two dates after it are final once the auction is complete."""
    invoice_on: date
    payment_due: date


class AuctionDetail(AuctionSummary):
    coupling: bool
    tie_break: TieBreak | None
    """Null leaves it to the rulebook."""
    round_shares: tuple[Exact, ...]
    reserve_prices: dict[str, Money]
    offers: tuple[ReportedOffer, ...]
    """A forecast, for as long as a round is still to open."""
    warnings: tuple[Caution, ...]


class AnnouncedAuctions(Model):
    auctions: tuple[AuctionDetail, ...]
