"""Which hours an outage stops a path's payouts for.

An outage applies to one directed path. It stops payouts only if it takes the path's capability to
zero and has not been withdrawn. The hour in which the outage begins still pays. Every later hour
pays nothing, up to and including the hour in which the outage ends.
"""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Self

from pydantic import Field, model_validator

from tr_shared.events.settlement import OutageRecorded, OutageRevised, OutageWithdrawn
from tr_shared.market_time import HOURS, Moment, day_of, hour_ending
from tr_shared.models import Body, Megawatts, Model, Text
from tr_shared.paths import PathName

OutageEvent = OutageRecorded | OutageRevised | OutageWithdrawn
LONGEST_USUAL_DAYS = 31
FURTHEST_USUAL_DAYS = 731


class OutageTimes(Body):
    start: Moment = Field(examples=["2025-09-09T20:20:00-05:00"])
    end: Moment | None = Field(default=None, examples=["2025-09-09T22:10:00-05:00"])
    """Null while the outage lasts."""
    capability_mw: Megawatts = 0
    """The MW that the path can still carry. Above zero is a derating, which changes no payout."""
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
    """Null while the outage lasts."""
    capability_mw: int = 0
    """The MW that the path can still carry. Payouts stop only if this is zero."""
    reason: str | None = None
    withdrawn: bool = False
    """The operator took the outage back, because it did not happen."""
    with_load: str | None = None
    """The load with which the outage was withdrawn, if that is why."""

    @property
    def stops_payouts(self) -> bool:
        return self.capability_mw == 0 and not self.withdrawn

    @property
    def last_day(self) -> date:
        """An outage with no end lasts for ever."""
        return day_of(self.end) if self.end else date.max

    def touches(self, first: date, last: date) -> bool:
        """Whether any part of the outage falls on a day from `first` to `last`."""
        return day_of(self.start) <= last and self.last_day >= first

    def stopped_hours(self, day: date) -> range:
        """The hours of a day, as hours ending 1 to 24, in which this outage stops payouts.

        An outage from 20:20 to 22:10 begins in hour 21 and ends in hour 23, so it stops hours 22
        and 23. A time on the hour belongs to the hour that starts then: 13:00 is in hour 14. An
        outage with no end stops every hour after the one in which it began.
        """
        if not self.stops_payouts:
            return range(0)
        began = hour_ending(self.start, day)
        ended = HOURS[-1] if self.end is None else hour_ending(self.end, day)
        return range(max(began + 1, HOURS[0]), min(ended, HOURS[-1]) + 1)


def evolve(event: OutageEvent) -> Outage:
    return Outage.of(event, withdrawn=isinstance(event, OutageWithdrawn))


def stopped_hours_by_path(outages: Iterable[Outage], day: date) -> dict[str, dict[int, str]]:
    """By path and then by hour, the id of the outage that stops the hour's payout.

    If several outages stop the same hour, the first one given is named.
    """
    paths: dict[str, dict[int, str]] = {}
    for outage in outages:
        for hour in outage.stopped_hours(day):
            paths.setdefault(outage.path, {}).setdefault(hour, outage.outage)
    return paths


def longest_by_start(outages: Iterable[NewOutage]) -> list[NewOutage]:
    """Drop duplicates: of the outages that share an `identity`, keep the one that ends last.

    An outage with no end counts as the longest.
    """
    longest: dict[tuple[str, datetime, int], NewOutage] = {}
    for each in outages:
        kept = longest.setdefault(identity(each), each)
        if kept.end is not None and (each.end is None or each.end > kept.end):
            longest[identity(each)] = each
    return list(longest.values())


def identity(outage: Outage | NewOutage) -> tuple[str, datetime, int]:
    """Two records are the same outage if they agree on the path, start and remaining capability."""
    return outage.path, outage.start, outage.capability_mw


def missed_cancellations(
    known: Iterable[Outage], cancelled: Sequence[NewOutage], standing: Sequence[NewOutage]
) -> list[str]:
    """Warn of each outage that a file does not list, if it cancels another on the same day."""
    listed = set(map(identity, (*cancelled, *standing)))
    days = {(each.path, day_of(each.start)) for each in cancelled}
    return [
        f"{each.outage} on {each.path} still stands, from {each.start:%Y-%m-%d %H:%M}. The row "
        "that is cancelled on that day has another start or capability."
        for each in known
        if (each.path, day_of(each.start)) in days
        and not (each.withdrawn or identity(each) in listed)
    ]


def cautions(outage: Outage, today: date) -> list[str]:
    """Warn of an outage that is very long, or past and open, or years away."""
    began = day_of(outage.start)
    if not outage.stops_payouts:
        return []
    if (began - today).days > FURTHEST_USUAL_DAYS:
        return [f"The outage of {outage.path} begins on {began}, which is over two years away."]
    if outage.end and (length := (outage.end - outage.start).days) > LONGEST_USUAL_DAYS:
        return [f"The outage of {outage.path} that began on {began} lasts {length:,} days."]
    if outage.end is None and began < today:
        return [
            f"The outage of {outage.path} began on {began} and has no end, so it stops every "
            "payout on that path from then until it is ended."
        ]
    return []
