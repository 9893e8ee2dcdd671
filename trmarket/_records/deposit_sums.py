"""A participant's cash, letters of credit and debts as plain sums over events, with no rule."""

from dataclasses import dataclass
from decimal import Decimal

from tr_shared.events import deposits as events
from tr_shared.events.base import Event
from tr_shared.money import ZERO, total

MOVEMENTS = (
    events.DepositRecorded,
    events.DepositCorrected,
    events.DepositApplied,
    events.DepositForfeited,
    events.ForfeitPaid,
    events.DebtSetOff,
    events.RefundPaid,
    events.RefundCancelled,
    events.ReturnedPaymentReversed,
    events.AccountRestated,
    events.PayoutDebtNoted,
    events.PayoutDebtSetOff,
)


@dataclass
class DepositSums:
    cash: Decimal = ZERO
    letter: Decimal = ZERO
    forfeit_owed: Decimal = ZERO
    refund_owed: Decimal = ZERO
    payouts_owed: Decimal = ZERO

    def add(self, event: Event) -> None:
        match event:
            case events.DepositRecorded() | events.RefundCancelled():
                self._move(event.kind, event.amount)
            case events.DepositCorrected():
                self._move(event.kind, event.amount - event.was)
            case events.RefundPaid():
                self._move(event.kind, -event.amount)
            case events.DepositApplied():
                self.cash -= event.cash_applied
            case events.DepositForfeited():
                self.cash += event.cash_returned + event.payments_returned + event.proceeds
                self._forfeit(events.ForfeitMoney.of(event))
            case events.ForfeitPaid():
                self.forfeit_owed -= event.amount
            case events.DebtSetOff():
                self._forfeit(
                    events.ForfeitMoney(from_cash=event.forfeit, still_owed=-event.forfeit)
                )
                self.cash -= event.refund
                self.refund_owed -= event.refund
            case events.ReturnedPaymentReversed():
                self.cash -= event.amount
            case events.PayoutDebtNoted():
                self.payouts_owed = event.owed
            case events.PayoutDebtSetOff():
                self.cash -= event.amount
                self.payouts_owed -= event.amount
            case events.AccountRestated():
                self._forfeit(event.forfeit_changes)
                self.cash += event.refund_owed - self.refund_owed
                self.cash -= total(event.cash_applied_changes.values())
                self.refund_owed = event.refund_owed

    def _move(self, kind: events.DepositKind, amount: Decimal) -> None:
        setattr(self, kind, getattr(self, kind) + amount)

    def _forfeit(self, met: events.ForfeitMoney) -> None:
        self.cash -= met.from_cash
        self.letter -= met.from_letters
        self.forfeit_owed += met.still_owed
