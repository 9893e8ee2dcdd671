"""The clearing account, and credits that are recorded beside it."""

from datetime import date
from decimal import Decimal

from pydantic import JsonValue

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import ZERO, Money


class ForfeitBooked(Event):
    """The deposits service charged a default. The figures are those of its event."""

    stream_name = "purchase/{participant}/{auction}"
    participant: str
    auction: str
    cash_returned: Money
    payments_returned: Money
    from_cash: Money
    from_letters: Money
    still_owed: Money
    month: str


class ForfeitCollected(Event):
    """Money came in towards a forfeit that was still owed."""

    stream_name = "forfeits/{participant}"
    participant: str
    amount: Money
    month: str


class _AccountEvent(Event):
    stream_name = "clearing-account"
    month: str
    reason: str


class OpeningBalanceSet(_AccountEvent):
    """What the clearing account held when this market took it over."""

    amount: Money
    change: Money


class AccountAdjusted(_AccountEvent):
    """The operator put money into the clearing account or, if negative, took it out."""

    amount: Money
    path: str | None


class SurplusDisbursed(_AccountEvent):
    """Surplus above the threshold was paid out."""

    amount: Money
    weights: dict[str, Decimal]
    shares: dict[str, Money]


class PathSumsReset(_AccountEvent):
    """A path's cumulative sums start again, from these figures, as the month begins."""

    public = True
    path: str
    rents: Money
    payouts: Money
    adjustments: Money


class PathBalance(Model):
    path: str
    rents: Money
    payouts: Money
    adjustments: Money
    cumulative_rents: Money
    cumulative_payouts: Money
    cumulative_adjustments: Money
    net_balance: Money
    dead_band: Money = ZERO
    notes: str | None = None


class MonthBalanced(Event):
    """The monthly financial report. A correction reissues it with a higher version."""

    stream_name = "month/{month}"
    public = True
    month: str
    version: int
    account_balance: Money
    net_revenue: Money
    """The month's auction revenue, rents, forfeits and adjustments, less its payouts."""
    paths: tuple[PathBalance, ...]


class CreditRecorded(Event):
    """A congestion management settlement credit. It is no charge on the clearing account."""

    stream_name = "credits/{participant}"
    participant: str
    credit: str
    trading_day: date
    transaction_id: str
    transaction: dict[str, JsonValue]
    amount: Money
    unadjusted_amount: Money
    """What the credit would be without replacement prices."""
