"""The Capacity Auction's way of sharing the last capacity among offers tied at one price.

Capacity is shared in three steps: equally, then in proportion to what is unfilled, then by time
stamp. The arithmetic is in whole units: tenths of a MW here, whole MW in a rights auction.
"""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, PlainSerializer, WithJsonSchema, model_validator

from tr_shared import bounds
from tr_shared.market_time import Moment
from tr_shared.models import Body, Model, Text

MAX_OFFERS = 500
MAX_LIMITS = 20
TENTH = Decimal("0.1")
SMALLEST_OBLIGATION_TENTHS = 10


def _whole_tenths(mw: Decimal) -> Decimal:
    if mw != mw.quantize(TENTH):
        raise ValueError("capacity cannot be finer than 0.1 MW")
    return mw.quantize(TENTH)


def _above_zero(mw: Decimal) -> Decimal:
    if not mw:
        raise ValueError("an offer must be at least 0.1 MW")
    return mw


Capacity = Annotated[
    Decimal,
    Field(ge=0, le=bounds.MEGAWATTS),
    AfterValidator(_whole_tenths),
    PlainSerializer(lambda mw: f"{mw:z.1f}", return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^[0-9]{1,6}(\.[0-9])?$", "examples": ["40.0"]}),
]
"""MW to one decimal."""
OfferedCapacity = Annotated[Capacity, AfterValidator(_above_zero)]


class CapacityOffer(Body):
    offer: Text = Field(examples=["A"])
    mw: OfferedCapacity
    type: Literal["full", "partial"]
    """A full offer is taken whole or not at all."""
    submitted_at: Moment
    cleared_mw: Capacity = Decimal("0.0")
    """What the resource cleared already, at lower prices."""
    limit: Text | None = Field(default=None, examples=[None])
    """The inner limit that the offer is under, such as an intertie."""


class CapacityTie(Body):
    capacity_mw: Capacity
    """What is left for the tied offers under the outer limit, such as a zone's."""
    limits: dict[Text, Capacity] = Field(default={}, max_length=MAX_LIMITS, examples=[{}])
    """What is left for them under each inner limit."""
    offers: tuple[CapacityOffer, ...] = Field(max_length=MAX_OFFERS)

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        counts = Counter(offer.offer for offer in self.offers)
        if repeated := sorted(name for name, count in counts.items() if count > 1):
            raise ValueError(f"each offer needs its own name, but {', '.join(repeated)} repeats")
        for offer in self.offers:
            if offer.limit is not None and offer.limit not in self.limits:
                raise ValueError(f"{offer.offer} is under the limit {offer.limit}, which has no MW")
        return self


Outcome = Literal["filled", "part_filled", "nothing_left", "full_offer_too_large", "under_1_mw"]


class Allotment(Model):
    offer: str
    mw: Capacity
    steps: tuple[Capacity, Capacity, Capacity]
    """MW from the equal share, from the proportional share, and by time stamp."""
    outcome: Outcome
    limit: str | None
    """The inner limit within which the offer was settled, if one had to be."""


class Sharing(Model):
    """One run of the three steps."""

    limit: str | None
    """The inner limit being shared. Null for the outer one."""
    capacity_mw: Capacity
    dropped: tuple[str, ...]
    """Offers taken out, in this order, because their obligation would be under 1 MW."""
    equal_share_mw: Capacity
    """Among the offers that stayed in."""
    left_mw: tuple[Capacity, Capacity, Capacity]
    """What was left after each step."""
    exceeded: str | None = None
    """If set, this run was put aside, because it would have exceeded that inner limit."""


class CapacityAllotments(Model):
    allotments: tuple[Allotment, ...]
    """In the order of the offers."""
    unallotted_mw: Capacity
    sharings: tuple[Sharing, ...]


class Claim(NamedTuple):
    size: int
    divisible: bool = True


def share_in_three_steps(capacity: int, claims: Sequence[Claim]) -> list[tuple[int, int, int]]:
    """What each claim gets in each step. Claims come earliest first."""
    share = capacity // max(len(claims), 1)
    equal = [min(size, share) if divisible or size <= share else 0 for size, divisible in claims]
    unfilled = [max(size - share, 0) if divisible else 0 for size, divisible in claims]
    wanted = sum(unfilled)
    left = min(capacity - sum(equal), wanted)
    proportional = [size * left // wanted if size else 0 for size in unfilled]
    left -= sum(proportional)
    by_time = []
    for size, given in zip(unfilled, proportional, strict=True):
        by_time.append(min(size - given, left))
        left -= by_time[-1]
    return list(zip(equal, proportional, by_time, strict=True))


def break_tie(tie: CapacityTie) -> CapacityAllotments:
    """Share the capacity. Offers with the same time stamp rank by name."""
    waiting = sorted(tie.offers, key=lambda offer: (offer.submitted_at, offer.offer))
    capacity = tie.capacity_mw
    settled: list[Allotment] = []
    sharings: list[Sharing] = []
    while waiting:
        allotments, sharing = _share(capacity, waiting, None)
        limit = _lowest_exceeded(tie, allotments)
        if limit is not None:
            sharings.append(sharing.but(exceeded=limit))
            inside = [offer for offer in waiting if offer.limit == limit]
            allotments, sharing = _share(tie.limits[limit], inside, limit)
        sharings.append(sharing)
        settled += allotments
        capacity -= sum(allotment.mw for allotment in allotments)
        waiting = [offer for offer in waiting if limit is not None and offer.limit != limit]
    by_name = {allotment.offer: allotment for allotment in settled}
    return CapacityAllotments(
        allotments=tuple(by_name[offer.offer] for offer in tie.offers),
        unallotted_mw=capacity,
        sharings=tuple(sharings),
    )


def _lowest_exceeded(tie: CapacityTie, allotments: Sequence[Allotment]) -> str | None:
    limit_of = {offer.offer: offer.limit for offer in tie.offers}
    exceeded = [
        (mw, name)
        for name, mw in tie.limits.items()
        if sum(each.mw for each in allotments if limit_of[each.offer] == name) > mw
    ]
    return min(exceeded)[1] if exceeded else None


def _share(
    capacity_mw: Decimal, offers: Sequence[CapacityOffer], limit: str | None
) -> tuple[list[Allotment], Sharing]:
    """Run the three steps, starting over until no obligation is above 0 but under 1 MW."""
    capacity = _tenths(capacity_mw)
    claims = {offer.offer: Claim(_tenths(offer.mw), offer.type == "partial") for offer in offers}
    cleared = {offer.offer: _tenths(offer.cleared_mw) for offer in offers}
    dropped = []
    while True:
        steps = dict(zip(claims, share_in_three_steps(capacity, [*claims.values()]), strict=True))
        too_small = (
            name
            for name in reversed(steps)
            if 0 < cleared[name] + sum(steps[name]) < SMALLEST_OBLIGATION_TENTHS
        )
        if (latest := next(too_small, None)) is None:
            break
        dropped.append(latest)
        del claims[latest]
    first, second, third = (
        (capacity - sum(sum(given[:count]) for given in steps.values())) * TENTH
        for count in (1, 2, 3)
    )
    return [_allotment(offer, steps.get(offer.offer), limit) for offer in offers], Sharing(
        limit=limit,
        capacity_mw=capacity_mw,
        dropped=tuple(dropped),
        equal_share_mw=(capacity // len(claims) if claims else 0) * TENTH,
        left_mw=(first, second, third),
    )


def _allotment(
    offer: CapacityOffer, steps: tuple[int, int, int] | None, limit: str | None
) -> Allotment:
    equal, proportional, by_time = (tenths * TENTH for tenths in steps or (0, 0, 0))
    mw = equal + proportional + by_time
    outcome: Outcome
    if steps is None:
        outcome = "under_1_mw"
    elif mw:
        outcome = "filled" if mw == offer.mw else "part_filled"
    else:
        outcome = "full_offer_too_large" if offer.type == "full" else "nothing_left"
    return Allotment(
        offer=offer.offer, mw=mw, steps=(equal, proportional, by_time), outcome=outcome, limit=limit
    )


def _tenths(mw: Decimal) -> int:
    return int(mw * 10)
