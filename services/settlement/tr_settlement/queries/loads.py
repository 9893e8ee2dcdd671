"""Reading the record of loaded files from the log."""

import sqlalchemy as sa

from tr_settlement.domain import loads
from tr_settlement.domain.loads import LoadedFile, LoadHistory, Logged
from tr_settlement.schemas import LoadRecord
from tr_settlement.tables import WITHDRAWN_LOADS
from tr_shared.events.record import decode
from tr_shared.events.settlement import LoadWithdrawn
from tr_shared.market_time import EST
from tr_shared.models import Page
from tr_shared.store.schema import events_table
from tr_shared.store.view import View

_SMALL_EVENTS = (
    "FileLoaded",
    "LoadWithdrawn",
    "ReadingsRepeated",
    "OutageRecorded",
    "OutageRevised",
    "OutageWithdrawn",
)


async def history(view: View) -> LoadHistory:
    log = events_table(view.schema.service).c
    envelope = (log.position, log.type, log.stream, log.time, log.actor, log.correlation_id)
    query = (
        sa.select(*envelope, log.schema_version, sa.case((log.type.in_(_SMALL_EVENTS), log.data)))
        .where(log.type.in_([*_SMALL_EVENTS, *loads.READINGS_BY_EVENT]))
        .order_by(log.position)
    )
    return loads.history(
        Logged._make([*fields, decode(fields[1], version, data) if data else None])
        for *fields, version, data in await view.connection.execute(query)
    )


async def page(view: View, cursor: str | None, limit: int) -> Page[LoadRecord]:
    withdrawn = {each.load_id: each for each in await view.find(WITHDRAWN_LOADS)}
    known = (await history(view)).loads
    records = {name: record(load, withdrawn.get(name)) for name, load in known.items()}
    return Page.from_keyed(records, cursor, limit)


def record(load: LoadedFile, withdrawal: LoadWithdrawn | None) -> LoadRecord:
    return LoadRecord(
        load_id=load.load_id,
        kind=load.kind,
        name=load.file.name if load.file else None,
        sha256=load.file.sha256 if load.file else None,
        loaded_at=load.first.time.astimezone(EST),
        loaded_by=load.first.actor,
        start=min(load.numbers, default=None),
        end=max(load.numbers, default=None),
        days=len(load.numbers),
        outages=list(load.outages),
        withdrawn=withdrawal is not None,
        withdrawn_by=withdrawal.corrected_by if withdrawal else None,
        withdrawn_because=withdrawal.reason if withdrawal else None,
    )
