"""The stored forms of a clearing: its terms, its public results and the proof that they hold."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from tr_shared.models import Model
from tr_shared.money import Money
from tr_shared.rulebook import TieBreak

_FRACTION = r"^-?[0-9]{1,40}(/[1-9][0-9]{0,39})?$"


def _exact(value: object) -> Fraction:
    if isinstance(value, Fraction):
        return value
    if isinstance(value, int | str) and re.fullmatch(_FRACTION, str(value)):
        return Fraction(value)
    raise ValueError("an exact number is a whole number or a fraction, such as 1000/3")


Exact = Annotated[
    Fraction,
    PlainValidator(_exact),
    PlainSerializer(str, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": _FRACTION, "examples": ["1000/3"]}),
]
"""A rational number, never rounded."""

LimitKind = Literal["offer", "coupling"]
"""A path's offered MW bounds its own sales and, if it is coupled, the pair's flow over it."""


class PathTerms(Model):
    path: str
    mw: int = Field(ge=0)
    reserve_price: Money = Field(default=Decimal("0.01"), gt=0, decimal_places=2)


class CoupledPair(Model):
    """Two paths, each of which sends part of its flow over the other's intertie."""

    paths: tuple[str, str]
    own_share: Decimal = Field(gt=Decimal("0.5"), lt=1)
    """The part of a right's flow that stays on its own intertie."""


class RoundTerms(Model):
    """Everything but the bids that decides a round."""

    offers: tuple[PathTerms, ...]
    coupled: tuple[CoupledPair, ...] = ()
    """A pair counts only if both of its paths are among the offers."""
    tie_break: TieBreak = "pro-rata"

    @model_validator(mode="after")
    def _no_path_twice(self) -> Self:
        for verb, paths in (
            ("offered", [offer.path for offer in self.offers]),
            ("coupled", [path for pair in self.coupled for path in pair.paths]),
        ):
            if repeated := sorted({path for path in paths if paths.count(path) > 1}):
                raise ValueError(f"{', '.join(repeated)} cannot be {verb} more than once")
        return self


class PathResult(Model):
    path: str
    offered_mw: int
    sold_mw: int
    price: Money | None
    """What every winner pays per MW. Null if nothing was sold."""


class PathSolution(Model):
    path: str
    mw: Exact
    """The path's total in the linear programme, before rounding."""
    shadow_price: Exact
    """Dollars per MW: each binding limit's shadow price, times this path's load on it."""


class BindingLimit(Model):
    kind: LimitKind
    path: str
    """The path whose offered MW the limit enforces."""
    shadow_price: Exact
    """Dollars per MW of the limit."""


class Certificate(Model):
    """An optimum and the shadow prices that prove it.

    A shadow price can equal a bid that won nothing, so a certificate is as private as the bids.
    """

    solution: tuple[PathSolution, ...]
    binding: tuple[BindingLimit, ...]
    """Every limit that the solution meets exactly. The others have a shadow price of zero."""
