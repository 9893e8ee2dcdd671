"""The market's clock. Only a sandbox's clock can be moved, and only forward."""

from datetime import datetime, timedelta

from tr_shared.events.clearing import ClockMoved
from tr_shared.market_time import Moment
from tr_shared.models import Body, Model
from tr_shared.refusal import Refusal


class Clock(Model):
    now: datetime
    sandbox: bool
    """Whether this is a practice market, whose clock the operator can move."""


class ClockMove(Body):
    to: Moment


def offset_microseconds(market_time: datetime, database_time: datetime) -> int:
    """How far the market's clock is ahead of the database's clock."""
    return (market_time - database_time) // timedelta(microseconds=1)


def move(clock: Clock, to: datetime, database_time: datetime) -> ClockMoved:
    if not clock.sandbox:
        raise Refusal("not_a_sandbox", "Only a market created as a sandbox has a clock that moves.")
    if to < clock.now:
        detail = f"The clock only moves forward, and it is {clock.now:%Y-%m-%d %H:%M:%S} already."
        raise Refusal("clock_backwards", detail, now=clock.now)
    return ClockMoved(to=to, clock_offset_microseconds=offset_microseconds(to, database_time))
