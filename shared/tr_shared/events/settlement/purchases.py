"""Purchases, the rights they lead to, and assignments of those rights."""

from datetime import date
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import Money

AssignmentKind = Literal["rights", "payouts"]
AssignmentEnding = Literal["withdrawn", "declined", "rejected", "lapsed"]


class PurchaseLine(Model):
    round: str
    path: str
    mw: int
    price: Money
    amount: Money


class _PurchaseEvent(Event):
    stream_name = "purchase/{participant}/{auction}"
    participant: str
    auction: str


class PurchaseOpened(_PurchaseEvent):
    """A participant's awards in a completed auction, and the dates on which they are billed."""

    start: date
    end: date
    lines: tuple[PurchaseLine, ...]
    awards: Money
    cash_applied: Money
    trading_day: date
    preliminary_on: date
    disagree_by: date
    final_on: date
    invoice_on: date
    payment_due: date
    month: str


class PurchasePaid(_PurchaseEvent):
    """An auction's invoice is paid in full."""

    on_time: bool


class DefaultDeclared(_PurchaseEvent):
    """The notice of revocation: the participant gets none of this auction's rights."""

    paid: Money
    """Part payments, which go back to the deposit."""
    revoked_mw: dict[str, int]
    """By path."""
    reason: str


class RightsIssued(Event):
    """A paid purchase became rights, and its price became auction revenue."""

    stream_name = "rights/{participant}"
    participant: str
    auction: str
    start: date
    end: date
    mw: dict[str, int]
    """By path."""
    amount: Money
    month: str


class _AssignmentEvent(Event):
    """Each is logged once for either party, so that both find it in their feeds."""

    stream_name = "rights/{participant}"
    participant: str
    assignment: str
    assignor: str
    assignee: str
    kind: AssignmentKind
    holding: str
    """The assignor's."""
    auction: str
    path: str
    mw: int
    start: date
    end: date


class AssignmentProposed(_AssignmentEvent):
    """A holder offered rights, or only their payouts, to another participant."""


class AssignmentAccepted(_AssignmentEvent):
    """The assignee agreed. The operator has yet to approve."""


class AssignmentApproved(_AssignmentEvent):
    """The assignment takes effect on its first day."""


class AssignmentDropped(_AssignmentEvent):
    """The assignment will not take effect, and its MW can be assigned again."""

    ending: AssignmentEnding
    reason: str | None
