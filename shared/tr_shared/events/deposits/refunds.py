"""Events of refunds: cash that is paid back, and letters of credit that are returned."""

from datetime import date, datetime

from tr_shared.events.deposits.accounts import DepositKind, Limits
from tr_shared.events.deposits.participants import _ParticipantEvent
from tr_shared.money import Money


class RefundRequested(_ParticipantEvent):
    """A refund of cash or a letter of credit was requested. The bids service must consent."""

    refund_id: str
    kind: DepositKind
    amount: Money
    parts: dict[str, Money]
    """The amount to come out of each deposit, by deposit id."""
    limits_after_refund: Limits
    """The bidding limits that the participant would have once the refund is paid."""
    requested_at: datetime


class RefundPaid(_ParticipantEvent):
    """A refund was agreed, and its cash or letter of credit left the deposit."""

    refund_id: str
    kind: DepositKind
    amount: Money
    to_send: bool = False
    """The refund waits in the list of refunds to send. Release 0.1.0 had no such list."""


class RefundRefused(_ParticipantEvent):
    """A refund was refused, so nothing leaves the deposit."""

    refund_id: str
    reason: str


class RefundSent(_ParticipantEvent):
    """The operator sent the cash or letter of an agreed refund to the participant."""

    refund_id: str
    sent_on: date
    reference: str | None


class RefundCancelled(_ParticipantEvent):
    """An agreed refund was never sent or came back, so its money returns to the deposit."""

    refund_id: str
    kind: DepositKind
    amount: Money
    reason: str
    corrected_by: str
