"""The entries of a participant's deposit account, in the order in which they took effect.

An account shows only what is left. Its history keeps every deposit, award, default, refund and
payment as it now stands after any correction, so that `restating.py` can rework the account.
"""

from datetime import date, datetime
from typing import Literal, assert_never

from tr_shared.events import deposits as events
from tr_shared.events.deposits import DepositKind
from tr_shared.market_time import day_of
from tr_shared.models import Model
from tr_shared.money import ZERO, Money

_StepEvent = (
    events.DepositRecorded
    | events.DepositApplied
    | events.DepositForfeited
    | events.ForfeitPaid
    | events.DebtSetOff
    | events.PayoutDebtSetOff
    | events.RefundPaid
    | events.AccountRestated
)
_CorrectionEvent = (
    events.DepositCorrected
    | events.DepositTermsChanged
    | events.ForfeitCorrected
    | events.ForfeitPaymentReversed
    | events.ReturnedPaymentReversed
    | events.RefundCancelled
)
_NoteEvent = (
    events.RefundRequested
    | events.StandingChanged
    | events.HoldRestored
    | events.ParticipantSuspended
    | events.ParticipantReinstated
)
HistoryEvent = _StepEvent | _CorrectionEvent | _NoteEvent


class DepositCorrection(Model):
    was: Money
    amount: Money
    reason: str
    corrected_by: str
    corrected_at: datetime


class DepositEntry(Model):
    """A deposit as it was recorded and since corrected, whether or not any of it is left."""

    deposit_id: str
    kind: DepositKind
    first_amount: Money
    """The amount that was first recorded."""
    amount: Money
    """The true amount, after any corrections. Zero if the deposit is void."""
    corrections: tuple[DepositCorrection, ...] = ()
    received_on: date
    bank: str | None
    reference: str | None
    return_excess: bool
    expires_on: date | None
    return_after_payment: bool


class ForfeitPayment(Model):
    """Money that was paid at the bank towards a forfeit."""

    number: int
    amount: Money
    value_date: date
    reference: str | None
    reversed: bool = False


class DefaultEntry(Model):
    forfeited_at: datetime
    payments_returned: Money
    """The part payments of the invoice, less any that were reversed."""
    proceeds: Money = ZERO
    most: Money | None = None
    """The most that the forfeit can be, if the operator has corrected it."""


class RefundEntry(Model):
    kind: DepositKind
    parts: dict[str, Money]
    """What the refund took from each deposit. Empty once the refund is cancelled."""


class HistoryStep(Model):
    """Something that moved money in the account. `name` finds its entry in the history."""

    kind: Literal[
        "deposit",
        "awards",
        "default",
        "refund",
        "forfeit_payment",
        "set_off",
        "payouts",
        "restated",
    ]
    name: str = ""
    amount: Money | None = None
    """The cash that was taken for payouts that were owed back."""
    cash_applied: dict[str, Money] = {}
    """By auction, the cash that a restatement left on each purchase."""


class History(Model):
    participant: str
    steps: tuple[HistoryStep, ...] = ()
    deposits: dict[str, DepositEntry] = {}
    awards: dict[str, events.DepositApplied] = {}
    """By auction, as first applied."""
    defaults: dict[str, DefaultEntry] = {}
    refunds: dict[str, RefundEntry] = {}
    forfeit_payments: tuple[ForfeitPayment, ...] = ()
    steps_earned_in: tuple[str, ...] = ()
    """The auctions whose payment on time restored a step of the multiplier."""
    authorised_at: datetime
    """From when the participant was authorised, before its latest suspension."""
    suspended_at: datetime | None = None
    reinstated_from: datetime | None = None
    """From when it has been authorised since that suspension."""

    def auctions_after(self, deposit_id: str) -> list[str]:
        """The auctions that completed after a deposit had arrived, earliest first."""
        later = self.steps[self.steps.index(HistoryStep(kind="deposit", name=deposit_id)) :]
        return [step.name for step in later if step.kind == "awards"]

    def is_returned(self, deposit_id: str) -> bool:
        """Whether a letter of credit has gone back to the participant."""
        paid = (self.refunds[step.name] for step in self.steps if step.kind == "refund")
        return any(each.kind == "letter" and deposit_id in each.parts for each in paid)


def opened(event: events.ParticipantRegistered) -> History:
    return History.of(event)


def evolve(history: History, event: HistoryEvent) -> History:
    if isinstance(event, _StepEvent):
        return _with_step(history, event)
    if isinstance(event, _CorrectionEvent):
        return _corrected(history, event)
    return _noted(history, event)


def _with_step(history: History, event: _StepEvent) -> History:
    match event:
        case events.DepositRecorded():
            return _with_deposit(history, event)
        case events.DepositApplied():
            history = history.but(awards=history.awards | {event.auction: event})
            step = HistoryStep(kind="awards", name=event.auction)
        case events.DepositForfeited():
            entry = DefaultEntry.of(event)
            history = history.but(defaults=history.defaults | {event.auction: entry})
            step = HistoryStep(kind="default", name=event.auction)
        case events.ForfeitPaid():
            payment = ForfeitPayment.of(event, number=len(history.forfeit_payments) + 1)
            history = history.but(forfeit_payments=(*history.forfeit_payments, payment))
            step = HistoryStep(kind="forfeit_payment", name=str(payment.number))
        case events.DebtSetOff():
            step = HistoryStep(kind="set_off")
        case events.PayoutDebtSetOff():
            step = HistoryStep(kind="payouts", amount=event.amount)
        case events.RefundPaid():
            step = HistoryStep(kind="refund", name=event.refund_id)
        case events.AccountRestated():
            cash = {auction: each.cash_applied for auction, each in event.purchases.items()}
            step = HistoryStep(kind="restated", cash_applied=cash)
        case _:
            assert_never(event)
    return history.but(steps=(*history.steps, step))


def _with_deposit(history: History, event: events.DepositRecorded) -> History:
    """A deposit that is recorded late takes its place before the awards that it preceded.

    A deposit dated on the very day of the awards counts as earlier only if a correction has taken
    cash away from those awards. It is then most likely the same money, recorded again.
    """
    restated = [step.cash_applied for step in history.steps if step.kind == "restated"]
    cash_now = restated[-1] if restated else {}

    def is_after_deposit(step: HistoryStep) -> bool:
        if step.kind != "awards":
            return False
        applied = history.awards[step.name]
        lost_cash = cash_now.get(step.name, applied.cash_applied) < applied.cash_applied
        day = day_of(applied.applied_at)
        return day > event.received_on or (day == event.received_on and lost_cash)

    steps = list(history.steps)
    place = next((index for index, step in enumerate(steps) if is_after_deposit(step)), len(steps))
    steps.insert(place, HistoryStep(kind="deposit", name=event.deposit_id))
    entry = DepositEntry.of(event, first_amount=event.amount)
    return history.but(steps=tuple(steps), deposits=history.deposits | {event.deposit_id: entry})


def _corrected(history: History, event: _CorrectionEvent) -> History:
    match event:
        case events.DepositCorrected():
            entry = history.deposits[event.deposit_id]
            corrections = (*entry.corrections, DepositCorrection.of(event))
            entry = entry.but(amount=event.amount, corrections=corrections)
            return history.but(deposits=history.deposits | {event.deposit_id: entry})
        case events.DepositTermsChanged():
            entry = history.deposits[event.deposit_id].but(**event.terms)
            return history.but(deposits=history.deposits | {event.deposit_id: entry})
        case events.ForfeitCorrected():
            default = history.defaults[event.auction].but(most=event.most)
            return history.but(defaults=history.defaults | {event.auction: default})
        case events.ReturnedPaymentReversed():
            default = history.defaults[event.auction]
            default = default.but(payments_returned=default.payments_returned - event.amount)
            return history.but(defaults=history.defaults | {event.auction: default})
        case events.ForfeitPaymentReversed():
            payments = list(history.forfeit_payments)
            payments[event.number - 1] = payments[event.number - 1].but(reversed=True)
            return history.but(forfeit_payments=tuple(payments))
        case events.RefundCancelled():
            refund = history.refunds[event.refund_id].but(parts={})
            return history.but(refunds=history.refunds | {event.refund_id: refund})
        case _:
            assert_never(event)


def _noted(history: History, event: _NoteEvent) -> History:
    match event:
        case events.RefundRequested():
            return history.but(refunds=history.refunds | {event.refund_id: RefundEntry.of(event)})
        case events.StandingChanged():
            if event.earned_in is None:
                return history
            return history.but(steps_earned_in=(*history.steps_earned_in, event.earned_in))
        case events.HoldRestored():
            others = (each for each in history.steps_earned_in if each != event.auction)
            return history.but(steps_earned_in=tuple(others))
        case events.ParticipantSuspended():
            return history.but(
                authorised_at=history.reinstated_from or history.authorised_at,
                suspended_at=event.suspended_at,
                reinstated_from=None,
            )
        case events.ParticipantReinstated():
            return history.but(suspended_at=None, reinstated_from=event.authorised_at)
        case _:
            assert_never(event)
