"""The stored forms of a clearing: its terms, its public results and the proof that it is right."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from tr_shared.models import Model, omitted_if
from tr_shared.money import Money
from tr_shared.products import OfProduct, TimeOfUse
from tr_shared.rulebook import TieBreak

_FRACTION = r"^-?[0-9]{1,4000}(/[1-9][0-9]{0,3999})?$"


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

Figure = Annotated[Decimal, WithJsonSchema({"type": "string", "examples": ["12.50"]})]

LimitKind = Literal["offer", "coupling"]
"""The two limits that a path's offered MW set.

The `offer` limit caps the MW sold on the path itself. The `coupling` limit caps the flow that the
path and its coupled path together put on its intertie.
"""


UncongestedPrice = Literal["lowest-bid", "reserve"]
"""What a product costs if it loads no full limit: its lowest winning bid, or its reserve price."""


class PathTerms(OfProduct):
    """The MW that a round offers of one product, and the lowest price per MW that it accepts."""

    path: str
    mw: int = Field(ge=0)
    reserve_price: Money = Field(default=Decimal("0.01"), gt=0, decimal_places=2)


class CoupledPair(Model):
    """Two paths, each of which sends part of its flow over the other's intertie."""

    paths: tuple[str, str]
    own_share: Decimal = Field(gt=Decimal("0.5"), lt=1)
    """The part of a right's flow that stays on its own intertie."""


class FreeLimit(Model):
    """What is free of a shared limit for one round."""

    limit: str
    time_of_use: TimeOfUse = "all"
    """The hours in which `mw` are free."""
    mw: Figure = Field(ge=0)
    shares: dict[str, Figure]
    """By path, how much of the limit each MW of rights uses."""


class RoundTerms(Model):
    """Everything that decides the result of a round, apart from the bids."""

    offers: tuple[PathTerms, ...]
    coupled: tuple[CoupledPair, ...] = ()
    """The pairs of paths that limit each other. A pair counts only if both are in `offers`."""
    tie_break: TieBreak = "pro-rata"
    """How bid steps at the same price share a path's last MW."""
    limits: tuple[FreeLimit, ...] = omitted_if(())
    resale: bool = omitted_if(False)
    """Whether holders can offer their rights for sale."""
    uncongested_price: UncongestedPrice = omitted_if("lowest-bid")

    @model_validator(mode="after")
    def _no_path_twice(self) -> Self:
        for verb, paths in (
            ("offered", [offer.path for offer in self.offers]),
            ("coupled", [path for pair in self.coupled for path in pair.paths]),
        ):
            if repeated := sorted({path for path in paths if paths.count(path) > 1}):
                raise ValueError(f"{', '.join(repeated)} cannot be {verb} more than once")
        return self


class PathResult(OfProduct):
    path: str
    offered_mw: int
    sold_mw: int
    """The MW that buyers won."""
    price: Money | None
    """What every buyer pays per MW, and every seller gets. Null if nothing was traded."""
    resold_mw: int = omitted_if(0)
    """The MW that holders sold."""


class PathSolution(OfProduct):
    path: str
    mw: Exact
    """The MW that the linear programme sells on the path, before rounding down to whole MW."""
    shadow_price: Exact
    """The cost, in dollars, of the limits that 1 MW on this path uses. It is the sum of each
    binding limit's shadow price times the MW of that limit used.
    """
    resold_mw: Exact = omitted_if(Fraction())
    """The MW that holders sell in the linear programme, before rounding."""


class BindingLimit(OfProduct):
    """A limit that the solution meets exactly."""

    kind: LimitKind
    path: str
    """The path whose offered MW the limit enforces."""
    shadow_price: Exact
    """The value, in dollars, that the bids put on 1 MW of the limit."""


class BindingSharedLimit(Model):
    """A shared limit that the solution meets exactly in some hours."""

    limit: str
    time_of_use: TimeOfUse
    shadow_price: Exact


class Certificate(Model):
    """The best solution of a round, and the shadow prices that prove no other is worth more.

    A shadow price can equal a bid that won nothing, so a certificate is as private as the bids.
    """

    solution: tuple[PathSolution, ...]
    binding: tuple[BindingLimit, ...]
    binding_shared: tuple[BindingSharedLimit, ...] = omitted_if(())
    """With `binding`, every limit that the solution meets exactly. Any other is worth zero."""
