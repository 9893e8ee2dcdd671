"""Bids as participants send them.

A negative price or a fraction of a MW passes here. `acceptance.py` then rejects the bid with its
reason, and the rejection is recorded, which a malformed request would not be.
"""

from decimal import Decimal
from typing import Annotated

from pydantic import AfterValidator, Field, WithJsonSchema

from tr_shared import bounds
from tr_shared.models import Body
from tr_shared.products import Product, ProductName, Side, TimeOfUse, product_named

MOST_STEPS = 200
MOST_BIDS = 500


def _at_most(size: Decimal | int) -> AfterValidator:
    def bounded(number: Decimal) -> Decimal:
        if number.copy_abs() > size or len(str(number)) > 32:
            raise ValueError(f"must be at most {size:,}, in at most 32 characters")
        return number

    return AfterValidator(bounded)


class NewStep(Body):
    price: Annotated[
        Decimal, _at_most(bounds.AMOUNT), WithJsonSchema({"type": "string", "examples": ["80.00"]})
    ]
    """Dollars per MW for the whole period."""
    mw: Annotated[
        Decimal,
        _at_most(10 * bounds.MEGAWATTS),
        WithJsonSchema({"type": "integer", "examples": [100]}),
    ]
    """This step's own MW, not a running total."""


class NewBid(Body):
    steps: list[NewStep] = Field(max_length=MOST_STEPS)
    side: Side = "buy"
    """With `sell`, each step's price is the least that the holder will take for its MW."""
    time_of_use: TimeOfUse | None = None
    """All hours, unless this or the path says otherwise."""


class PathBid(NewBid):
    path: ProductName

    @property
    def product(self) -> Product:
        return product_named(self.path, self.time_of_use)


class Portfolio(Body):
    """Bids on several products, which are all accepted or all rejected. Other bids stand."""

    bids: list[PathBid] = Field(min_length=1, max_length=MOST_BIDS)
