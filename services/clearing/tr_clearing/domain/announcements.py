"""Whether an auction can be announced, and how its quantities are shared among its rounds.

The operator names the auction and the day on which each round opens. The calendar works out the
other dates.
"""

from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator, Field, field_validator

from tr_clearing.domain import auctions, offers
from tr_clearing.domain.calendar import MOST_ROUNDS, Calendar, period
from tr_clearing.domain.quantities import Supply
from tr_shared.auctions import AuctionName
from tr_shared.events.certificates import UncongestedPrice
from tr_shared.events.clearing import AuctionAnnounced
from tr_shared.market_time import Day
from tr_shared.models import Body, Megawatts, omitted_if
from tr_shared.money import Amount
from tr_shared.paths import PathName, known_path, no_path_twice
from tr_shared.products import TIMES_OF_USE, TimeOfUse
from tr_shared.refusal import Invalid, Refusal
from tr_shared.rulebook import Rulebook, Share, TieBreak

MOST_AT_ONCE = 64

ReservePrices = dict[PathName, Annotated[Amount, Field(gt=0)]]


def _in_order(given: tuple[TimeOfUse, ...]) -> tuple[TimeOfUse, ...]:
    if len(set(given)) < len(given):
        raise ValueError("a time of use cannot be given twice")
    return tuple(each for each in TIMES_OF_USE if each in given)


TimesOfUse = Annotated[
    tuple[TimeOfUse, ...],
    Field(min_length=1, max_length=len(TIMES_OF_USE)),
    AfterValidator(_in_order),
]


class NewAuction(Body):
    auction: AuctionName
    opens: tuple[Day, ...] = Field(max_length=MOST_ROUNDS, examples=[["2025-08-12"]])
    """The day on which each round's window opens."""
    offers: dict[PathName, Megawatts | None] | None = Field(
        default=None, min_length=1, examples=[{"ON-NY": 100}]
    )
    """The paths to offer. A number of MW overrides the quantity that the rules give, and covers all
    rounds together. Null offers the path at the quantity that the rules give.

    If this field is left out, the auction offers every path whose capability is recorded.
    """
    reserve_prices: ReservePrices = Field(default={}, examples=[{}])
    """The lowest price per MW that can be bid, by path. Other paths use the rulebook's."""
    coupling: bool = True
    """Whether sales on the Michigan and New York paths limit each other."""
    tie_break: TieBreak | None = None
    """How bid steps tied at the margin share the last MW. Null uses the rulebook's method."""
    round_shares: tuple[Share, ...] | None = Field(
        default=None, max_length=MOST_ROUNDS, examples=[None]
    )
    """Each round's share of the auction's quantities. The shares must add up to 1.

    The last round also offers what earlier rounds left unsold. Null uses the default shares.
    """
    times_of_use: TimesOfUse = omitted_if(("all",))
    """The products to sell on each path."""
    resale: bool = omitted_if(False)
    """Whether holders can offer for sale the rights that they hold for the whole period."""
    uncongested_price: UncongestedPrice = omitted_if("lowest-bid")
    """What a product costs if it loads no full limit: its lowest winning bid, or the reserve."""

    _no_path_twice = field_validator("offers", "reserve_prices", mode="before")(no_path_twice)


class NewAuctions(Body):
    auctions: tuple[NewAuction, ...] = Field(min_length=1, max_length=MOST_AT_ONCE)


def announce(supply: Supply, wanted: NewAuction) -> AuctionAnnounced:
    """Announce an auction, or refuse it.

    - The calendar must allow the opening days.
    - An auction can be announced again only if all its rounds were cancelled. The new rounds take
      the next numbers, so that a receipt from a cancelled round never names a new one.
    - The first window must open in the future.
    - An override must fit within the path's seasonal ATC, together with the MW that other auctions
      have sold or have on offer.

    The announcement records the rulebook in force on the day that the first window opens.
    """
    name, calendar = wanted.auction, Calendar.of(supply.market)
    before = next((each for each in supply.auctions if each.auction == name), None)
    windows = calendar.windows(name, wanted.opens, auctions.numbers_used(before))
    if before and not before.is_cancelled:
        detail = f"{name} has been announced already. Correct its terms, or cancel it first."
        raise Refusal("already_announced", detail)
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
        round_shares=shares(name, len(windows), wanted.round_shares, rulebook),
    )
    auction = auctions.announced(before, event)
    for path, mw in (wanted.offers or {}).items():
        offers.check_override(supply, auction, path, mw)
    return event


def default_shares(count: int, rulebook: Rulebook) -> list[Fraction]:
    """Each round's share of the quantities, when the operator gives no shares.

    A single round offers everything. Of two rounds, the first offers `first_round_share` (25%) and
    the second offers the rest.

    With more rounds, the shares rise in equal steps. The last share is `last_to_first_round_ratio`
    (3) times the first, or twice the first if that setting is 1. Three rounds therefore offer 1/6,
    1/3 and 1/2.
    """
    if count <= 2:
        first = Fraction(rulebook.first_round_share)
        return [first, 1 - first] if count == 2 else [Fraction(1)]
    rise = max(rulebook.last_to_first_round_ratio - 1, 1)
    weights = [count - 1 + index * rise for index in range(count)]
    return [Fraction(weight, sum(weights)) for weight in weights]


def broken_share_rule(shares: Sequence[Fraction], rulebook: Rulebook) -> str | None:
    """The first rule that the rounds' shares break, or None if they break none.

    The text completes the sentence "Shares must ...".
    """
    ratio = rulebook.last_to_first_round_ratio
    if sum(shares) != 1:
        return "add up to 1"
    if any(later <= earlier for earlier, later in pairwise(shares)):
        return "rise from each round to the next"
    if len(shares) > 1 and shares[-1] < ratio * shares[0]:
        return f"end at least {ratio} times as high as they start"
    return None


def shares(
    auction: str, count: int, given: Sequence[Decimal] | None, rulebook: Rulebook
) -> tuple[Fraction, ...]:
    """The operator's shares, which must be one for each round, or else the default shares."""
    if given is None:
        return tuple(default_shares(count, rulebook))
    exact = tuple(map(Fraction, given))
    rule = broken_share_rule(exact, rulebook) if len(exact) == count else "be one for each round"
    if rule:
        listed = ", ".join(map(str, given)) or "none"
        raise Invalid("bad_round_shares", f"Shares must {rule}. {auction} has {listed}.")
    return exact


def check_reserves(
    supply: Supply, auction: str, reserved: Collection[str], on_offer: Collection[str]
) -> None:
    """An auction can set reserve prices only on the paths that it offers."""
    for path in reserved:
        known_path(path, supply.market.zones)
    if not_offered := sorted(set(reserved) - set(on_offer)):
        detail = f"{auction} has a reserve price for {', '.join(not_offered)}, but no offer."
        raise Invalid("path_not_offered", detail)


def _check_paths(supply: Supply, wanted: NewAuction) -> None:
    """An auction must offer at least one path."""
    for path in (*(wanted.offers or ()), *wanted.reserve_prices):
        known_path(path, supply.market.zones)
    on_offer = wanted.offers or supply.paths
    if not on_offer:
        detail = f"{wanted.auction} has nothing to offer. Give offers, or define a path first."
        raise Refusal("nothing_to_offer", detail)
    check_reserves(supply, wanted.auction, wanted.reserve_prices, on_offer)
