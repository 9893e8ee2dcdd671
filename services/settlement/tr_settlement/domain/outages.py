"""Outages, and the hours in which they stop payouts."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Self

from pydantic import Field, model_validator

from tr_shared.events.settlement import OutageRecorded, OutageRevised, OutageWithdrawn
from tr_shared.market_time import HOURS, Moment, day_of, hour_ending
from tr_shared.models import Body, Megawatts, Model, Text
from tr_shared.paths import PathName

OutageEvent = OutageRecorded | OutageRevised | OutageWithdrawn


class OutageTimes(Body):
    start: Moment = Field(examples=["2025-09-09T20:20:00-05:00"])
    end: Moment | None = Field(default=None, examples=["2025-09-09T22:10:00-05:00"])
    """Null while it lasts."""
    capability_mw: Megawatts = 0
    """What the path can still carry. Above zero it is a derating, which changes no payout."""
    reason: Text | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end is not None and self.end < self.start:
            times = f"{self.end:%Y-%m-%d %H:%M}, before it starts at {self.start:%Y-%m-%d %H:%M}"
            raise ValueError(f"the outage ends at {times}")
        return self


class NewOutage(OutageTimes):
    path: PathName


class OutageEnd(Body):
    end: Moment | None = None
    """Now, unless given."""


class Outage(Model):
    outage: str
    path: str
    start: datetime
    end: datetime | None
    capability_mw: int = 0
    reason: str | None = None
    withdrawn: bool = False

    @property
    def stops_payouts(self) -> bool:
        return self.capability_mw == 0 and not self.withdrawn

    def touches(self, first: date, last: date) -> bool:
        return day_of(self.start) <= last and (self.end is None or day_of(self.end) >= first)

    def stopped_hours(self, day: date) -> range:
        """From the hour after the one in which it began, through the one in which it ended."""
        if not self.stops_payouts:
            return range(0)
        began = hour_ending(self.start, day)
        ended = HOURS[-1] if self.end is None else hour_ending(self.end, day)
        return range(max(began + 1, HOURS[0]), min(ended, HOURS[-1]) + 1)


def evolve(event: OutageEvent) -> Outage:
    return Outage.of(event, withdrawn=isinstance(event, OutageWithdrawn))


def stopped(outages: Iterable[Outage], day: date) -> dict[str, dict[int, str]]:
    """By path, the hours that pay nothing, each with an outage that is the cause."""
    paths: dict[str, dict[int, str]] = {}
    for outage in outages:
        for hour in outage.stopped_hours(day):
            paths.setdefault(outage.path, {}).setdefault(hour, outage.outage)
    return paths


def longest_by_start(outages: Iterable[NewOutage]) -> list[NewOutage]:
    """An outage is known by its path, start and depth. Of two such, the longer covers both."""
    longest: dict[tuple[str, datetime, int], NewOutage] = {}
    for each in outages:
        held = longest.setdefault(identity(each), each)
        if held.end is not None and (each.end is None or each.end > held.end):
            longest[identity(each)] = each
    return list(longest.values())


def identity(outage: Outage | NewOutage) -> tuple[str, datetime, int]:
    return outage.path, outage.start, outage.capability_mw
