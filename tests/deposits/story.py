"""One deposit account, taken through the domain's rules a day at a time."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from tr_deposits.domain import (
    accounts,
    awards,
    corrections,
    debts,
    defaults,
    deposits,
    history,
    limits,
    refunds,
    restating,
)
from tr_shared.events.deposits import RefundCancelled
from tr_shared.events.settlement import PurchasePaid
from tr_shared.market_time import at
from tr_shared.refusal import Refusal
from tr_shared.rulebook import Rulebook

RULES = Rulebook()
TERMS = limits.LimitTerms(RULES)
START = date(2025, 7, 2)
TENTH = Decimal("0.10")


class Story:
    """Deposits are named D1, D2 and so on, and refunds R1, R2 and so on."""

    def __init__(self, cash=0, letter=0):
        self.account, self.today, self.terms = accounts.Account(participant="A"), START, {}
        self.history = history.History(participant="A", authorised_at=at(START))
        for kind, amount in (("cash", cash), ("letter", letter)):
            if amount:
                self.deposit(amount, kind)

    def record(self, *events):
        for event in filter(None, events):
            if isinstance(event, accounts.AccountEvent):
                self.account = accounts.evolve(self.account, event)
            if isinstance(event, history.HistoryEvent):
                self.history = history.evolve(self.history, event)

    def happen(self, *events):
        self.record(*events)
        self.record(debts.set_off(self.account, self.today))
        self.today += timedelta(days=1)
        return events[0]

    def restated(self, raised=None):
        books = restating.Books(self.account, self.history, self.terms)
        return restating.restate(books, "-", self.today, raised_deposit=raised)

    def deposit(self, amount, kind="cash", rules=RULES, rounds=(), **more):
        more.setdefault("bank", "Harbour Bank" if kind == "letter" else None)
        new = deposits.NewDeposit(kind=kind, amount=str(amount), **more)
        name = f"D{len(self.history.deposits) + 1}"
        self.record(event := deposits.record("A", name, new, self.today, rules, rounds))
        self.happen(self.restated(name) if self.history.auctions_after(name) else None)
        return event

    def win(self, amount, auction="first", opened=None):
        terms = awards.AwardTerms(auction, at(opened or self.today), TENTH, TENTH)
        self.terms[auction] = terms
        return self.happen(awards.apply(self.account, terms, Decimal(amount), at(self.today)))

    def pay(self, auction="first", on_time=True):
        payment = PurchasePaid(participant="A", auction=auction, on_time=on_time)
        self.happen(*awards.release_hold(self.account, payment))

    def default(self, auction="first", paid=0):
        return self.happen(
            defaults.forfeit(self.account, auction, Decimal(paid), at(self.today)),
            defaults.step_down(self.account, auction, RULES),
        )

    def pay_debt(self, amount):
        payment = debts.NewForfeitPayment(amount=str(amount))
        paid, rest = debts.pay(self.account, payment, self.today, "-")
        self.happen(paid)
        if rest:
            self.deposit(rest)

    def ask_back(self, **wanted):
        new, name = refunds.NewRefund(**wanted), f"R{len(self.history.refunds) + 1}"
        return self.happen(refunds.request(self.account, name, new, at(self.today), TERMS))

    def refund(self, **wanted):
        self.ask_back(**wanted)
        return self.happen(refunds.pay_or_refuse(self.account))

    def marked_refund(self):
        return refunds.request_marked(self.account, "R", self.today, at(self.today), TERMS)

    def correct(self, name, amount):
        event = corrections.correct_deposit(self.history, name, _true(amount), "-", at(self.today))
        return self._rework(event, name if event and event.amount > event.was else None)

    def correct_forfeit(self, amount, auction="first"):
        return self._rework(corrections.correct_forfeit(self.history, auction, _true(amount), "-"))

    def reverse_forfeit_payment(self, number):
        return self._rework(corrections.reverse_forfeit_payment(self.history, number, "-", "-"))

    def cancel_refund(self, paid):
        return self._rework(RefundCancelled.of(paid, reason="-", corrected_by="-"))

    def limit(self, due=date.max):
        return limits.limits(self.account, TERMS).for_round(due)

    def cover(self, auction="first"):
        found = self.account.purchases[auction]
        return found.cash_applied, found.held, found.status

    @property
    def cash(self):
        return self.account.balance("cash")

    @property
    def left(self):
        return {each.deposit_id: each.amount for each in self.account.deposits}

    @property
    def multiplier(self):
        return limits.multiplier(self.account, RULES)

    def _rework(self, correction, raised=None):
        self.record(correction)
        return self.happen(self.restated(raised))


def code_of(action, *arguments, **options):
    with pytest.raises(Refusal) as refused:
        action(*arguments, **options)
    return refused.value.code


def _true(amount):
    return corrections.TrueAmount(amount=str(amount), reason="-")
