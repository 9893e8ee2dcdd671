"""Announcing an auction."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Annotated

from pydantic import Field, field_validator

from tr_clearing.domain import auctions, offers
from tr_clearing.domain.calendar import MOST_ROUNDS, Calendar, period
from tr_clearing.domain.quantities import Supply
from tr_shared.auctions import AuctionName
from tr_shared.events.clearing import AuctionAnnounced
from tr_shared.market_time import Day
from tr_shared.models import Body, Megawatts
from tr_shared.money import Amount
from tr_shared.paths import PathName, known_path
from tr_shared.refusal import Invalid, Refusal
from tr_shared.rulebook import Rulebook, Share, TieBreak

MOST_AT_ONCE = 64


class NewAuction(Body):
    auction: AuctionName
    opens: tuple[Day, ...] = Field(max_length=MOST_ROUNDS, examples=[["2025-08-12"]])
    """The day on which each round's window opens."""
    offers: dict[PathName, Megawatts | None] | None = Field(
        default=None, min_length=1, examples=[{"ON-NY": 100}]
    )
    """The paths to offer. MW override the quantity by rule, over all rounds; null leaves it.
    Without this, every path whose capability is recorded is offered at its quantity by rule."""
    reserve_prices: dict[PathName, Annotated[Amount, Field(gt=0)]] = Field(
        default={}, examples=[{}]
    )
    coupling: bool = True
    tie_break: TieBreak | None = None
    round_shares: tuple[Share, ...] | None = Field(
        default=None, max_length=MOST_ROUNDS, examples=[None]
    )
    """One for each round, adding up to 1. The last round also gets what others left unsold."""

    @field_validator("offers", "reserve_prices", mode="before")
    @classmethod
    def _no_path_twice(cls, by_path: object) -> object:
        """Paths are read in any case, so one spelling could otherwise silently replace another."""
        if isinstance(by_path, dict) and len({str(key).upper() for key in by_path}) < len(by_path):
            raise ValueError("a path cannot be given twice")
        return by_path


class NewAuctions(Body):
    auctions: tuple[NewAuction, ...] = Field(min_length=1, max_length=MOST_AT_ONCE)


def announce(supply: Supply, wanted: NewAuction) -> AuctionAnnounced:
    name, calendar = wanted.auction, Calendar.of(supply.market)
    windows = calendar.windows(name, wanted.opens)
    if any(each.auction == name for each in supply.auctions):
        raise Refusal("already_announced", f"{name} has been announced already.")
    if windows[0].opens_at <= supply.now:
        detail = f"{name} would open on {wanted.opens[0]}, and it is {supply.now:%Y-%m-%d %H:%M}."
        raise Refusal("opens_in_the_past", detail, now=supply.now)
    _check_paths(supply, wanted)
    start, end = period(name)
    rulebook = calendar.rulebook(wanted.opens[0])
    event = AuctionAnnounced.of(
        wanted,
        start=start,
        end=end,
        rounds=windows,
        rulebook=rulebook,
        report_on=calendar.report_on(wanted.opens[0]),
        round_shares=_shares(wanted, rulebook),
    )
    auction = auctions.announced(event)
    for path, mw in (wanted.offers or {}).items():
        offers.check_override(supply, auction, path, mw)
    return event


def default_shares(count: int, rulebook: Rulebook) -> list[Fraction]:
    """More than two rounds rise evenly, to the least last share that the rule allows."""
    if count <= 2:
        first = Fraction(rulebook.first_round_share)
        return [first, 1 - first] if count == 2 else [Fraction(1)]
    rise = max(rulebook.last_to_first_round_ratio - 1, 1)
    weights = [count - 1 + index * rise for index in range(count)]
    return [Fraction(weight, sum(weights)) for weight in weights]


def shares_fault(shares: Sequence[Fraction], rulebook: Rulebook) -> str | None:
    ratio = rulebook.last_to_first_round_ratio
    if sum(shares) != 1:
        return "add up to 1"
    if any(later <= earlier for earlier, later in pairwise(shares)):
        return "rise from each round to the next"
    if len(shares) > 1 and shares[-1] < ratio * shares[0]:
        return f"end at least {ratio} times as high as they start"
    return None


def _shares(wanted: NewAuction, rulebook: Rulebook) -> tuple[Fraction, ...]:
    count = len(wanted.opens)
    if wanted.round_shares is None:
        return tuple(default_shares(count, rulebook))
    shares = tuple(map(Fraction, wanted.round_shares))
    fault = shares_fault(shares, rulebook) if len(shares) == count else "be one for each round"
    if fault:
        given = ", ".join(map(str, wanted.round_shares)) or "none"
        raise Invalid("bad_round_shares", f"Shares must {fault}. {wanted.auction} has {given}.")
    return shares


def _check_paths(supply: Supply, wanted: NewAuction) -> None:
    for path in (*(wanted.offers or ()), *wanted.reserve_prices):
        known_path(path, supply.market.zones)
    on_offer = wanted.offers or supply.paths
    if not on_offer:
        detail = f"{wanted.auction} has nothing to offer. Give offers, or define a path first."
        raise Refusal("nothing_to_offer", detail)
    if idle := sorted(wanted.reserve_prices.keys() - on_offer.keys()):
        detail = f"{wanted.auction} has a reserve price for {', '.join(idle)}, but no offer."
        raise Invalid("path_not_offered", detail)
