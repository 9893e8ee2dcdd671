"""Finding the rows that the checks need in a replay of the settlement service."""

from typing import Any

from tr_settlement import tables
from tr_settlement.domain import frozen_rights
from tr_settlement.domain.billing import PayoutCalendar
from tr_settlement.domain.holdings import Holding
from tr_settlement.domain.invoices import Invoice
from tr_settlement.domain.purchases import Purchase
from tr_shared.store.replay import Replay


def purchase_of(state: Replay, event: Any) -> Purchase:
    return state.rows(tables.PURCHASES)[f"{event.participant}/{event.auction}"]


def revenue_of(state: Replay, event: Any) -> frozen_rights.Revenue:
    return state.rows(tables.REVENUES)[f"{event.participant}/{event.auction}"]


def invoice_of(state: Replay, participant: str, name: str) -> Invoice:
    return state.rows(tables.INVOICES)[f"{participant}/{name}"]


def calendar_of(state: Replay) -> PayoutCalendar:
    return state.rows(tables.BILLING)[tables.BILLING_KEY]


def holdings_of(state: Replay, participant: str) -> list[Holding]:
    return [
        each for each in state.rows(tables.HOLDINGS).values() if each.participant == participant
    ]


def bought_by(state: Replay, event: Any) -> list[Holding]:
    return frozen_rights.bought(holdings_of(state, event.participant), event.auction)
