"""Expected outages and operating constraints, and the ATC that they leave for a period."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple, Self

from pydantic import Field, model_validator

from tr_shared.events.clearing import RestrictionKind, RestrictionRecorded
from tr_shared.market_time import Moment, at
from tr_shared.models import Body, Megawatts, Text

_NEVER = at(date(9000, 1, 1))


class NewRestriction(Body):
    kind: RestrictionKind
    """An outage counts only if it lasts long enough. A constraint always counts."""
    atc_mw: Megawatts = Field(examples=[1100])
    """The capability that is left."""
    start: Moment
    end: Moment | None = Field(default=None, examples=[None])
    """Null if no end is in sight."""
    note: Text | None = Field(default=None, examples=["One circuit out of service"])

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end is not None and self.end <= self.start:
            raise ValueError("the end must come after the start")
        return self


class Restricted(NamedTuple):
    atc_mw: int | None = None
    ids: tuple[str, ...] = ()


def under_constraints(
    restrictions: Iterable[RestrictionRecorded], start: datetime, end: datetime
) -> Restricted:
    found = [
        each for each in restrictions if each.kind == "constraint" and _touches([each], start, end)
    ]
    return Restricted(min((each.atc_mw for each in found), default=None), _ids(found))


def under_outages(
    restrictions: Iterable[RestrictionRecorded], start: datetime, end: datetime, hours: int
) -> Restricted:
    """The lowest ATC that lasts more than `hours` at a stretch, any part of it in the period.

    Outages that overlap or follow one another without a break make one stretch.
    """
    outages = sorted((each for each in restrictions if each.kind == "outage"), key=_start)
    for level in sorted({each.atc_mw for each in outages if _touches([each], start, end)}):
        long = [
            stretch
            for stretch in _stretches(each for each in outages if each.atc_mw <= level)
            if _end(stretch) - stretch[0].start > timedelta(hours=hours)
            and _touches(stretch, start, end)
        ]
        if long:
            return Restricted(level, _ids(each for stretch in long for each in stretch))
    return Restricted()


def _stretches(outages: Iterable[RestrictionRecorded]) -> list[list[RestrictionRecorded]]:
    stretches: list[list[RestrictionRecorded]] = []
    for outage in outages:
        if stretches and outage.start <= _end(stretches[-1]):
            stretches[-1].append(outage)
        else:
            stretches.append([outage])
    return stretches


def _touches(stretch: Sequence[RestrictionRecorded], start: datetime, end: datetime) -> bool:
    return stretch[0].start < end and _end(stretch) > start


def _start(restriction: RestrictionRecorded) -> datetime:
    return restriction.start


def _end(stretch: Sequence[RestrictionRecorded]) -> datetime:
    return max(each.end or _NEVER for each in stretch)


def _ids(restrictions: Iterable[RestrictionRecorded]) -> tuple[str, ...]:
    return tuple(sorted(each.restriction_id for each in restrictions))
