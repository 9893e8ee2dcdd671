"""What must be true of any market, checked by plain sums and without running the rules again.

A mistake in a rule passes every check that uses that rule. These checks use none. They add up the
whole log, but judge only events of the second edition or later, because release 0.1.0 broke some.
"""

from collections import defaultdict
from collections.abc import AsyncIterator, Iterator
from datetime import date
from decimal import Decimal

from tr_shared import editions
from tr_shared.events import settlement
from tr_shared.events.base import Event
from tr_shared.events.deposits import LimitChanged, RefundPaid
from tr_shared.events.record import Record
from tr_shared.market_time import day_of
from tr_shared.money import dollars
from tr_shared.store.replay import Replay
from trmarket._records.deposit_sums import MOVEMENTS, DepositSums
from trmarket._records.findings import Logs, records_of

_PURCHASE_MONEY = (
    settlement.PurchaseOpened,
    settlement.PurchaseCashChanged,
    settlement.PaymentRecorded,
    settlement.PaymentReversed,
    settlement.RightsIssued,
    settlement.RightsUnfrozen,
    settlement.RightsFrozen,
)
Fault = tuple[Record, str]


async def deposit_faults(logs: Logs) -> AsyncIterator[Fault]:
    """Nothing is refunded that was not received, and nobody has free cash beside a debt.

    Every change to an account ends by publishing its limits, so the balances are judged then.
    """
    sums: dict[str, DepositSums] = defaultdict(DepositSums)
    async for record in records_of(logs, "deposits", (*MOVEMENTS, LimitChanged)):
        held, name = sums[record.participant], record.participant
        if record.type != LimitChanged.__name__:
            held.add(record.event())
        if record.edition() < editions.SECOND:
            continue
        if record.type == RefundPaid.__name__ and (lowest := min(held.cash, held.letter)) < 0:
            yield record, f"It refunds {dollars(-lowest)} that {name} never deposited."
        if record.type == RefundPaid.__name__ and held.payouts_owed:
            yield record, f"It refunds {name}, which owes {dollars(held.payouts_owed)} of payouts."
        debt = held.forfeit_owed + held.refund_owed
        if record.type == LimitChanged.__name__ and held.cash > 0 and debt > 0:
            yield (
                record,
                f"{name} has {dollars(held.cash)} of cash beside a debt of {dollars(debt)}.",
            )


async def rights_faults(logs: Logs) -> AsyncIterator[Fault]:
    """Rights are issued or freed only against money on record, and are frozen if it goes."""
    money: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    prices: dict[tuple[str, str], Decimal] = {}
    unbacked: dict[tuple[str, str], Fault] = {}
    async for record in records_of(logs, "settlement", _PURCHASE_MONEY):
        event, key = record.event(), (record.participant, record.auction)
        money[key] += _towards_purchase(event)
        is_issue = isinstance(event, settlement.RightsIssued | settlement.RightsUnfrozen)
        if isinstance(event, settlement.RightsIssued | settlement.RightsUnfrozen):
            prices[key] = event.amount
        elif isinstance(event, settlement.RightsFrozen):
            del prices[key]
            unbacked.pop(key, None)
        if key in prices and money[key] < prices[key] and record.edition() >= editions.SECOND:
            figures = f"{dollars(prices[key])} have only {dollars(money[key])} on record"
            fault = (record, f"Rights of {record.participant} that cost {figures}.")
            if is_issue:
                yield fault
            else:
                unbacked.setdefault(key, fault)
    for fault in unbacked.values():
        yield fault


def dispute_faults(state: Replay, event: settlement.StatementIssued) -> Iterator[str]:
    """A statement can be disputed for its full time from the day that it appears.

    In a sandbox whose clock was moved, a statement counts as appearing on the day that it bears.
    """
    market = state.market
    if state.edition < editions.SECOND or event.stage == "final":
        return
    appeared = event.issued_on if market.sandbox else day_of(state.now)
    rules = market.rulebook(event.trading_day)
    is_purchase = event.subject == "purchase"
    wait = rules.purchase_disagreement_days if is_purchase else rules.payout_disagreement_days
    if (event.disagree_by or date.min) < (full := market.business_days.add(appeared, wait)):
        yield f"It appeared on {appeared}, but its time to dispute did not last until {full}."


def _towards_purchase(event: Event) -> Decimal:
    match event:
        case settlement.PurchaseOpened():
            return event.cash_applied + event.proceeds
        case settlement.PurchaseCashChanged():
            return event.change
        case settlement.PaymentRecorded():
            return event.amount if event.payer == "participant" else -event.amount
        case settlement.PaymentReversed():
            return -event.amount if event.payer == "participant" else event.amount
    return Decimal(0)
