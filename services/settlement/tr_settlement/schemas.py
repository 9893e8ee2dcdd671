"""Response bodies that are put together for a route, rather than being a stored row or event."""

from datetime import date, datetime

from tr_settlement.domain.holdings import Position
from tr_settlement.domain.hours import HourlyPayout, IntertieHour
from tr_settlement.domain.outages import Outage
from tr_settlement.domain.returns import HoldingReturn, SaleReturn
from tr_shared.events.settlement import (
    AssignmentKind,
    CreditRecorded,
    Method,
    PathBalance,
    StatementLine,
)
from tr_shared.models import Model
from tr_shared.money import Money


class LoadResult(Model):
    start: date
    end: date
    days: int
    """How many days the file covers."""
    days_loaded: int
    """How many of those days were recorded. A day that repeats its latest load is skipped."""
    already_loaded: bool
    """The same file was loaded before, so nothing changed."""
    warnings: list[str]


class OutagesLoaded(Model):
    recorded: int
    revised: int
    unchanged: int
    already_loaded: bool


class TradingDay(Model):
    day: date
    method: Method
    price_cap: Money
    locations: dict[str, str]
    """By zone, the pricing location whose day-ahead price settles the zone's paths."""
    day_ahead_failed: bool
    per_mw: dict[str, Money]
    """By path, what one MW earned for the day."""
    missing: dict[str, tuple[int, ...]]
    """By path, the hours with no price."""


class UnsettledDay(Model):
    date: date
    path: str
    hours: tuple[int, ...]


class HoldingSummary(Position):
    holding: str
    auction: str
    kind: AssignmentKind
    assigned_mw: int
    """The MW in approved assignments to other participants."""
    assignable_mw: int
    """The MW in no pending or approved assignment. Zero for a payouts-only holding."""


class EventReference(Model):
    """An event of the settlement log."""

    stream: str
    position: int
    type: str


class LineDetail(Model):
    """Everything behind a statement's line, as it stood when the statement was issued."""

    statement: str
    position: int
    """The statement's position in the settlement log."""
    line: StatementLine
    method: Method | None = None
    location: str | None = None
    price_cap: Money | None = None
    day_ahead_failed: bool = False
    hours: list[HourlyPayout] = []
    """Empty for a purchase."""
    outages: list[Outage] = []
    events: list[EventReference]


class ClearingAccount(Model):
    balance: Money
    threshold: Money
    surplus: Money
    """What can be disbursed: the balance above the threshold, less forfeits still owed."""
    opening_balance: Money
    auction_revenue: Money
    rents: Money
    forfeits: Money
    adjustments: Money
    payouts: Money
    disbursements: Money


class AccountBalance(Model):
    account: str
    description: str
    debit: Money
    credit: Money


class TrialBalance(Model):
    through: str | None
    accounts: list[AccountBalance]
    debits: Money
    credits: Money
    bank: Money
    """Money into the bank less money out, leaving aside deposits and their refunds."""
    from_deposits: Money
    """What the deposits service handed over, less what it took back."""


class Posting(Model):
    debit: str
    credit: str
    amount: Money


class JournalEntry(Model):
    position: int
    time: datetime
    type: str
    month: str
    participant: str | None
    auction: str | None
    postings: list[Posting]


class FinancialReport(Model):
    month: str
    version: int
    latest_version: int
    created_at: datetime
    account_balance: Money
    net_revenue: Money
    paths: tuple[PathBalance, ...]


class HourlyReport(Model):
    start: date
    end: date
    hours: list[IntertieHour]


class PathHistory(Model):
    path: str
    sales: list[SaleReturn]


class Returns(Model):
    participant: str
    holdings: list[HoldingReturn]
    cost: Money
    payouts: Money
    net: Money


class HourlyPayouts(Model):
    participant: str
    path: str
    start: date
    end: date
    hours: list[HourlyPayout]
    """Every hour of the days on which the participant is paid for any MW on the path."""
    outages: list[Outage]
    total: Money


class HoldingsReport(Model):
    holdings: list[Position]


class OutageRow(Model):
    path: str
    start: datetime
    end: datetime | None


class OutagesReport(Model):
    outages: list[OutageRow]


class RecordedCredits(Model):
    credits: list[CreditRecorded]
    total: Money
    unadjusted_total: Money
