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
from tr_shared.refusal import NotFound
from tr_shared.store.schema import events_table
from tr_shared.store.view import View

_LOG = events_table("settlement").c
_IS_FILE = _LOG.type == "FileLoaded"
_FILES_AND_OUTAGES = (
    *("FileLoaded", "LoadWithdrawn"),
    *("OutageRecorded", "OutageRevised", "OutageWithdrawn"),
)
_SMALL_EVENTS = (*_FILES_AND_OUTAGES, "ReadingsRepeated")


async def page(view: View, cursor: str | None, limit: int) -> Page[LoadRecord]:
    known = (await _history(view, await _files_from(view, cursor or "", limit + 1))).loads
    withdrawn = await view.get_many(WITHDRAWN_LOADS, known)
    records = {name: record(load, withdrawn.get(name)) for name, load in known.items()}
    return Page.from_keyed(records, cursor, limit)


async def history_of(view: View, load_id: str) -> LoadHistory:
    """A load, with as much of the others as decides what withdrawing it takes back."""
    own = await _files_from(view, load_id, 1)
    if (load := (await _history(view, own)).loads.get(load_id)) is None:
        raise NotFound("load", load_id)
    if load.kind == "outages":
        return await _history(view, _LOG.type.in_(_FILES_AND_OUTAGES))
    streams = sa.literal([f"day/{day}" for day in load.numbers], sa.ARRAY(sa.Text))
    same_days = _LOG.stream == sa.any_(streams)
    same_file = _IS_FILE & _LOG.data.contains(load.file.sha256) if load.file else sa.false()
    return await _history(view, own | same_days | same_file)


async def _files_from(view: View, load_id: str, count: int) -> sa.ColumnElement[bool]:
    """The stretch of the log that holds this load, and ends after `count` files from it on.

    It starts and ends where a file does, so that it holds no load in part.
    """
    position = loads.position_of(load_id)
    files = sa.select(_LOG.position).where(_IS_FILE).limit(1)
    earlier = files.where(_LOG.position <= position).order_by(_LOG.position.desc())
    later = files.where(_LOG.position >= position).order_by(_LOG.position).offset(count)
    start, end = await view.connection.scalar(earlier), await view.connection.scalar(later)
    return (_LOG.position >= (start or 0)) & (_LOG.position < end if end else sa.true())


async def _history(view: View, where: sa.ColumnElement[bool]) -> LoadHistory:
    envelope = (_LOG.position, _LOG.type, _LOG.stream, _LOG.time, _LOG.actor, _LOG.correlation_id)
    small_data = sa.case((_LOG.type.in_(_SMALL_EVENTS), _LOG.data))
    query = (
        sa.select(*envelope, _LOG.schema_version, small_data)
        .where(_LOG.type.in_([*_SMALL_EVENTS, *loads.READINGS_BY_EVENT]), where)
        .order_by(_LOG.position)
    )
    return loads.history(
        Logged._make([*fields, decode(fields[1], version, data) if data else None])
        for *fields, version, data in await view.connection.execute(query)
    )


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
        outages=sorted(load.outages),
        withdrawn=withdrawal is not None,
        withdrawn_by=withdrawal.corrected_by if withdrawal else None,
        withdrawn_because=withdrawal.reason if withdrawal else None,
    )
