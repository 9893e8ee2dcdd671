"""The audit's checks of the deposits log.

Each check gets an event and the service's state just before that event. It yields a sentence for
each way in which the event breaks the rules. `CHECKS` lists the event types that are checked.
"""

from collections.abc import Iterator

from tr_deposits.domain import awards, defaults, limits, refunds
from tr_deposits.tables import ACCOUNTS, AWARDS, COMPLETIONS
from tr_shared.events.base import Event
from tr_shared.events.bids import RefundConsented
from tr_shared.events.deposits import DepositApplied, DepositForfeited, LimitChanged, RefundPaid
from tr_shared.events.settlement import DefaultDeclared
from tr_shared.money import total
from tr_shared.store.replay import Check, Replay, differences


def _deposit_applied(state: Replay, event: DepositApplied) -> Iterator[str]:
    results = state.under(AWARDS, event.auction)
    won = total(each.amount for each in results if each.participant == event.participant)
    account, auction = (
        state.rows(ACCOUNTS)[event.participant],
        state.rows(COMPLETIONS)[event.auction],
    )
    rulebook = awards.rulebook_for(auction, state.market)
    yield from differences(event, awards.apply(account, auction, won, state.now, rulebook))


def _limit_changed(state: Replay, event: LimitChanged) -> Iterator[str]:
    account = state.rows(ACCOUNTS)[event.participant]
    yield from differences(
        event, limits.limit_changed(account, state.rulebook, event.reflects_auction)
    )


def _deposit_forfeited(state: Replay, event: DepositForfeited) -> Iterator[str]:
    if not isinstance(state.cause, DefaultDeclared):
        yield "No default was declared."
        return
    account = state.rows(ACCOUNTS)[state.cause.participant]
    yield from differences(event, defaults.forfeit(account, state.cause, state.now))


def _refund_paid(state: Replay, event: RefundPaid) -> Iterator[str]:
    if not isinstance(state.cause, RefundConsented) or state.cause.refund_id != event.refund_id:
        yield "The bids service did not consent."
    yield from differences(event, refunds.pay_or_refuse(state.rows(ACCOUNTS)[event.participant]))


CHECKS: dict[type[Event], Check] = {
    DepositApplied: _deposit_applied,
    LimitChanged: _limit_changed,
    DepositForfeited: _deposit_forfeited,
    RefundPaid: _refund_paid,
}
