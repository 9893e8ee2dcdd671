"""The record of loaded files, and what withdrawing one of them takes back.

A load is the run of events that one upload recorded, and is named for the position of the first.
Loads are read from the log, so those made by release 0.1.0 can be listed and withdrawn too.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from tr_settlement.domain import outages
from tr_settlement.domain.outages import Outage, OutageEvent
from tr_shared.events.base import Event
from tr_shared.events.settlement import (
    FileKind,
    FileLoaded,
    LoadWithdrawn,
    OutageRevised,
    OutageWithdrawn,
    Readings,
    ReadingsRepeated,
    ReadingsWithdrawn,
)
from tr_shared.refusal import Refusal

READINGS_BY_EVENT: dict[str, Readings] = {
    "PricesLoaded": "prices",
    "FlowsLoaded": "flows",
    "CapabilityLoaded": "capability",
}


class Logged(NamedTuple):
    """An event of the log. The figures of a day's readings are large, so they are not read."""

    position: int
    type: str
    stream: str
    time: datetime
    actor: str
    correlation_id: str
    event: Event | None

    @property
    def readings(self) -> Readings | None:
        """Which of a day's readings the event loads, if it loads any."""
        if isinstance(self.event, ReadingsRepeated):
            return self.event.readings
        return READINGS_BY_EVENT.get(self.type)

    def follows(self, other: "Logged") -> bool:
        """Whether the same request recorded this event straight after the other."""
        same_request = (self.time, self.correlation_id) == (other.time, other.correlation_id)
        return same_request and self.position == other.position + 1


@dataclass
class LoadedFile:
    first: Logged
    kind: FileKind
    file: FileLoaded | None
    """None for a file that release 0.1.0 loaded with `again`, because it did not record those."""
    numbers: dict[date, int] = field(default_factory=dict)
    """By day, the place of this load among that day's loads, from 1."""
    outages: set[str] = field(default_factory=set)
    """The ids of the outages that the file lists."""

    @property
    def load_id(self) -> str:
        return f"L-{self.first.position:08d}"


def position_of(load_id: str) -> int:
    """The position that a load is named for, or 0 if the text is no load's id."""
    match = re.fullmatch(r"L-([0-9]{1,18})", load_id)
    return int(match[1]) if match else 0


@dataclass
class LoadHistory:
    loads: dict[str, LoadedFile] = field(default_factory=dict)
    outage_versions: list[tuple[Outage, str | None]] = field(default_factory=list)
    """Each statement of an outage, in order, with its load. One made by hand has no load."""


def history(log: Iterable[Logged]) -> LoadHistory:
    """Sort the log's events about files, readings and outages into loads.

    `log` may be only a part of them. A load's `numbers` are then right only if the part has every
    event of its days, and `outage_versions` only if it has every event about files and outages.
    """
    found, counts = LoadHistory(), Counter[tuple[str, str]]()
    latest: dict[str, Outage] = {}
    load, previous, is_withdrawal = None, None, False
    for each in log:
        if previous is None or not each.follows(previous) or isinstance(each.event, FileLoaded):
            load, is_withdrawal = None, isinstance(each.event, LoadWithdrawn)
        previous, stated = each, []
        if isinstance(each.event, FileLoaded):
            load = LoadedFile(each, each.event.kind, each.event, outages=set(each.event.outages))
            stated = [latest[name] for name in each.event.outages if name in latest]
        elif readings := each.readings:
            load = load or LoadedFile(each, readings, None)
            counts[readings, each.stream] += 1
            day = date.fromisoformat(each.stream.removeprefix("day/"))
            load.numbers[day] = counts[readings, each.stream]
        elif isinstance(each.event, OutageEvent):
            latest[each.event.outage] = outages.evolve(each.event)
            stated = [] if is_withdrawal else [latest[each.event.outage]]
            if load:
                load.outages.add(each.event.outage)
        found.outage_versions += [(outage, load.load_id if load else None) for outage in stated]
        if load:
            found.loads[load.load_id] = load
    return found


def withdraw(
    load: LoadedFile, known: LoadHistory, withdrawn: Collection[str], reason: str, by: str
) -> LoadWithdrawn:
    """A load can be withdrawn once. `withdrawn` names the loads that already are."""
    if load.load_id in withdrawn:
        detail = f"{load.load_id} is already withdrawn. To bring it back, load its file again."
        raise Refusal("already_withdrawn", detail)
    sha256 = load.file.sha256 if load.file else None
    still_loaded = any(
        other.file and (other.kind, other.file.sha256) == (load.kind, sha256)
        for name, other in known.loads.items()
        if name != load.load_id and name not in withdrawn
    )
    return LoadWithdrawn(
        load_id=load.load_id,
        kind=load.kind,
        sha256=sha256,
        still_loaded=still_loaded,
        reason=reason,
        corrected_by=by,
    )


def readings_withdrawn(load: LoadedFile, reason: str) -> list[ReadingsWithdrawn]:
    readings: Readings = load.kind if load.kind in ("flows", "capability") else "prices"
    return [
        ReadingsWithdrawn(
            day=day, readings=readings, number=number, load_id=load.load_id, reason=reason
        )
        for day, number in load.numbers.items()
    ]


def outages_restored(
    load: LoadedFile,
    known: LoadHistory,
    withdrawn: Collection[str],
    current: Sequence[Outage],
    reason: str,
) -> Iterator[OutageRevised | OutageWithdrawn]:
    """Put each outage that a withdrawn file listed back to its latest statement that stands.

    An outage that no other file lists, and that nobody has changed by hand, is withdrawn. One that
    this file cancelled comes back.
    """
    standing = {
        outage.outage: outage
        for outage, source in known.outage_versions
        if source != load.load_id and source not in withdrawn
    }
    for outage in current:
        if outage.with_load == load.load_id:
            if stated := standing.get(outage.outage):
                yield OutageRevised.of(stated)
        elif outage.outage in load.outages and not outage.withdrawn:
            if (stated := standing.get(outage.outage)) is None:
                yield OutageWithdrawn.of(outage, reason=reason, with_load=load.load_id)
            elif stated != outage:
                yield OutageRevised.of(stated)


def file_after_withdrawal(file: FileLoaded | None, event: LoadWithdrawn) -> FileLoaded | None:
    """A file counts as already loaded only while a load of it stands."""
    return file if event.still_loaded else None
