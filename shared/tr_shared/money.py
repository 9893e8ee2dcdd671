"""Exact Canadian dollars and cents."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated

from pydantic import AfterValidator, Field, PlainSerializer, WithJsonSchema

from tr_shared import bounds

CENT = Decimal("0.01")
ZERO = Decimal("0.00")


def to_cents(amount: Decimal) -> Decimal:
    """Round to the cent, halves away from zero."""
    return amount.quantize(CENT, ROUND_HALF_UP) + ZERO  # Adding zero turns -0.00 into 0.00.


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def as_text(amount: Decimal) -> str:
    """The JSON form: `1250.50`."""
    return f"{amount:z.2f}"


def dollars(amount: Decimal) -> str:
    """The form for a sentence: `$1,250.50`."""
    return f"{'-' if amount < 0 else ''}${abs(amount):,.2f}"


def _whole_cents(amount: Decimal) -> Decimal:
    if amount.copy_abs() > bounds.AMOUNT:
        raise ValueError(f"an amount cannot exceed {dollars(bounds.AMOUNT)}")
    if amount != to_cents(amount):
        raise ValueError("an amount cannot be finer than a cent")
    return to_cents(amount)


def _schema(pattern: str) -> WithJsonSchema:
    return WithJsonSchema({"type": "string", "pattern": pattern, "examples": ["1250.50"]})


_as_json = PlainSerializer(as_text, return_type=str, when_used="json")

Money = Annotated[Decimal, _as_json, _schema(r"^-?[0-9]+\.[0-9]{2}$")]
"""An amount that the market stored or worked out."""

Cents = Annotated[Decimal, _schema(r"^-?[0-9]+\.[0-9]{2}$")]
"""Like `Money`, but written to JSON with no formatting, so it must come from `to_cents`."""

SignedAmount = Annotated[
    Decimal, AfterValidator(_whole_cents), _as_json, _schema(r"^-?[0-9]{1,12}(\.[0-9]{1,2})?$")
]
"""An amount given by a user: bounded, and in whole cents."""

Amount = Annotated[
    Decimal,
    Field(ge=0),
    AfterValidator(_whole_cents),
    _as_json,
    _schema(r"^[0-9]{1,12}(\.[0-9]{1,2})?$"),
]
"""Like `SignedAmount`, but never negative."""
