"""Recording congestion management settlement credits."""

from collections.abc import Sequence
from datetime import date

from tr_settlement.domain import cmsc, credits
from tr_settlement.schemas import RecordedCredits
from tr_settlement.tables import CREDITS
from tr_shared.events.settlement import CreditWithdrawn
from tr_shared.money import total
from tr_shared.refusal import NotFound
from tr_shared.store.directory import PARTICIPANTS
from tr_shared.store.transaction import Transaction


async def record(
    tx: Transaction, participant: str, day: date, transactions: Sequence[cmsc.Transaction]
) -> RecordedCredits:
    await tx.require(PARTICIPANTS, participant, "participant")
    rulebook = tx.market.rulebook(day)
    credits.check_day(day, tx.today, rulebook)
    known = {each.transaction_id for each in await tx.find(CREDITS, prefix=f"{participant}/{day}/")}
    events = []
    for transaction in transactions:
        event = credits.record(participant, tx.next_id("C"), day, transaction, known, rulebook)
        await tx.emit(event)
        known.add(transaction.id)
        events.append(event)
    return RecordedCredits(
        credits=events,
        total=total(each.amount for each in events),
        unadjusted_total=total(each.unadjusted_amount for each in events),
    )


async def withdraw(tx: Transaction, participant: str, name: str, reason: str) -> CreditWithdrawn:
    for credit in await tx.find(CREDITS, prefix=f"{participant}/"):
        if credit.credit == name:
            event = CreditWithdrawn.of(credit, reason=reason, corrected_by=tx.origin.actor)
            await tx.emit(event)
            return event
    raise NotFound("standing credit", f"{participant}/{name}")
