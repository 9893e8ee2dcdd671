"""The settlement service's log."""

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import Money


class PurchasePaid(Event):
    """An auction's invoice is paid in full."""

    stream_name = "purchase/{participant}/{auction}"
    participant: str
    auction: str
    on_time: bool


class DefaultDeclared(Event):
    """The notice of revocation: the participant gets none of this auction's rights."""

    stream_name = "purchase/{participant}/{auction}"
    participant: str
    auction: str
    paid: Money
    """Part payments, which go back to the deposit."""
    revoked_mw: dict[str, int]
    """By path."""
    reason: str


class PathBalance(Model):
    path: str
    rents: Money
    payouts: Money
    adjustments: Money
    cumulative_rents: Money
    cumulative_payouts: Money
    cumulative_adjustments: Money
    net_balance: Money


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
