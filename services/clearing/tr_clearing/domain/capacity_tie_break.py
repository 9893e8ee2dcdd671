"""How the Capacity Auction shares its last capacity among offers that are tied at one price.

Capacity is shared in three steps: equally, then in proportion to each offer's unfilled MW, and then
by time stamp. `share_in_three_steps` gives the details. Two more rules can make the steps run
again:

- No resource may be left with an obligation above 0 but under 1 MW.
- The offers under an inner limit, such as an intertie's, may not together exceed that limit.

The Capacity Auction shares whole tenths of a MW. A rights auction that uses the `equal-share`
tie-break runs the same three steps in whole MW.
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
    """The offer's name, which no other offer in the tie can have."""
    mw: OfferedCapacity
    type: Literal["full", "partial"]
    """A full offer is taken whole or not at all. A partial offer can be taken in part."""
    submitted_at: Moment
    cleared_mw: Capacity = Decimal("0.0")
    """The MW that the resource has already cleared at lower prices. These count towards its
    smallest obligation of 1 MW.
    """
    limit: Text | None = Field(default=None, examples=[None])
    """The name of the inner limit that the offer is under, such as an intertie, if any."""


class CapacityTie(Body):
    capacity_mw: Capacity
    """The MW left for the tied offers under the outer limit, such as a zone's limit."""
    limits: dict[Text, Capacity] = Field(default={}, max_length=MAX_LIMITS, examples=[{}])
    """The MW left for the tied offers under each inner limit, by the limit's name."""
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


AllotmentOutcome = Literal[
    "filled", "part_filled", "nothing_left", "full_offer_too_large", "under_1_mw"
]


class Allotment(Model):
    """The MW that one tied offer receives, and why."""

    offer: str
    mw: Capacity
    steps: tuple[Capacity, Capacity, Capacity]
    """MW from the equal share, from the proportional share, and by time stamp."""
    outcome: AllotmentOutcome
    limit: str | None
    """The inner limit whose MW the offer shared, if that limit had to be settled separately."""


class Sharing(Model):
    """One run of the three steps."""

    limit: str | None
    """The inner limit whose MW were shared. Null for the outer limit."""
    capacity_mw: Capacity
    dropped: tuple[str, ...]
    """Offers taken out, in this order, because their obligation would be under 1 MW."""
    equal_share_mw: Capacity
    """The capacity divided by the number of offers that were not dropped, rounded down."""
    left_mw: tuple[Capacity, Capacity, Capacity]
    """The capacity that was left after each of the three steps."""
    exceeded: str | None = None
    """The inner limit that this run would have exceeded. If set, the run was discarded."""


class CapacityAllotments(Model):
    allotments: tuple[Allotment, ...]
    """One for each offer, in the order in which the offers were given."""
    unallotted_mw: Capacity
    sharings: tuple[Sharing, ...]
    """The runs that led to the allotments, in order, including the discarded runs."""


class Claim(NamedTuple):
    """A tied offer or bid step, with its size in whole units. A full offer is not divisible."""

    size: int
    divisible: bool = True


def share_in_three_steps(capacity: int, claims: Sequence[Claim]) -> list[tuple[int, int, int]]:
    """The units that each claim gets in each step. `claims` must be in order of time stamp.

    1. The capacity is divided equally among all the claims, rounded down. Each claim gets that
    share, or its own size if that is less. An indivisible claim that is larger than the share gets
    nothing, in this step or later.
    2. What is left goes to the divisible claims in proportion to their unfilled sizes, each part
    rounded down.
    3. What is still left fills the divisible claims one at a time, earliest first.

    For example, divisible claims of 2, 10 and 20 share 16 units. The equal share is 5, so they get
    2, 5 and 5. The 4 units left are shared 5 to 15, which gives the larger two claims 1 and 3 more.
    """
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
    """Share the capacity among the tied offers, within the inner limits.

    All the offers first share the whole capacity. If the result would exceed an inner limit, it is
    discarded, and the offers under that limit share the limit's MW among themselves. The other
    offers then share the remaining capacity in the same way. If several inner limits would be
    exceeded, the one with the fewest MW is settled first.

    Offers with the same time stamp rank by name.
    """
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
    """The name of the smallest inner limit that the allotments exceed, if they exceed any."""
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
    """Run the three steps until no resource has an obligation above 0 but under 1 MW.

    A resource's obligation is its allotment plus the MW that it had already cleared. If any
    obligation is too small, the latest such offer is dropped, and the steps start again without it.
    """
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
    outcome: AllotmentOutcome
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
