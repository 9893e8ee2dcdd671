"""Whether a round took bids for long enough to be valid.

A round is valid if it took bids for `valid_business_hours` of business hours in all, and without a
break for the last `valid_final_hours` before it closed. Time counts as downtime if the operator
records it, if the bids service had no heartbeat, or if the round's offers came late.
"""

from collections.abc import Iterable
from datetime import datetime, timedelta

from tr_bids.domain.windows import Window
from tr_shared.business_days import BusinessDays
from tr_shared.events.bids import DowntimeRecorded, Gap
from tr_shared.market_time import Moment, at, day_of, days
from tr_shared.models import Reason
from tr_shared.refusal import Invalid
from tr_shared.rulebook import Rulebook

_MINUTE = timedelta(minutes=1)


class NewDowntime(Reason):
    start: Moment
    end: Moment


def recorded(downtime: NewDowntime, now: datetime) -> DowntimeRecorded:
    """The operator can record downtime only once it has ended."""
    if not downtime.start < downtime.end <= now:
        raise Invalid("bad_period", "Downtime must start before it ends, and be over.", now=now)
    return DowntimeRecorded.of(downtime, source="operator")


def overlaps(window: Window, downtime: DowntimeRecorded) -> bool:
    return downtime.start < window.closes_at and downtime.end > window.opens_at


def missed_heartbeat(
    silence: timedelta, now: datetime, rulebook: Rulebook
) -> DowntimeRecorded | None:
    """A silence of the bids service that is longer than `heartbeat_gap_seconds` is downtime."""
    if silence <= timedelta(seconds=rulebook.heartbeat_gap_seconds):
        return None
    reason = "The bids service recorded no heartbeat."
    return DowntimeRecorded(start=now - silence, end=now, source="heartbeat", reason=reason)


def shortfall(
    window: Window, downtime: Iterable[Gap], rulebook: Rulebook, business_days: BusinessDays
) -> str | None:
    """The reason that the round is not valid, given the downtime so far, or None if it is valid."""
    gaps = sorted((*window.gaps, *downtime), key=lambda gap: gap.start)
    available = timedelta()
    window_days = days(day_of(window.opens_at), day_of(window.closes_at))
    for day in filter(business_days.includes, window_days):
        start = max(window.opens_at, at(day, rulebook.business_opens_hour))
        end = min(window.closes_at, at(day, rulebook.business_closes_hour))
        available += _uptime(start, end, gaps)
    if available < timedelta(hours=rulebook.valid_business_hours):
        hours, minutes = divmod(available // _MINUTE, 60)
        return (
            f"Bids could be taken for {hours} h {minutes} min of business hours, "
            f"less than the {rulebook.valid_business_hours} hours needed."
        )
    final = timedelta(hours=rulebook.valid_final_hours)
    if _uptime(window.closes_at - final, window.closes_at, gaps) < final:
        return f"Bids could not be taken for all of the last {rulebook.valid_final_hours} hours."
    return None


def _uptime(start: datetime, end: datetime, gaps: Iterable[Gap]) -> timedelta:
    """The time from `start` to `end` that is in no gap. Gaps are sorted, and may overlap."""
    up = timedelta()
    for gap in gaps:
        up += max(min(gap.start, end) - start, timedelta())
        start = max(start, gap.end)
    return up + max(end - start, timedelta())
