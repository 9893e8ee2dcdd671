"""What a right is for: a path, and the hours in which the right pays.

On-peak is hours ending 7 to 22 EST, Monday to Friday, except NERC's six holidays. Every other hour
is off-peak. These hours can never change, because old and new rights would then overlap.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from datetime import date, timedelta
from functools import cache
from typing import TYPE_CHECKING, Annotated, Literal, Self, cast, get_args

from pydantic import AfterValidator, Field, computed_field

from tr_shared.default_holidays import monday_from
from tr_shared.market_time import HOURS, ONE_DAY, SATURDAY
from tr_shared.models import Model
from tr_shared.paths import known_path
from tr_shared.refusal import Invalid

TimeOfUse = Literal["all", "on-peak", "off-peak"]
TIMES_OF_USE: tuple[TimeOfUse, ...] = get_args(TimeOfUse)
PEAK_PERIODS = TIMES_OF_USE[1:]
"""The two sets of hours. Every limit holds in each of them separately."""
Side = Literal["buy", "sell"]

_ON_PEAK_HOURS = range(7, 23)
_NAME = re.compile(r"([A-Z0-9]{2,12}-[A-Z0-9]{2,12})(?:\.(ALL|ON-PEAK|OFF-PEAK))?", re.I | re.A)


class Product(str):
    """A path and a time of use. Its text is its name, such as `ON-NY.on-peak`.

    A product for all hours is named after its path alone. Events and answers carry this name in
    their `path` fields, so a program that knows only paths cannot take a peak right for a right to
    all hours.
    """

    __slots__ = ()

    @classmethod
    def of(cls, path: str, time_of_use: TimeOfUse) -> Self:
        return cls(path if time_of_use == "all" else f"{path}.{time_of_use}")

    @property
    def path(self) -> str:
        return self.partition(".")[0]

    @property
    def time_of_use(self) -> TimeOfUse:
        return cast(TimeOfUse, self.partition(".")[2] or "all")

    @property
    def order(self) -> tuple[str, int]:
        """Products are ordered by path, and then `all`, `on-peak` and `off-peak`."""
        return self.path, TIMES_OF_USE.index(self.time_of_use)

    @property
    def parts(self) -> list["Product"]:
        """The peak products whose hours this one uses: both for `all`, and otherwise itself."""
        return [Product.of(self.path, each) for each in periods_of(self.time_of_use)]

    def hours(self, day: date) -> tuple[int, ...]:
        """The hours ending in which the product pays on a day."""
        return hours_of(self.time_of_use, day)


class OfProduct(Model):
    """A model whose `path` field holds a product's name."""

    if TYPE_CHECKING:
        path: str

    @property
    def product(self) -> Product:
        return Product(self.path)

    @computed_field(exclude_if="all".__eq__)  # type: ignore[prop-decorator]
    @property
    def time_of_use(self) -> TimeOfUse:
        """Left out for all hours. Otherwise `path` ends with it too, as in `ON-NY.on-peak`."""
        return self.product.time_of_use


def periods_of(time_of_use: TimeOfUse) -> tuple[TimeOfUse, ...]:
    return PEAK_PERIODS if time_of_use == "all" else (time_of_use,)


def by_peak_product(mw: Mapping[str, int]) -> Counter[str]:
    """Add up MW that are given by product. Those for all hours count in both peak products."""
    parts = Counter[str]()
    for name, each in mw.items():
        parts.update(dict.fromkeys(Product(name).parts, each))
    return parts


def hours_of(time_of_use: TimeOfUse, day: date) -> tuple[int, ...]:
    if time_of_use == "all":
        return tuple(HOURS)
    is_working_day = day.weekday() < SATURDAY and day not in _nerc_holidays(day.year)
    on_peak = _ON_PEAK_HOURS if is_working_day else ()
    return tuple(hour for hour in HOURS if (hour in on_peak) == (time_of_use == "on-peak"))


@cache
def _nerc_holidays(year: int) -> frozenset[date]:
    """A holiday on a Sunday moves to the Monday. A holiday on a Saturday does not move."""
    memorial_day, labor_day = monday_from(date(year, 5, 25)), monday_from(date(year, 9, 1))
    thanksgiving = monday_from(date(year, 11, 19)) + timedelta(days=3)
    by_date = (date(year, 1, 1), date(year, 7, 4), date(year, 12, 25))
    observed = (day + ONE_DAY if day.weekday() > SATURDAY else day for day in by_date)
    return frozenset({memorial_day, labor_day, thanksgiving, *observed})


def _product_name(text: str) -> str:
    if not (found := _NAME.fullmatch(text)):
        raise ValueError("give a path such as ON-NY, or a product such as ON-NY.on-peak")
    return str(Product.of(found[1].upper(), cast(TimeOfUse, (found[2] or "all").lower())))


ProductName = Annotated[
    str,
    AfterValidator(_product_name),
    Field(examples=["ON-MICH"], description="A path, or a product such as `ON-MICH.on-peak`."),
]
"""A product's name, given by a user."""


def known_product(name: str, zones: Collection[str]) -> Product:
    """Raises `Invalid` if a well-formed name is not that of a product on a known path."""
    return Product.of(known_path(Product(name).path, zones), Product(name).time_of_use)


def product_named(name: str, time_of_use: TimeOfUse | None) -> Product:
    """A time of use can be given in the name, beside it, or in both ways if the two agree."""
    product = Product(name)
    if time_of_use is None or time_of_use == product.time_of_use:
        return product
    if product.time_of_use != "all":
        raise Invalid("time_of_use_differs", f"{name} is not a product for {time_of_use} hours.")
    return Product.of(name, time_of_use)
