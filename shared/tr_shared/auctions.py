"""Names of auctions (`LT_20260101`) and of their rounds (`LT_20260101-R2`)."""

from datetime import date
from typing import Annotated

from pydantic import Field, StringConstraints

AuctionName = Annotated[
    str, StringConstraints(pattern=r"^(ST|LT)_[0-9]{8}$"), Field(examples=["ST_20250901"])
]
RoundId = Annotated[
    str,
    StringConstraints(pattern=r"^(ST|LT)_[0-9]{8}-R[1-9]$"),
    Field(examples=["ST_20250901-R1"]),
]


def round_id(auction: str, number: int) -> str:
    return f"{auction}-R{number}"


def auction_of(round_: str) -> str:
    return round_.partition("-")[0]


def first_day_sold(auction: str) -> date:
    return date.fromisoformat(auction.partition("_")[2])


def months_sold(auction: str) -> list[date]:
    """The first day of each month of an auction's period."""
    first, count = first_day_sold(auction), 12 if auction.startswith("LT") else 1
    months = (divmod(first.year * 12 + first.month - 1 + later, 12) for later in range(count))
    return [date(year, month + 1, 1) for year, month in months]
