"""The events that decide how many MW can be offered on a path."""

from datetime import datetime
from decimal import Decimal
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.events.certificates import Figure
from tr_shared.models import Model
from tr_shared.money import Money

Direction = Literal[-1, 0, 1]
"""Which way a limit moves: -1 is down, 0 is unchanged and 1 is up."""
RestrictionKind = Literal["outage", "constraint"]


class _PathEvent(Event):
    stream_name = "path/{path}"
    public = True
    path: str


class PathDefined(_PathEvent):
    """A path's available transfer capability (ATC), with all elements in service, was set."""

    summer_atc_mw: int
    winter_atc_mw: int
    derating_mw: int
    """The MW taken off the lower seasonal ATC before the base quantity is worked out."""
    base_mw: int | None
    """The base quantity, if the operator gave it outright. Null works it out from the ATC."""
    starting_limit_mw: Decimal | None
    """The path's limit before any monthly balance moves it. Null uses the base quantity."""
    multi_element: bool
    """Whether the path has several circuits. The quarterly method moves only such paths."""


class DeadBandSet(_PathEvent):
    """The operator set the dead-band of a path's financial limit."""

    dead_band: Money
    """The limit does not move while the path's net balance is within this amount of zero."""


class PathLimitReset(_PathEvent):
    """The operator set a path's limit for a delivery month. Later moves start from that figure."""

    month: str
    limit_mw: Decimal
    reason: str


class RestrictionRecorded(_PathEvent):
    """An expected outage or an operating constraint lowers a path's ATC for a time."""

    restriction_id: str
    kind: RestrictionKind
    atc_mw: int
    """The ATC that is left while the restriction lasts."""
    start: datetime
    end: datetime | None
    """Null if the restriction has no expected end."""
    note: str | None


class RestrictionWithdrawn(_PathEvent):
    """An outage or constraint is no longer expected."""

    restriction_id: str


class LimitTerms(Model):
    """The settings and the path's figures at the time that a month was first balanced.

    A corrected balance of that month uses these same terms, even if they have changed since.
    """

    applies_from: str
    """The first delivery month whose limit the move affects."""
    step: Decimal
    """The size of a move, as a fraction of the limit. Under the quarterly method, it is a fraction
    of the base quantity.
    """
    account_threshold: Money
    """A limit rises only if the clearing account's balance is above this amount."""
    start_mw: Decimal
    """The path's starting limit."""
    base_mw: int
    seasonal_atc_mw: int
    multi_element: bool


class LimitMove(Model):
    """How one month's balance moves one path's limit, under each of the two methods."""

    terms: LimitTerms
    net_balance: Money
    """The path's cumulative congestion rents and adjustments, less its payouts."""
    dead_band: Money
    """The dead-band shown in the monthly financial report, so that the move agrees with it."""
    financial: Direction
    """The move of the financial upper limit: -1 is down, 0 is unchanged and 1 is up."""
    quarterly: Direction
    """The move under the quarterly method. It is 0 except in the last month of a quarter."""


class PathLimitsMoved(Event):
    """A month's financial balance decided how each path's limit moves.

    These moves replace any that were recorded earlier for the same month.
    """

    stream_name = "path-limits"
    public = True
    month: str
    """The month that was balanced."""
    version: int
    """The version of that month's balance."""
    moves: dict[str, LimitMove]
    """By path."""


class _SharedLimitEvent(Event):
    stream_name = "limit/{limit}"
    public = True
    limit: str


class SharedLimitDefined(_SharedLimitEvent):
    """The operator set a limit that the rights on several paths share."""

    mw: int
    shares: dict[str, Figure]
    """By path. The shares times the MW held on these paths cannot exceed `mw` in any hour."""


class SharedLimitWithdrawn(_SharedLimitEvent):
    """A shared limit no longer applies to rounds that have not opened."""
