"""A path's transfer capability, the base quantity that follows, and how both can be changed.

ATC is available transfer capability: the MW that a path can carry. A path has a summer and a winter
ATC, and the rights sold on it never exceed the lower of the two. The base quantity is where the
path's monthly limit starts by default. `path_limits` moves the limit from there.
"""

from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import Annotated, assert_never

from pydantic import Field

from tr_shared import bounds
from tr_shared.events.clearing import (
    DeadBandSet,
    LimitMove,
    PathDefined,
    PathLimitReset,
    PathLimitsMoved,
)
from tr_shared.market_time import Month
from tr_shared.models import Body, Megawatts, Model, Reason
from tr_shared.money import ZERO, Amount, Money
from tr_shared.refusal import Invalid, Refusal
from tr_shared.rulebook import Rulebook

PathEvent = DeadBandSet | PathLimitReset | PathLimitsMoved
LimitMegawatts = Annotated[
    Decimal,
    Field(ge=0, le=bounds.MEGAWATTS, max_digits=10, decimal_places=4, examples=["400"]),
]
"""MW with up to four decimals, because a limit keeps its fraction from month to month."""


class Capability(Body):
    summer_atc_mw: Megawatts = Field(examples=[1650])
    """Available transfer capability (ATC) in summer, with all elements in service."""
    winter_atc_mw: Megawatts = Field(examples=[1930])
    derating_mw: Megawatts = 0
    """An allowance for long-term operating constraints. It is taken off the lower seasonal ATC
    before the base quantity is worked out.
    """
    base_mw: Megawatts | None = Field(default=None, examples=[None])
    """A base quantity to use in place of the one that the rules work out from the ATC."""
    starting_limit_mw: LimitMegawatts | None = None
    """The path's limit before any monthly balance moves it. Null keeps the present starting limit,
    which for a new path is the base quantity.
    """
    dead_band: Amount | None = None
    """How far the path's net balance can be from zero without moving its financial limit. Null
    keeps the present dead-band, which for a new path is $0.
    """
    multi_element: bool = True
    """Whether the path has several circuits. The quarterly method moves only such paths."""


class LimitReset(Reason):
    month: Month
    """The first delivery month under the new limit."""
    limit_mw: LimitMegawatts


class Path(Model):
    path: str
    summer_atc_mw: int
    winter_atc_mw: int
    derating_mw: int = 0
    base_mw: int | None = None
    """The base quantity, if the operator gave it outright."""
    starting_limit_mw: Decimal | None = None
    multi_element: bool = True
    dead_band: Money = ZERO
    resets: dict[str, Decimal] = {}
    """The limits that the operator set, by the first delivery month to which each applies."""
    moves: dict[str, LimitMove] = {}
    """How each monthly balance moved the limit, by the month that was balanced."""

    @property
    def seasonal_atc_mw(self) -> int:
        return min(self.summer_atc_mw, self.winter_atc_mw)

    def base_quantity(self, rulebook: Rulebook) -> int:
        """The operator's base quantity if there is one, or else the one that the ATC gives.

        The derating is taken off the lower seasonal ATC. The rest is divided by `base_divisor` (4),
        and rounded to the nearest multiple of `base_multiple_mw` (4). For example, an ATC of 1,650
        MW with no derating gives 412.5, and so a base quantity of 412 MW.
        """
        if self.base_mw is not None:
            return self.base_mw
        share = Fraction(self.seasonal_atc_mw - self.derating_mw, rulebook.base_divisor)
        return round_half_up(share / rulebook.base_multiple_mw) * rulebook.base_multiple_mw

    def starting_limit(self, rulebook: Rulebook) -> Decimal:
        """The limit before any move: the operator's figure, or else the base quantity."""
        given = self.starting_limit_mw
        return Decimal(self.base_quantity(rulebook)) if given is None else given


def round_half_up(value: Fraction) -> int:

    return floor(value + Fraction(1, 2))


def define(
    name: str, before: Path | None, wanted: Capability, committed_mw: int
) -> list[PathDefined | DeadBandSet]:
    """Record a path's capability, or change it.

    - The derating, the base quantity and the starting limit cannot exceed the lower seasonal ATC.
    - The lower seasonal ATC cannot be set below `committed_mw`, which is the highest MW sold or
      open to bids in this month or any later one.
    - The starting limit cannot change once a month has been balanced for the path. The operator
      resets the limit instead.
    """
    atc = min(wanted.summer_atc_mw, wanted.winter_atc_mw)
    for term in ("derating_mw", "base_mw", "starting_limit_mw"):
        _check_within_atc(term, getattr(wanted, term) or 0, atc)
    if atc < committed_mw:
        raise Refusal(
            "atc_below_sold",
            f"{committed_mw} MW of {name} are sold or open to bids, and rights never exceed the "
            f"lower seasonal ATC. Lower it to {committed_mw} MW at most, and record an operating "
            f"constraint of {atc} MW to stop further sales.",
            committed_mw=committed_mw,
        )
    start = before.starting_limit_mw if before else None
    if wanted.starting_limit_mw not in (None, start):
        if before and before.moves:
            detail = f"The limit of {name} has left its start already. Reset it from a month."
            raise Refusal("limit_under_way", detail)
        start = wanted.starting_limit_mw
    defined = PathDefined.of(wanted, path=name, starting_limit_mw=start)
    if wanted.dead_band is None:
        return [defined]
    return [defined, DeadBandSet(path=name, dead_band=wanted.dead_band)]


def reset_limit(path: Path, wanted: LimitReset) -> PathLimitReset:
    """Set a path's limit from a delivery month on. It cannot exceed the lower seasonal ATC."""
    _check_within_atc("limit_mw", wanted.limit_mw, path.seasonal_atc_mw)
    return PathLimitReset.of(wanted, path=path.path)


def defined(before: Path | None, event: PathDefined) -> Path:
    return before.but(**dict(event)) if before else Path.of(event)


def keys_of(event: PathEvent) -> list[str]:
    return list(event.moves) if isinstance(event, PathLimitsMoved) else [event.path]


def evolve(name: str, path: Path | None, event: PathEvent) -> Path:
    if path is None:
        raise LookupError(f"{name} was never defined")
    match event:
        case DeadBandSet():
            return path.but(dead_band=event.dead_band)
        case PathLimitReset():
            return path.but(resets=path.resets | {event.month: event.limit_mw})
        case PathLimitsMoved():
            return path.but(moves=path.moves | {event.month: event.moves[name]})
        case _:
            assert_never(event)


def _check_within_atc(term: str, mw: Decimal | int, atc_mw: int) -> None:
    if mw > atc_mw:
        detail = f"{term} is {mw}, but cannot exceed the lower seasonal ATC of {atc_mw} MW."
        raise Invalid("above_atc", detail, seasonal_atc_mw=atc_mw)
