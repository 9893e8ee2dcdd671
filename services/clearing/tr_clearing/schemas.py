"""The bodies of the API's answers, apart from those that the domain or the events define."""

from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from tr_clearing.domain.announcements import NewAuction
from tr_clearing.domain.auction_clearing import Explanation, SaleExplanation, StackLevel
from tr_clearing.domain.auction_clearing.explanations import SaleCode, StepCode
from tr_clearing.domain.auctions import RoundPhase
from tr_clearing.domain.cautions import Caution
from tr_clearing.domain.schedules import Schedule
from tr_shared.events.certificates import Exact, FreeLimit, PathResult, UncongestedPrice
from tr_shared.events.clearing import (
    Award,
    LimitingTerm,
    ReportedLimit,
    ReportedOffer,
    RoundOffer,
    RoundWindow,
    Sale,
)
from tr_shared.models import Model, omitted_if
from tr_shared.money import Money
from tr_shared.products import OfProduct, Side, TimeOfUse
from tr_shared.rulebook import TieBreak

AuctionState = Literal["scheduled", "under_way", "complete", "cancelled"]


class AuctionRound(RoundWindow):
    state: RoundPhase
    held: bool
    """Whether clearing will wait for the operator."""
    reason: str | None
    """The reason for the latest suspension, hold, release, failure or cancellation."""
    offers: tuple[RoundOffer, ...] | None
    """Null until the offers are fixed, minutes before the window opens."""
    results: tuple[PathResult, ...] | None
    root: str | None
    """The Merkle root of the sealed book. Null until the book is sealed."""
    limits: tuple[FreeLimit, ...] = omitted_if(())
    """What is free of each shared limit, once the offers are fixed."""


class AuctionSummary(Model):
    auction: str
    start: date
    end: date
    state: AuctionState
    report_on: date
    report_version: int
    """The latest version of the pre-auction report, or 0 until it is published."""
    rounds: tuple[AuctionRound, ...]
    trading_day: date
    """The day from which the invoice and payment dates are counted. All three dates can change
    until the auction is complete.
    """
    invoice_on: date
    payment_due: date
    times_of_use: tuple[TimeOfUse, ...] = omitted_if(("all",))
    """The products that are sold on each path."""
    resale: bool = omitted_if(False)
    """Whether holders can offer their rights for sale."""


class AuctionDetail(AuctionSummary):
    coupling: bool
    tie_break: TieBreak | None
    """How bid steps tied at the margin share the last MW. Null uses the rulebook's method."""
    round_shares: tuple[Exact, ...]
    reserve_prices: dict[str, Money]
    offers: tuple[ReportedOffer, ...]
    """The quantity of each product. These are forecasts for as long as a round is yet to open."""
    warnings: tuple[Caution, ...]
    uncongested_price: UncongestedPrice = omitted_if("lowest-bid")
    limits: tuple[ReportedLimit, ...] = omitted_if(())
    """A forecast of the shared limits, for as long as a round is yet to open."""


class AnnouncedAuctions(Model):
    auctions: tuple[AuctionDetail, ...]


class Holiday(Model):
    day: date
    name: str


class Holidays(Model):
    year: int
    holidays: tuple[Holiday, ...]


class Proposal(Model):
    year: int
    auctions: tuple[NewAuction, ...]
    """Adjust these, then send them to `POST /calendar/publish`."""
    schedules: tuple[Schedule, ...]
    """The dates that each proposed auction would have."""
    left_out: dict[str, str]
    """The year's other auctions, each with the reason that it is not proposed."""


class MonthLimit(Model):
    month: str
    limit_mw: int
    """The financial upper limit or, under the quarterly method, that method's quantity."""
    sold_mw: int
    """The MW awarded and not revoked, plus the MW on offer in rounds that have not cleared."""


class PathCapability(Model):
    path: str
    summer_atc_mw: int
    winter_atc_mw: int
    derating_mw: int
    base_mw: int
    starting_limit_mw: Decimal
    dead_band: Money
    multi_element: bool
    months: tuple[MonthLimit, ...]
    """This month and the 15 after it. The last known limit carries on until a balance moves it."""


class Result(Model):
    participant: str
    round: str
    start: date
    end: date
    awards: tuple[Award, ...]
    amount: Money
    summary: str
    """The result in a sentence, even if the participant won nothing."""
    sales: tuple[Sale, ...] | None = omitted_if(None)
    """What the participant sold. Left out unless it offered rights for sale."""


class ExplainedResult(Result):
    explanations: tuple[Explanation, ...]
    """One for each product that the participant bid for."""
    sale_explanations: tuple[SaleExplanation, ...] = omitted_if(())
    """One for each product that the participant offered for sale."""


class ResultRow(Model):
    """One step of a participant's bid and its result, as a row of a spreadsheet."""

    round: str
    start: date
    end: date
    path: str | None = None
    bid_price: Money | None = None
    bid_mw: int | None = None
    awarded_mw: int
    clearing_price: Money | None = None
    amount: Money
    outcome: StepCode | None = None
    detail: str
    price_detail: str | None = None
    time_of_use: TimeOfUse = omitted_if("all")
    side: Side = omitted_if("buy")
    ask_price: Money | None = omitted_if(None)
    ask_mw: int | None = omitted_if(None)
    resold_mw: int | None = omitted_if(None)
    proceeds: Money | None = omitted_if(None)
    sale_outcome: SaleCode | None = omitted_if(None)


class BidStack(PathResult):
    levels: tuple[StackLevel, ...]
    """Highest price first."""
    sell_levels: tuple[StackLevel, ...] = omitted_if(())
    """The offers to sell, lowest price first."""


class BidStacks(Model):
    round: str
    stacks: tuple[BidStack, ...]
    """Until the round is cleared, each path has sold nothing and has no price."""


class ClearingPrice(OfProduct):
    """What one round sold of one product."""

    round: str
    closed_on: date
    path: str
    injection_zone: str
    withdrawal_zone: str
    start: date
    end: date
    offered_mw: int
    sold_mw: int
    price: Money | None
    """Per MW for the whole period. Null if nothing was sold."""
    resold_mw: int = omitted_if(0)
    """The MW that holders sold."""


class PostAuctionReport(Model):
    auction: str
    complete: bool
    """False while a round is still to clear."""
    cancelled_rounds: tuple[str, ...]
    results: tuple[ClearingPrice, ...]


class PriceHistory(Model):
    prices: tuple[ClearingPrice, ...]
    """Oldest first."""


class HourlyData(Model):
    """Where to find a year of hourly prices, flows and capability."""

    start: date
    end: date
    json_url: str
    csv_url: str


class ReportVersion(Model):
    version: int
    published_at: datetime


class PreAuctionReport(ReportVersion):
    auction: str
    start: date
    end: date
    offers: tuple[ReportedOffer, ...]
    clearing_prices: tuple[ClearingPrice, ...]
    """The prices of rounds that closed in the 18 months before the report was due, or since."""
    hourly_data: HourlyData
    limits: tuple[ReportedLimit, ...] = omitted_if(())


class OfferRow(OfProduct):
    """One round's offer of one product, as a row of a spreadsheet."""

    round: str
    version: int
    start: date
    end: date
    path: str
    offered_mw: int
    """The MW that this round offers."""
    auction_mw: int
    """The MW that the auction offers over all its rounds."""
    limited_by: LimitingTerm
    seasonal_atc_mw: int | None
    expected_atc_mw: int | None
    """The lowest of the seasonal ATC, the ATC under outages and the ATC under constraints."""
    base_mw: int | None
    limit_mw: int | None
    sold_mw: int
    override_mw: int | None
    override_reason: str | None
    restriction_ids: str
