"""Events of the clearing account, and the congestion credits that are recorded outside it.

The clearing account takes in auction revenue, congestion rents and forfeits, and funds payouts. An
event's `month` is the month of the accounts in which it is booked.
"""

from datetime import date
from decimal import Decimal

from pydantic import JsonValue

from tr_shared.events.base import Event
from tr_shared.events.deposits import ForfeitMoney
from tr_shared.models import Model, omitted_if
from tr_shared.money import ZERO, Money


class ForfeitBooked(Event):
    """A defaulter's forfeit was booked to the clearing account.

    The amounts are copied from the deposits service's `DepositForfeited`.
    """

    stream_name = "purchase/{participant}/{auction}"
    participant: str
    auction: str
    cash_returned: Money
    payments_returned: Money
    from_cash: Money
    from_letters: Money
    still_owed: Money
    month: str
    proceeds: Money = omitted_if(ZERO)


class ForfeitCollected(Event):
    """A participant paid towards a forfeit that it still owed."""

    stream_name = "forfeits/{participant}"
    participant: str
    amount: Money
    month: str


class ForfeitAdjusted(Event):
    """A set-off or a correction changed a participant's forfeits, or how they were met."""

    stream_name = "forfeits/{participant}"
    participant: str
    changes: ForfeitMoney
    month: str


class _AccountEvent(Event):
    stream_name = "clearing-account"
    month: str
    reason: str


class OpeningBalanceSet(_AccountEvent):
    """The operator set, or corrected, what the clearing account held when the market opened."""

    amount: Money
    change: Money
    """The new opening balance less the previous one."""


class AccountAdjusted(_AccountEvent):
    """The operator put money into the clearing account, or took money out."""

    amount: Money
    """Positive for money put in, and negative for money taken out."""
    path: str | None
    """The path in whose net balance the adjustment also counts, if any."""


class SurplusDisbursed(_AccountEvent):
    """The operator paid out surplus that the clearing account held above its threshold."""

    amount: Money
    weights: dict[str, Decimal]
    """By recipient. The amount is split in proportion to these."""
    shares: dict[str, Money]
    """What each recipient was paid."""


class PathSumsReset(_AccountEvent):
    """The operator restarted a path's cumulative sums, from these figures, at the month's start."""

    public = True
    path: str
    rents: Money
    payouts: Money
    adjustments: Money


class PathBalance(Model):
    """One path's row in the monthly financial report.

    `rents`, `payouts` and `adjustments` are for the month alone. The cumulative sums run from the
    market's opening, or from the path's latest reset, to the end of the month.
    """

    path: str
    rents: Money
    payouts: Money
    adjustments: Money
    cumulative_rents: Money
    cumulative_payouts: Money
    cumulative_adjustments: Money
    net_balance: Money
    """Cumulative rents plus cumulative adjustments, less cumulative payouts."""
    dead_band: Money = ZERO
    """A net balance within this distance of zero does not move the path's financial limit."""
    notes: str | None = None


class MonthBalanced(Event):
    """A month's financial report was issued, or reissued with a higher version after a change."""

    stream_name = "month/{month}"
    public = True
    month: str
    version: int
    account_balance: Money
    """The balance of the clearing account at the end of the month."""
    net_revenue: Money
    """The month's auction revenue, rents, forfeits and adjustments, less its payouts."""
    paths: tuple[PathBalance, ...]


class CreditRecorded(Event):
    """A congestion management settlement credit was recorded, outside the clearing account."""

    stream_name = "credits/{participant}"
    participant: str
    credit: str
    """The credit's id."""
    trading_day: date
    transaction_id: str
    transaction: dict[str, JsonValue]
    """The offer or bid, market price and MW from which the credit was worked out."""
    amount: Money
    """Paid to the participant, or charged if negative."""
    unadjusted_amount: Money
    """What the credit would be at the prices as offered or bid, with none of them raised."""


class CreditWithdrawn(Event):
    """A congestion management settlement credit was recorded wrongly, and no longer counts."""

    stream_name = "credits/{participant}"
    participant: str
    credit: str
    trading_day: date
    amount: Money
    reason: str
    corrected_by: str
