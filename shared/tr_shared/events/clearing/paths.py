"""What decides how many rights a path can offer."""

from datetime import datetime
from decimal import Decimal
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import Money

Direction = Literal[-1, 0, 1]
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
    base_mw: int | None
    """Set if the operator fixed the base quantity."""
    starting_limit_mw: Decimal | None
    multi_element: bool


class DeadBandSet(_PathEvent):
    """A path's financial limit stays put while its net balance is within this of zero."""

    dead_band: Money


class PathLimitReset(_PathEvent):
    """The operator set a path's limit for a month. Later months move on from it."""

    month: str
    limit_mw: Decimal
    reason: str


class RestrictionRecorded(_PathEvent):
    """An expected outage or an operating constraint lowers a path's ATC for a time."""

    restriction_id: str
    kind: RestrictionKind
    atc_mw: int
    """What is left."""
    start: datetime
    end: datetime | None
    note: str | None


class RestrictionWithdrawn(_PathEvent):
    """An outage or constraint is no longer expected."""

    restriction_id: str


class LimitTerms(Model):
    """What stood when a month was first balanced. A reissue is judged by the same."""

    applies_from: str
    step: Decimal
    account_threshold: Money
    start_mw: Decimal
    base_mw: int
    seasonal_atc_mw: int
    multi_element: bool


class LimitMove(Model):
    terms: LimitTerms
    net_balance: Money
    dead_band: Money
    """As the monthly financial report gives it, so that the two always agree."""
    financial: Direction
    """Down, unchanged or up, for the financial upper limit."""
    quarterly: Direction
    """The same under the quarterly method. Only a quarter's last month can move it."""


class PathLimitsMoved(Event):
    """A month's balance moved the limits, in place of any earlier version of that balance."""

    stream_name = "path-limits"
    public = True
    month: str
    version: int
    moves: dict[str, LimitMove]
    """By path."""
