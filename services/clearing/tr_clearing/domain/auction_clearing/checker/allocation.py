"""Checks that the published awards, prices and amounts follow from the solution.

A path's MW in the solution are rounded down to whole MW. The margin is the highest price at which
the bids no longer all fit in those MW. Steps above the margin must win in full, steps at the margin
must share the rest by the tie-break, and steps below it must win nothing.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor
from operator import itemgetter
from typing import NamedTuple

from tr_clearing.domain.auction_clearing.book import seniority
from tr_clearing.domain.auction_clearing.checker.evidence import (
    Contender,
    Evidence,
    PathEvidence,
    Violation,
)
from tr_shared.money import CENT, dollars
from tr_shared.rulebook import TieBreak


class _TiedStep(NamedTuple):
    size: int
    won: int


def check_allocation(evidence: Evidence) -> Iterator[Violation]:
    coupled = {name for limit in evidence.binding_couplings() for name in limit.loads}
    for name, path in evidence.paths.items():
        above_margin, tied = _split_at_margin(path)
        marginal_awards = Counter({winner: award.mw for winner, award in path.awards.items()})
        for _, mw, bid in above_margin:
            marginal_awards[bid.participant] -= mw
        room = floor(path.mw) - sum([step.mw for step in above_margin])
        if violations := list(_check_fill(name, marginal_awards, tied, room, evidence.tie_break)):
            yield from violations
            continue
        winning = above_margin + [step for step in tied if marginal_awards[step.bid.participant]]
        yield from _check_price(path, winning[-1].price if winning else None, name in coupled)
        yield from _check_sums(path)


def _split_at_margin(path: PathEvidence) -> tuple[list[Contender], list[Contender]]:
    """The steps above the margin, highest first, and the steps at the margin, earliest first."""
    steps = sorted(path.contenders, key=itemgetter(0), reverse=True)
    left = floor(path.mw)
    for margin, mw, _ in steps:
        left -= mw
        if left < 0:
            tied = [step for step in steps if step.price == margin]
            tied.sort(key=lambda step: seniority(step.bid))
            return [step for step in steps if step.price > margin], tied
    return steps, []


def _check_fill(
    path: str,
    marginal_awards: Counter[str],
    tied: Sequence[Contender],
    room: int,
    tie_break: TieBreak,
) -> Iterator[Violation]:
    """Check that steps above the margin won in full, and that tied steps shared `room` correctly.

    `marginal_awards` is each participant's award, less the MW that it bid above the margin.
    """
    sizes = {step.bid.participant: step.mw for step in tied}
    if len(sizes) != len(tied):
        yield Violation("malformed", path, f"A bid on {path} has two steps at the marginal price.")
        return
    for participant, mw in marginal_awards.items():
        if mw < 0 or mw > sizes.get(participant, 0):
            fault = "less than it bid above" if mw < 0 else "more than it bid at or above"
            detail = f"{participant} is awarded {fault} the margin on {path}."
            yield Violation("wrong_award", path, detail)
            return
    shares = [_TiedStep(size, marginal_awards[participant]) for participant, size in sizes.items()]
    if shares and not _TIE_BREAK_CHECKS[tie_break](room, shares):
        detail = f"The last {room} MW on {path} are not shared by the {tie_break} rule."
        yield Violation("wrong_tie_share", path, detail)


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


def _check_price(
    path: PathEvidence, lowest_winning: Decimal | None, coupling_binds: bool
) -> Iterator[Violation]:
    """Check a path's price.

    - A path has a price if, and only if, it sells.
    - The price is never above a winning bid, and never below the reserve price.
    - If no coupling limit binds, the price is the lowest winning bid.
    - If a coupling limit binds, the price is the shadow price rounded down to the cent, or the
      reserve price if that is higher.
    """
    name, price, reserve = path.offer.path, path.result.price, path.offer.reserve_price
    if price is None or lowest_winning is None:
        if price != lowest_winning:
            yield Violation(
                "wrong_price", name, f"{name} must have a price if, and only if, it sells."
            )
        return
    if price > lowest_winning:
        fault = f"is above a winning bid of {dollars(lowest_winning)}"
    elif price < reserve:
        fault = f"is below the reserve of {dollars(reserve)}"
    elif not coupling_binds and price != lowest_winning:
        fault = f"is not the lowest winning bid, {dollars(lowest_winning)}"
    elif coupling_binds and price != max(reserve, floor(path.shadow_price * 100) * CENT):
        fault = f"is not the shadow price of {path.shadow_price}, rounded down to the cent"
    else:
        return
    yield Violation("wrong_price", name, f"The price of {dollars(price)} on {name} {fault}.")


def _check_sums(path: PathEvidence) -> Iterator[Violation]:
    """Check the path's reported MW, and that each award is at least 1 MW at the path's price."""
    name, result = path.offer.path, path.result
    awarded = sum(award.mw for award in path.awards.values())
    if (result.sold_mw, result.offered_mw) != (awarded, path.offer.mw):
        yield Violation(
            "wrong_total",
            name,
            f"{name} reports {result.sold_mw} of {result.offered_mw} MW sold, "
            f"but {awarded} of {path.offer.mw} MW were awarded.",
        )
    for participant, award in path.awards.items():
        if award.mw < 1:
            yield Violation("wrong_award", name, f"{participant} has an empty award on {name}.")
        elif award.price != result.price or award.amount != award.price * award.mw:
            detail = f"{participant} is not charged the price of {name} times its {award.mw} MW."
            yield Violation("wrong_amount", name, detail)
