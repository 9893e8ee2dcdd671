"""A path's capability and limits."""

from decimal import Decimal

from tr_shared.models import Model
from tr_shared.money import Money


class MonthLimit(Model):
    month: str
    limit_mw: int
    """The financial upper limit or, under the quarterly method, that method's quantity."""
    sold_mw: int
    """Awarded and not revoked, or on offer in a round that has not cleared."""


class PathCapability(Model):
    path: str
    summer_atc_mw: int
    winter_atc_mw: int
    derating_mw: int
    base_mw: int
    starting_limit_mw: Decimal
    dead_band: Money
    multi_element: bool
    months: tuple[MonthLimit, ...]
    """This month and the 15 after it. The last known limit carries on until a balance moves it."""
