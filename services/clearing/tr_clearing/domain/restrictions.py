"""How much of a path's ATC (available transfer capability) is left during a period.

A restriction is an expected outage or an operating constraint. A constraint counts if it overlaps
the period at all. An outage must also last long enough. The lowest ATC that counts applies to the
whole period.
"""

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
    """The ATC that is left while the restriction lasts."""
    start: Moment
    end: Moment | None = Field(default=None, examples=[None])
    """Null if the restriction has no expected end."""
    note: Text | None = Field(default=None, examples=["One circuit out of service"])

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end is not None and self.end <= self.start:
            raise ValueError("the end must come after the start")
        return self


class RestrictedAtc(NamedTuple):
    atc_mw: int | None = None
    """None if no restriction counts."""
    ids: tuple[str, ...] = ()
    """The restrictions that count."""


def under_constraints(
    restrictions: Iterable[RestrictionRecorded], start: datetime, end: datetime
) -> RestrictedAtc:
    """The lowest ATC of any operating constraint that overlaps the period, however briefly."""
    found = [
        each for each in restrictions if each.kind == "constraint" and _overlaps([each], start, end)
    ]
    return RestrictedAtc(min((each.atc_mw for each in found), default=None), _ids(found))


def under_outages(
    restrictions: Iterable[RestrictionRecorded], start: datetime, end: datetime, hours: int
) -> RestrictedAtc:
    """The lowest ATC that outages impose for more than `hours` without a break.

    Each outage that overlaps the period gives an ATC level to test, and the lowest is tested first.
    The outages at or below that level are joined into unbroken stretches. The level counts if a
    stretch overlaps the period and lasts more than `hours`. The whole length of the stretch is
    measured, including any part outside the period.

    For example, two days at 0 MW are followed at once by two days at 500 MW, all in the period.
    With `hours` at 60, the outage to 0 MW is too short, but the ATC is 500 MW or less for 96 hours.
    The result is 500 MW.
    """
    outages = sorted((each for each in restrictions if each.kind == "outage"), key=_start)
    for level in sorted({each.atc_mw for each in outages if _overlaps([each], start, end)}):
        long_stretches = [
            stretch
            for stretch in _stretches(each for each in outages if each.atc_mw <= level)
            if _end(stretch) - stretch[0].start > timedelta(hours=hours)
            and _overlaps(stretch, start, end)
        ]
        if long_stretches:
            return RestrictedAtc(
                level, _ids(each for stretch in long_stretches for each in stretch)
            )
    return RestrictedAtc()


def _stretches(outages: Iterable[RestrictionRecorded]) -> list[list[RestrictionRecorded]]:
    """Group outages that overlap or follow without a break. They must come in order of start."""
    stretches: list[list[RestrictionRecorded]] = []
    for outage in outages:
        if stretches and outage.start <= _end(stretches[-1]):
            stretches[-1].append(outage)
        else:
            stretches.append([outage])
    return stretches


def _overlaps(stretch: Sequence[RestrictionRecorded], start: datetime, end: datetime) -> bool:
    return stretch[0].start < end and _end(stretch) > start


def _start(restriction: RestrictionRecorded) -> datetime:
    return restriction.start


def _end(stretch: Sequence[RestrictionRecorded]) -> datetime:
    return max(each.end or _NEVER for each in stretch)


def _ids(restrictions: Iterable[RestrictionRecorded]) -> tuple[str, ...]:
    return tuple(sorted(each.restriction_id for each in restrictions))
