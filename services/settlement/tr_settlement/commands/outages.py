"""Recording outages, and settling again the days that they touch."""

from collections.abc import Sequence
from datetime import date, datetime

from tr_settlement.commands.payouts import priced_days, settle_days
from tr_settlement.commands.readings import Upload, is_skipped
from tr_settlement.domain import outages
from tr_settlement.domain.outages import NewOutage, Outage, OutageEnd, OutageTimes
from tr_settlement.files.outages import OutageFile
from tr_settlement.queries.days import outages_in
from tr_settlement.schemas import MoneyChanges, OutagesLoaded
from tr_settlement.tables import OUTAGES
from tr_shared.events.settlement import OutageRecorded, OutageRevised, OutageWithdrawn
from tr_shared.market_time import day_of
from tr_shared.paths import known_path
from tr_shared.refusal import Invalid, Refusal
from tr_shared.store.transaction import Transaction


async def record(tx: Transaction, wanted: NewOutage) -> Outage:
    path = known_path(wanted.path, tx.market.zones)
    for known in await _on_first_day(tx, wanted):
        if not known.withdrawn and outages.identity(known) == outages.identity(wanted):
            detail = f"{known.outage} already starts then on {path}. End or correct that one."
            raise Refusal("outage_exists", detail, outage=known.outage)
    return await _change(tx, OutageRecorded.of(wanted, outage=tx.next_id("O")))


async def correct(tx: Transaction, name: str, times: OutageTimes) -> Outage:
    before = await _require_not_withdrawn(tx, name)
    if before.end and times.end is None:
        tx.warn(f"{name} had ended at {before.end}. No end was given, so it is open again.")
    return await _change(tx, OutageRevised.of(before, **dict(times)), before)


async def end(tx: Transaction, name: str, wanted: OutageEnd) -> Outage:
    before, moment = (
        await _require_not_withdrawn(tx, name),
        wanted.end or tx.now.replace(microsecond=0),
    )
    if before.end is not None:
        raise Refusal("outage_ended", f"{name} ended at {before.end}. Correct it instead.")
    if moment < before.start:
        raise Invalid(
            "bad_end", f"{name} cannot end at {moment}, before it starts at {before.start}."
        )
    return await _change(tx, OutageRevised.of(before, end=moment), before)


async def withdraw(tx: Transaction, name: str, reason: str) -> Outage:
    return await _change(
        tx, OutageWithdrawn.of(await _require_not_withdrawn(tx, name), reason=reason)
    )


async def load(tx: Transaction, upload: Upload, file: OutageFile) -> OutagesLoaded:
    """Record the new outages in a file, revise the ends of known ones, and withdraw cancelled ones.

    A row is a known outage if it has the same path, start and capability. A file that is loaded
    regularly tends to keep its old rows. So a row never reopens an outage that has ended, and never
    brings back an outage that was withdrawn by hand.
    """
    rows = file.standing
    if await is_skipped(tx, upload):
        return OutagesLoaded(recorded=0, revised=0, unchanged=len(rows), already_loaded=True)
    first = min((day_of(row.start) for row in (*rows, *file.cancelled)), default=date.max)
    withdrawn_first = sorted(await outages_in(tx, first, date.max), key=lambda o: not o.withdrawn)
    known = {outages.identity(each): each for each in withdrawn_first if not each.with_load}
    pairs = [(row, known.get(outages.identity(row))) for row in outages.longest_by_start(rows)]
    repeated = [
        before.outage
        for row, before in pairs
        if before and row.end == before.end and not before.withdrawn
    ]
    load_id = tx.next_id("L")
    await tx.emit(upload.file.but(load_id=load_id, outages=tuple(repeated)))
    recorded, revised = 0, 0
    at_start: dict[tuple[str, datetime], list[Outage]] = {}
    for each in known.values():
        at_start.setdefault((each.path, each.start), []).append(each)
    touched: list[OutageTimes | Outage] = []
    for row, before in pairs:
        if before is None:
            new = await _emit(tx, OutageRecorded.of(row, outage=tx.next_id("O")))
            _warn_of_twins(tx, new, at_start.setdefault((new.path, new.start), []))
            at_start[new.path, new.start].append(new)
            recorded += 1
            touched.append(row)
        elif before.withdrawn:
            tx.warn(f"{before.outage} was withdrawn, so its row in this file was left out.")
        elif row.end not in (None, before.end):
            await _emit(
                tx, OutageRevised.of(before, end=row.end, reason=row.reason or before.reason)
            )
            revised += 1
            touched += [row, before]
    for row in file.cancelled:
        if (before := known.get(outages.identity(row))) and not before.withdrawn:
            reason = f"{upload.file.name} marks it as cancelled"
            await tx.emit(OutageWithdrawn.of(before, reason=reason, with_load=load_id))
            tx.warn(f"{before.outage} on {before.path} is withdrawn, because it is cancelled.")
            touched.append(before)
    tx.warn(*outages.missed_cancellations(known.values(), file.cancelled, rows))
    return OutagesLoaded.of(
        await settle_touched(tx, touched, "A file of outages was loaded"),
        load_id=load_id,
        recorded=recorded,
        revised=revised,
        unchanged=len(rows) - recorded - revised,
        already_loaded=False,
    )


async def _on_first_day(tx: Transaction, outage: Outage | NewOutage) -> list[Outage]:
    """The outages of the same path that touch the day on which this one starts."""
    day = day_of(outage.start)
    return await outages_in(tx, day, day, outage.path)


async def _require_not_withdrawn(tx: Transaction, name: str) -> Outage:
    outage = await tx.require(OUTAGES, name, "outage")
    if outage.withdrawn:
        raise Refusal("outage_withdrawn", f"{name} was withdrawn. Record a new outage instead.")
    return outage


async def _change(tx: Transaction, event: outages.OutageEvent, *before: Outage) -> Outage:
    after = await _emit(tx, event)
    verb = "withdrawn" if after.withdrawn else "revised" if before else "recorded"
    note = ": ".join(filter(None, [f"Outage {after.outage} was {verb}", after.reason]))
    await settle_touched(tx, [after, *before], note)
    _warn_of_twins(tx, after, await _on_first_day(tx, after))
    return after


def _warn_of_twins(tx: Transaction, outage: Outage, on_path: Sequence[Outage]) -> None:
    for other in on_path:
        is_twin = other.start == outage.start and other.outage != outage.outage
        if is_twin and not (other.withdrawn or outage.withdrawn):
            tx.warn(
                f"{other.outage} also starts then on {other.path}, with {other.capability_mw} MW "
                f"left. Withdraw it if {outage.outage} takes its place."
            )


async def _emit(tx: Transaction, event: outages.OutageEvent) -> Outage:
    await tx.emit(event)
    outage = outages.evolve(event)
    tx.warn(*outages.cautions(outage, tx.today))
    return outage


async def settle_touched(
    tx: Transaction, touched: Sequence[OutageTimes | Outage], note: str
) -> MoneyChanges:
    """Settle again each priced day from the earliest start of these outages to the latest end."""
    if not touched:
        return MoneyChanges()
    ends = [day_of(each.end) for each in touched if each.end]
    last = max(ends) if len(ends) == len(touched) else None
    first = min(day_of(each.start) for each in touched)
    return await settle_days(tx, await priced_days(tx, first, last), note)
