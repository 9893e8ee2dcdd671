"""The public reports. None names a bidder or shows a bid."""

from datetime import date, datetime

from tr_shared.events.clearing import LimitingTerm, ReportedOffer
from tr_shared.models import Model
from tr_shared.money import Money


class ClearingPrice(Model):
    """What one round sold on one path."""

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
    """Of the 18 months before the report was first due, and since."""
    hourly_data: HourlyData


class OfferRow(Model):
    """An offer as a line of a spreadsheet: one for each path and round."""

    round: str
    version: int
    start: date
    end: date
    path: str
    offered_mw: int
    auction_mw: int
    limited_by: LimitingTerm
    seasonal_atc_mw: int | None
    expected_atc_mw: int | None
    base_mw: int | None
    limit_mw: int | None
    sold_mw: int
    override_mw: int | None
    override_reason: str | None
    restriction_ids: str
