"""Withdrawing a loaded file, and settling again the days that it touched."""

from tr_settlement.commands.outages import settle_touched
from tr_settlement.commands.payouts import settle_days
from tr_settlement.commands.readings import warn_of_unsettled_hours
from tr_settlement.domain import loads, outages
from tr_settlement.queries import loads as queries
from tr_settlement.schemas import WithdrawnLoad
from tr_settlement.tables import OUTAGES, WITHDRAWN_LOADS
from tr_shared.store.transaction import Transaction


async def withdraw(tx: Transaction, load_id: str, reason: str) -> WithdrawnLoad:
    known = await queries.history_of(tx, load_id)
    load = known.loads[load_id]
    withdrawn = {each.load_id for each in await tx.find(WITHDRAWN_LOADS)}
    event = loads.withdraw(load, known, withdrawn, reason, tx.origin.actor)
    await tx.emit(event)
    note = f"A loaded file was withdrawn: {reason}"
    if load.kind == "outages":
        before = list((await tx.get_many(OUTAGES, sorted(load.outages))).values())
        restored = list(loads.outages_restored(load, known, withdrawn, before, reason))
        await tx.emit(*restored)
        money = await settle_touched(tx, [*before, *map(outages.evolve, restored)], note)
        if kept := len(before) - len(restored):
            tx.warn(f"Outages that stay as another file or an operator stated them: {kept:,}.")
    else:
        await tx.emit(*loads.readings_withdrawn(load, reason))
        money = await settle_days(tx, load.numbers, note)
    if event.still_loaded:
        tx.warn("The same file was loaded more than once, and another load of it still stands.")
    if "prices" in load.kind and load.numbers:
        await warn_of_unsettled_hours(tx, min(load.numbers), max(load.numbers))
    return WithdrawnLoad.of(queries.record(load, event), **dict(money))
