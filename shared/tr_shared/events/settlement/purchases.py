"""Events of purchases, of the rights that they lead to, and of assignments of those rights.

A purchase is everything that one participant won in one auction, together with what it sold there.
Wherever these events speak of a path, a peak right has its product's name, such as `ON-NY.on-peak`.
"""

from datetime import date
from decimal import Decimal
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.events.resale import SaleableRights
from tr_shared.models import Model, omitted_if
from tr_shared.money import ZERO, Money, total
from tr_shared.products import OfProduct

AssignmentKind = Literal["rights", "payouts"]
"""What an assignment transfers: the rights with their payouts, or the payouts alone."""
AssignmentEnding = Literal["withdrawn", "declined", "rejected", "lapsed"]
"""The assignor withdraws, the assignee declines, the operator rejects, or time runs out."""


class PurchaseLine(OfProduct):
    round: str
    path: str
    mw: int
    price: Money
    """The clearing price of one MW, for the whole period of the rights."""
    amount: Money


class _PurchaseEvent(Event):
    stream_name = "purchase/{participant}/{auction}"
    participant: str
    auction: str


class PurchaseOpened(_PurchaseEvent):
    """A participant's awards in a completed auction became a purchase, with dates for billing."""

    start: date
    """The first day of the rights."""
    end: date
    """The last day of the rights."""
    lines: tuple[PurchaseLine, ...]
    awards: Money
    """The total price of the rights that the participant won."""
    cash_applied: Money
    """The part of the price that cash from the deposit has paid."""
    trading_day: date
    """The auction's trading day, from which the billing dates are counted."""
    preliminary_on: date
    disagree_by: date
    """The last day for a notice of disagreement with the preliminary statement."""
    final_on: date
    invoice_on: date
    payment_due: date
    month: str
    """The month in which the applied cash is booked."""
    sales: tuple[PurchaseLine, ...] = omitted_if(())
    """What the participant sold in the auction. One that only sold has no `lines`."""
    proceeds: Money = omitted_if(ZERO)


class PurchasePaid(_PurchaseEvent):
    """A participant's invoice for an auction was paid in full."""

    on_time: bool
    """False if the payment was late, though a waiver or a correction let it close the invoice."""
    cash_applied: Money | None = None
    """The cash from the deposit that the invoice counted. Null in events of release 0.1.0."""


class PurchaseCashChanged(_PurchaseEvent):
    """A correction to the participant's deposit changed the cash applied to a purchase."""

    change: Money
    reason: str
    month: str
    """The month in which the applied cash is booked."""


class PurchaseOverpaid(_PurchaseEvent):
    """Payments, sales and the deposit's cash cover the awards, and any spare cash goes back.

    There may be none, if a correction lowered the cash and the invoice is paid for all the same.
    """

    cash_needed: Money
    """The part of the awards that the payments leave."""
    invoice_paid: bool


class DefaultDeclared(_PurchaseEvent):
    """The operator declared a default, so the participant gets none of this auction's rights.

    This event is the notice of revocation.
    """

    paid: Money
    """What the participant had paid towards the invoice. This money goes to its deposit."""
    revoked_mw: dict[str, int]
    """By path, the MW that the participant won and now loses, less any assigned or resold."""
    further_revoked_mw: dict[str, dict[str, int]] = omitted_if({})
    """By month and path, the MW that it also loses, which are assigned or resold only in others."""
    reason: str
    proceeds: Money = omitted_if(ZERO)
    """From its sales in the auction, which stand. They pay the forfeit, then join the deposit."""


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
    """The total price of the rights."""
    month: str
    """The month in which the invoice was paid, and in which the revenue is booked."""


class _BoughtRightsEvent(Event):
    stream_name = "rights/{participant}"
    participant: str
    auction: str
    end: date
    paths: tuple[str, ...]


class RightsFrozen(_BoughtRightsEvent):
    """A paid purchase owes money again. Its rights cannot be assigned, and are not paid for."""

    amount: Money
    """The total price of the rights, which is no longer auction revenue."""
    month: str
    """The month in which the revenue had been booked."""


class RightsUnfrozen(_BoughtRightsEvent):
    """A purchase whose rights were frozen is paid in full, and its price is revenue again."""

    amount: Money
    month: str


class RightsRevoked(_BoughtRightsEvent):
    """A default took frozen rights away from their first day. Assigned or resold MW stand."""


class HoldingCut(Model):
    """MW that were taken out of one holding for one month."""

    holding: str
    holding_end: date
    path: str
    mw: int
    start: date
    end: date


class RightsSold(Event):
    """An auction completed in which a holder sold rights, so its holdings were cut."""

    stream_name = "rights/{participant}"
    participant: str
    auction: str
    cuts: tuple[HoldingCut, ...]
    proceeds: Money
    """The clearing account owes this to the holder, whether or not the buyers pay."""
    month: str


class SaleableRightsCounted(SaleableRights, Event):
    """The MW that a holder can offer in the rounds with resale were counted, or changed."""

    stream_name = "resale/{participant}"


class PayoutDebtChanged(Event):
    """A participant that was sent payouts for rights that a default revoked now owes this much."""

    stream_name = "rights/{participant}"
    participant: str
    owed: Money
    """The monthly invoices charge it. Until it is zero, the participant's limit is 0."""


class PayoutDebtCollected(Event):
    """Cash from a participant's deposit counts towards the payouts that it owes back."""

    stream_name = "rights/{participant}"
    participant: str
    amount: Money
    by_invoice: dict[str, Money]
    """The part that goes on each monthly invoice already issued. The next one credits the rest."""
    month: str

    @property
    def unbilled(self) -> Decimal:
        return self.amount - total(self.by_invoice.values())


class _AssignmentEvent(OfProduct, Event):
    """Each assignment event is logged twice, once for each party, so both see it in their feeds."""

    stream_name = "rights/{participant}"
    participant: str
    """The party that this copy of the event is for: the assignor or the assignee."""
    assignment: str
    assignor: str
    assignee: str
    kind: AssignmentKind
    holding: str
    """The assignor's holding from which the MW come."""
    auction: str
    path: str
    mw: int
    start: date
    end: date
    awaiting_consent: bool = omitted_if(False)
    """The MW may be on offer in a round with resale, and the bids service has yet to answer."""


class AssignmentProposed(_AssignmentEvent):
    """A holder offered rights, or only their payouts, to another participant."""


class AssignmentAccepted(_AssignmentEvent):
    """The assignee accepted an assignment, which now awaits the operator's approval."""


class AssignmentConsented(_AssignmentEvent):
    """The bids service confirmed that the MW of an assignment are not on offer for sale."""


class AssignmentApproved(_AssignmentEvent):
    """The operator approved an assignment, which takes effect on its first day."""


class AssignmentDropped(_AssignmentEvent):
    """An assignment ended without approval, and its MW can be assigned again."""

    ending: AssignmentEnding
    reason: str | None
