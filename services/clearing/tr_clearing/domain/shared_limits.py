"""Limits that the rights on several paths share, and how much of each is free for a round.

A shared limit has its MW, and a share from 0 to 1 for any paths. The shares times the MW held on
those paths may not exceed the limit in any hour.

What is free for an auction is the limit, less what other auctions use in the fullest month of its
period. An auction uses its awards, paid or not, less the MW that holders sold in it or that a
default revoked. A round that has not cleared uses all that it was given. What is free is divided
among the auction's rounds in the same way as its offers.

For example, "West" holds ON-MAN plus half of ON-MIN within 120 MW, and 40 MW of ON-MIN are held. An
auction with shares of 25% and 75% gives its first round 25 MW of West.
"""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from math import floor
from typing import Annotated

from pydantic import Field, field_validator

from tr_clearing.domain.auctions import Auction, Round
from tr_clearing.domain.quantities import Supply, concurrent
from tr_shared import bounds
from tr_shared.events.clearing import ReportedLimit, SharedLimitDefined
from tr_shared.market_time import day_of, month_start
from tr_shared.models import Body, Megawatts
from tr_shared.paths import PathName, known_path, no_path_twice
from tr_shared.products import PEAK_PERIODS, Product, TimeOfUse, periods_of
from tr_shared.refusal import Invalid, Refusal

_STEPS_IN_A_MW = 10**bounds.SHARE_DECIMALS


class NewSharedLimit(Body):
    mw: Megawatts = Field(examples=[120])
    shares: dict[
        PathName, Annotated[Decimal, Field(ge=0, le=1, decimal_places=bounds.SHARE_DECIMALS)]
    ] = Field(min_length=1, examples=[{"ON-MAN": "1", "ON-MIN": "0.5"}])
    """By path, how much of the limit each MW of rights uses."""

    _no_path_twice = field_validator("shares", mode="before")(no_path_twice)


def define(supply: Supply, name: str, wanted: NewSharedLimit) -> SharedLimitDefined:
    """Define or change a limit. It cannot be below what is already sold or open to bids."""
    shares = {
        known_path(path, supply.market.zones): _plain(share)
        for path, share in sorted(wanted.shares.items())
    }
    if not any(shares.values()):
        raise Invalid("no_share", f"{name} would limit nothing, because every share is 0.")
    others = [each.limit for each in supply.limits if each.limit != name]
    for other in (each for each in others if each.casefold() == name.casefold()):
        raise Refusal("name_in_use", f"There is a limit {other} already. Use that spelling.")
    if len(others) >= bounds.SHARED_LIMITS:
        raise Refusal("too_many_limits", f"A market has at most {bounds.SHARED_LIMITS} limits.")
    limit = SharedLimitDefined(limit=name, mw=wanted.mw, shares=shares)
    since = month_start(day_of(supply.now))
    used = max(_most_used(limit, supply.committed(), since, date.max, h) for h in PEAK_PERIODS)
    if used > limit.mw:
        detail = (
            f"Rights that are sold or open to bids would put {_plain(used)} MW on {name}, so it "
            f"cannot be {limit.mw} MW."
        )
        raise Refusal("below_rights_sold", detail, used_mw=str(_plain(used)))
    return limit


def outlook(supply: Supply, auction: Auction, paths: Iterable[str]) -> tuple[ReportedLimit, ...]:
    """Each round's part of every limit that these paths load.

    A round that has opened keeps what it was given. It is not bound by a limit defined later.
    """
    times_of_use = auction.times_of_use
    periods = sorted({part for each in times_of_use for part in periods_of(each)}, reverse=True)
    hours: list[TimeOfUse] = ["all"] if times_of_use == ("all",) else periods
    offered = set(paths)
    return tuple(
        ReportedLimit.of(
            limit, time_of_use=each, round_mw=tuple(_mw_by_round(supply, auction, limit, each))
        )
        for limit in supply.limits
        if any(limit.shares.get(path) for path in offered)
        for each in hours
    )


def _mw_by_round(
    supply: Supply, auction: Auction, limit: SharedLimitDefined, time_of_use: TimeOfUse
) -> Iterator[Decimal]:
    periods, others = periods_of(time_of_use), supply.others(auction)
    left = {h: limit.mw - _most_used(limit, others, auction.start, auction.end, h) for h in periods}
    total_mw = min(left.values())
    for round_, share in zip(auction.rounds, auction.round_shares, strict=True):
        if round_.is_yet_to_open(supply.now):
            mw = max(min(left.values()), Decimal())
            if round_ is not auction.rounds[-1]:
                part = floor(int(max(total_mw, 0) * _STEPS_IN_A_MW) * share)
                mw = min(mw, Decimal(part) / _STEPS_IN_A_MW)
            left = {hours: each - mw for hours, each in left.items()}
        else:
            mw = Decimal() if round_.cancelled else _given(limit, round_, periods[0])
            left = {hours: each - _used(limit, round_, hours) for hours, each in left.items()}
        yield _plain(mw)


def _most_used(
    limit: SharedLimitDefined, auctions: Iterable[Auction], start: date, end: date, hours: TimeOfUse
) -> Decimal:
    groups = concurrent(auctions, start, end)
    near = {each.auction: each for group in groups.values() for each in group}
    used = {name: sum(_used(limit, r, hours) for r in each.rounds) for name, each in near.items()}
    totals = (
        sum(used[each.auction] - _load(limit, each.revoked_on(month), hours) for each in group)
        for month, group in groups.items()
    )
    return max([Decimal(), *map(Decimal, totals)])


def _used(limit: SharedLimitDefined, round_: Round, hours: TimeOfUse) -> Decimal:
    if round_.is_over:
        return _load(limit, round_.sold_or_offered_mw(), hours)
    return _given(limit, round_, hours)


def _given(limit: SharedLimitDefined, round_: Round, hours: TimeOfUse) -> Decimal:
    """A round that was not given this limit, with these shares, could use all that it offers."""
    for given in round_.offered.limits if round_.offered else ():
        is_this_limit = (given.limit, given.shares) == (limit.limit, limit.shares)
        if is_this_limit and given.time_of_use in ("all", hours):
            return given.mw
    return _load(limit, round_.but(results=None).sold_or_offered_mw(), hours)


def _load(limit: SharedLimitDefined, mw: Mapping[str, int], hours: TimeOfUse) -> Decimal:
    loads = (share * mw.get(Product.of(path, hours), 0) for path, share in limit.shares.items())
    return sum(loads, Decimal())


def _plain(figure: Decimal) -> Decimal:
    """Without trailing zeros or an exponent."""
    return Decimal(f"{figure.normalize():zf}")
