"""Whether bids could be taken for long enough for a round to stand."""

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
    if not downtime.start < downtime.end <= now:
        raise Invalid("bad_period", "Downtime must start before it ends, and be over.", now=now)
    return DowntimeRecorded.of(downtime, source="operator")


def shortfall(
    window: Window, downtime: Iterable[Gap], rulebook: Rulebook, business_days: BusinessDays
) -> str | None:
    """Why the round is not valid, given the downtime so far. None if it is."""
    gaps = sorted((*window.gaps, *downtime), key=lambda gap: gap.start)
    available = timedelta()
    for day in filter(
        business_days.includes, days(day_of(window.opens_at), day_of(window.closes_at))
    ):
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
    """Gaps come in order of start, and may overlap."""
    up = timedelta()
    for gap in gaps:
        up += max(min(gap.start, end) - start, timedelta())
        start = max(start, gap.end)
    return up + max(end - start, timedelta())
