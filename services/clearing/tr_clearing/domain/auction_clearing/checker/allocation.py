"""Checks that the published awards, sales, prices and amounts follow from the solution.

A product's purchases in the solution are rounded down to whole MW. Steps above its shadow price
must win in full, steps at it must share the rest by the tie-break, and steps below it must win
nothing. Its sales are rounded up, less the MW that no buyer needs, and go to the lowest asks.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from tr_clearing.domain.auction_clearing.book import seniority
from tr_clearing.domain.auction_clearing.checker.evidence import (
    Evidence,
    Margin,
    ProductEvidence,
    SideEvidence,
    Violation,
    divide,
)
from tr_shared.money import CENT, dollars
from tr_shared.products import Product
from tr_shared.rulebook import TieBreak


class _TiedStep(NamedTuple):
    size: int
    won: int


def check_allocation(evidence: Evidence) -> Iterator[Violation]:
    for name, product in evidence.products.items():
        buying, selling = product.buying, product.selling
        sold_margin = divide(selling.bids, -1, Fraction(selling.ask_at(selling.awarded_mw)))
        if violations := [
            *_check_fill(name, buying, buying.margin, floor(buying.mw), evidence.terms.tie_break),
            *_check_fill(name, selling, sold_margin, selling.awarded_mw, "largest-remainder"),
        ]:
            yield from violations
            return
        yield from _check_price(evidence, name)
        yield from _check_sums(product)
    yield from _check_sales_needed(evidence)


def _check_fill(
    name: str, side: SideEvidence, margin: Margin, total_mw: int, tie_break: TieBreak
) -> Iterator[Violation]:
    """Check that better steps are filled, and that tied steps shared the rest correctly."""
    tied = sorted(margin.tied, key=lambda step: seniority(step[0]))
    sizes = {bid.participant: mw for bid, mw in tied}
    if len(sizes) != len(tied):
        yield Violation("malformed", name, f"A bid on {name} has two steps at the marginal price.")
        return
    marginal = Counter({participant: award.mw for participant, award in side.awards.items()})
    marginal.subtract(margin.better)
    for participant, mw in marginal.items():
        if mw < 0 or mw > sizes.get(participant, 0):
            fault = "less than its steps that beat" if mw < 0 else "more than its steps that reach"
            yield Violation(
                "wrong_award", name, f"{participant} gets {fault} the margin on {name}."
            )
            return
    shares = [_TiedStep(size, marginal[participant]) for participant, size in sizes.items()]
    room = total_mw - margin.better_mw
    if shares and not _TIE_BREAK_CHECKS[tie_break](room, shares):
        detail = f"The last {room} MW on {name} are not shared by the {tie_break} rule."
        yield Violation("wrong_tie_share", name, detail)


def _check_sales_needed(evidence: Evidence) -> Iterator[Violation]:
    """Check that the whole MW fit every limit, and that no further MW could go back to a seller.

    MW go back from the highest asking price down, so a product's turn comes after every higher ask
    has gone back, and before any lower one has.
    """
    products = evidence.products
    rounded_up = {name: ceil(each.selling.mw) for name, each in products.items()}
    sold = {name: each.selling.awarded_mw for name, each in products.items()}
    bought = {name: each.buying.awarded_mw for name, each in products.items()}
    for name in (name for name in products if sold[name] > rounded_up[name]):
        yield Violation("wrong_sale", name, f"More of {name} is resold than the solution needs.")
    if not any(rounded_up.values()):
        return  # Purchases that are only rounded down exceed no limit.
    net = {name: bought[name] - sold[name] for name in products}
    spare = {limit: limit.mw - limit.used(net) for limit in evidence.limits}
    for limit in (each for each in spare if spare[each] < 0):
        yield Violation("limit_exceeded", limit.key.name, f"The whole MW exceed {limit.key}.")
    for name in (name for name in products if sold[name]):
        ask, returned_later = products[name].selling.ask_at(sold[name]), {}
        for other in (each for each in products if sold[each] < rounded_up[each] and each != name):
            lower_asks = products[other].selling.mw_asked(ask, other.order > name.order)
            returned_later[other] = max(min(lower_asks, rounded_up[other]) - sold[other], 0)
        loaded = sorted((each for each in spare if name in each.loads), key=spare.__getitem__)
        if all(
            spare[limit] + sum(limit.loads.get(each, 0) * mw for each, mw in returned_later.items())
            >= limit.loads[name]
            for limit in loaded
        ):
            yield Violation("wrong_sale", name, f"A MW of {name} is resold that no buyer needs.")


def _is_pro_rata(room: int, shares: Sequence[_TiedStep]) -> bool:
    """Whether each step won its proportional share of `room`, rounded down."""
    wanted = sum(share.size for share in shares)
    return all(won * wanted <= size * room < (won + 1) * wanted for size, won in shares)


def _is_largest_remainder(room: int, shares: Sequence[_TiedStep]) -> bool:
    """Whether the shares follow the largest-remainder method.

    All of `room` must be sold. Each step must win its proportional share rounded down, or 1 MW
    more. The steps with the extra MW must be those that rank first: by the fraction lost in
    rounding, then by size, and then by time.
    """
    wanted = sum(share.size for share in shares)
    ranked = []
    for position, (size, won) in enumerate(shares):
        quota, dropped = divmod(size * room, wanted)
        ranked.append((dropped, size, -position, won - quota))
    extras = [extra for *_, extra in sorted(ranked)]
    sells_all = sum(share.won for share in shares) == room
    return sells_all and set(extras) <= {0, 1} and extras == sorted(extras)


def _is_equal_share(room: int, shares: Sequence[_TiedStep]) -> bool:
    """Whether the shares follow the equal-share method.

    All of `room` must be sold. Each step must win at least its equal part and its proportional
    part. A step can win more than that only if every earlier step is filled.
    """
    equal = room // len(shares)
    left = room - sum(min(size, equal) for size, _ in shares)
    unfilled = sum(max(size - equal, 0) for size, _ in shares)
    earlier_is_short = False
    for size, won in shares:
        due = size if size <= equal else equal + floor(Fraction(size - equal, unfilled) * left)
        if won < due or (won > due and earlier_is_short):
            return False
        earlier_is_short |= won < size
    return sum(share.won for share in shares) == room


_TIE_BREAK_CHECKS = {
    "pro-rata": _is_pro_rata,
    "largest-remainder": _is_largest_remainder,
    "equal-share": _is_equal_share,
}


def _check_price(evidence: Evidence, name: Product) -> Iterator[Violation]:
    """Check a product's price.

    - A product has a price if, and only if, some of it is bought or sold.
    - If it loads a full limit, and shares that limit or has offers to sell, the price is its shadow
      price rounded down to the cent, or the reserve price if that is higher.
    - If it loads no full limit and the auction has chosen so, the price is the reserve price.
    - Otherwise the price is the lowest winning bid.

    Steps trade only if they reach the shadow price, so none trades at a price worse than its own.
    """
    product, full = evidence.products[name], evidence.full_limits(name)
    price, reserve, buying = product.result.price, product.offer.reserve_price, product.buying
    has_traded = bool(buying.awarded_mw or product.selling.awarded_mw)
    if price is None or not has_traded:
        if price is not None or has_traded:
            detail = f"{name} must have a price if, and only if, it trades."
            yield Violation("wrong_price", name, detail)
        return
    expected: Decimal | Fraction | None
    if full and (product.selling.bids or max(len(limit.loads) for limit in full) > 1):
        rule = "its shadow price, rounded down to the cent and not below the reserve"
        expected = max(reserve, floor(product.shadow_price * 100) * CENT)
    elif not full and evidence.terms.uncongested_price == "reserve":
        rule, expected = "the reserve price", reserve
    else:
        tied_step_won = buying.awarded_mw > buying.margin.better_mw
        rule = "the lowest winning bid"
        expected = product.shadow_price if tied_step_won else buying.margin.last_better
    if price != expected or price < reserve:
        yield Violation("wrong_price", name, f"{dollars(price)} on {name} is not {rule}.")


def _check_sums(product: ProductEvidence) -> Iterator[Violation]:
    """Check a product's reported MW, and that each trade is of at least 1 MW at its price."""
    name, result = product.offer.path, product.result
    reported = result.offered_mw, result.sold_mw, result.resold_mw
    actual = product.offer.mw, product.buying.awarded_mw, product.selling.awarded_mw
    if reported != actual:
        detail = f"{name} reports {reported} MW offered, bought and resold, but they are {actual}."
        yield Violation("wrong_total", name, detail)
    for participant, award in (*product.buying.awards.items(), *product.selling.awards.items()):
        if award.mw < 1:
            yield Violation("wrong_award", name, f"{participant} has an empty award on {name}.")
        elif award.price != result.price or award.amount != award.price * award.mw:
            detail = f"The amount of {participant} is not the price of {name} times {award.mw} MW."
            yield Violation("wrong_amount", name, detail)
