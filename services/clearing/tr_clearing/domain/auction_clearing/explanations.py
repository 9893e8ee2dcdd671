"""Why each of a participant's steps won, lost or was cut, and what set each price.

An explanation must not reveal other participants' bids. Every figure in it is public, or is the
participant's own. It can name a kind of cause, such as a tie, but it never says who else bid, how
many did, or what MW and prices they bid.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Literal

from tr_clearing.domain.auction_clearing.book import BidLike, Stack, StepLike, stack_bids
from tr_clearing.domain.auction_clearing.limits import Limit, limits_of
from tr_clearing.domain.auction_clearing.outcome import Clearing
from tr_shared.events.certificates import PathResult, PathSolution, RoundTerms
from tr_shared.models import Model
from tr_shared.money import Money, dollars
from tr_shared.rulebook import TieBreak

StepCode = Literal[
    "won", "below_price", "nothing_offered", "offer_limit", "coupling_limit", "tie", "rounding"
]
PriceCode = Literal[
    "lowest_winning_bid", "marginal_bid", "coupled_path", "reserve_price", "nothing_sold"
]

_TIE_BREAK_WORDS: dict[TieBreak, str] = {
    "pro-rata": "in proportion to MW, each share rounded down",
    "largest-remainder": "in proportion to MW, with spare MW going to the largest remainders",
    "equal-share": "equally, then in proportion to unfilled MW, then by time",
}


class StepExplanation(Model):
    """What one step of a bid won, and why."""

    price: Money
    mw: int
    awarded_mw: int
    code: StepCode
    detail: str
    """The cause that `code` names, in words."""


class Explanation(Model):
    """One participant's result on one path."""

    path: str
    awarded_mw: int
    price: Money | None
    """The path's clearing price. Null if nothing was sold."""
    price_code: PriceCode
    price_detail: str
    """What set the price, in words."""
    coupling_limit: str | None
    """The path whose coupling limit kept this path's sales below its offered MW, if any."""
    steps: tuple[StepExplanation, ...]
    """Highest price first."""


@dataclass(frozen=True)
class _ClearedPath:
    stack: Stack
    solution: PathSolution
    result: PathResult
    coupling: Limit | None
    """A binding coupling limit that this path's sales count towards, if there is one."""
    tie_break: TieBreak

    @property
    def restricting_coupling(self) -> Limit | None:
        """The binding coupling limit, but only if the solution is below the path's offered MW."""
        return self.coupling if self.solution.mw < self.result.offered_mw else None


def explain(
    terms: RoundTerms, bids: Sequence[BidLike], clearing: Clearing, participant: str
) -> list[Explanation]:
    """One explanation for each path that the participant bid on. `bids` is the whole book."""
    own = [bid for bid in bids if bid.participant == participant]
    return _explain_bids(own, terms, bids, clearing).get(participant, [])


def explain_all(
    terms: RoundTerms, bids: Sequence[BidLike], clearing: Clearing
) -> dict[str, list[Explanation]]:
    """The explanations of every bidder, by participant. The book is stacked only once."""
    return _explain_bids(bids, terms, bids, clearing)


def _explain_bids(
    wanted: Sequence[BidLike], terms: RoundTerms, book: Sequence[BidLike], clearing: Clearing
) -> dict[str, list[Explanation]]:
    names = {bid.path for bid in wanted}
    stacks = stack_bids(terms, (bid for bid in book if bid.path in names))
    results = {result.path: result for result in clearing.results}
    binding = {limit.path for limit in clearing.certificate.binding if limit.kind == "coupling"}
    couplings = [
        limit for limit in limits_of(terms) if limit.kind == "coupling" and limit.path in binding
    ]
    # If both of a pair's coupling limits bind, each path's explanation names its own limit.
    coupling_of = {limit.partner: limit for limit in couplings} | {
        limit.path: limit for limit in couplings
    }
    paths = {
        name: _ClearedPath(
            stacks[name], solution, results[name], coupling_of.get(name), terms.tie_break
        )
        for solution in clearing.certificate.solution
        if (name := solution.path) in names
    }
    explanations: dict[str, list[Explanation]] = {}
    for bid in sorted(wanted, key=lambda bid: (bid.participant, bid.path)):
        awards = clearing.awards.get(bid.participant, ())
        won_mw = sum(award.mw for award in awards if award.path == bid.path)
        explanation = _explain_bid(bid, won_mw, paths[bid.path])
        explanations.setdefault(bid.participant, []).append(explanation)
    return explanations


def _explain_bid(bid: BidLike, won_mw: int, path: _ClearedPath) -> Explanation:
    """Explain one bid. The MW that it won are credited to its highest steps first."""
    steps = []
    left = won_mw
    for step in sorted(bid.steps, key=lambda step: step.price, reverse=True):
        awarded = min(step.mw, left)
        left -= awarded
        code, detail = _step_cause(step, awarded, path)
        steps.append(
            StepExplanation(
                price=step.price, mw=step.mw, awarded_mw=awarded, code=code, detail=detail
            )
        )
    price_code, price_detail = _price_cause(path)
    return Explanation(
        path=bid.path,
        awarded_mw=won_mw,
        price=path.result.price,
        price_code=price_code,
        price_detail=price_detail,
        coupling_limit=path.restricting_coupling.path if path.restricting_coupling else None,
        steps=tuple(steps),
    )


def _step_cause(step: StepLike, awarded: int, path: _ClearedPath) -> tuple[StepCode, str]:
    """Why a step was awarded the MW that it was. The first cause that applies is given.

    - `won`: the step was awarded in full.
    - `nothing_offered`: the round offered 0 MW on the path.
    - `below_price`: higher bids took all the MW, and the step is below the clearing price.
    - `tie`: the step shared the last MW with other steps at its price.
    - `rounding`: some MW were left for the step's price, but rounding down to whole MW took all of
      its share, or kept an untied step from being filled.
    - `coupling_limit` or `offer_limit`: that limit was reached before the step was filled.
    """
    price, offered = path.result.price, path.result.offered_mw
    if price is not None and awarded == step.mw:
        return "won", f"Won in full, at the clearing price of {dollars(price)}."
    if offered == 0:
        return "nothing_offered", "Lost: the round offered 0 MW on this path."

    outcome = f"Cut to {awarded} of {step.mw} MW" if awarded else "Lost"
    code: StepCode = "coupling_limit" if path.restricting_coupling else "offer_limit"
    reached = (
        f"{_in_words(path.restricting_coupling)} was reached"
        if path.restricting_coupling
        else f"the {offered} MW offered ran out"
    )
    room, is_tied = _room_at(step.price, path)
    if not room:
        if price is not None and step.price < price:
            return "below_price", f"Lost: below the clearing price of {dollars(price)}; {reached}."
    elif is_tied and (awarded or (room >= 1 and path.tie_break != "pro-rata")):
        shared = f"Steps tied at this price shared what was left {_TIE_BREAK_WORDS[path.tie_break]}"
        return "tie", f"{outcome}: {reached}. {shared}."
    elif not awarded or (not is_tied and ceil(room) == step.mw):
        return "rounding", f"{outcome}: {reached}, and its share was rounded down to whole MW."
    return code, f"{outcome}: {reached}."


def _room_at(price: Decimal, path: _ClearedPath) -> tuple[Fraction, bool]:
    """The MW that higher bids left for this price, unrounded, and whether steps are tied at it."""
    if (cents := int(price * 100)) not in path.stack.cents:
        return Fraction(), False
    level = path.stack.cents.index(cents)
    room = max(path.solution.mw - path.stack.edges[level], Fraction())
    return room, len(path.stack.steps[level]) > 1


def _price_cause(path: _ClearedPath) -> tuple[PriceCode, str]:
    """What set a path's price. The first cause that applies is given.

    - `nothing_sold`: the path has no price.
    - `lowest_winning_bid`: no coupling limit binds.
    - `marginal_bid`: the path's shadow price is its own last accepted bid.
    - `reserve_price`: the path's shadow price is below the reserve price.
    - `coupled_path`: a bid on the other path of the pair set the shadow price.
    """
    if path.result.price is None:
        return "nothing_sold", "Nothing was sold on this path, so it has no price."
    price = dollars(path.result.price)
    if path.coupling is None:
        return "lowest_winning_bid", f"{price} is the lowest bid that was awarded at least 1 MW."
    binds = f"{_in_words(path.coupling)} was reached"
    shadow_cents = path.solution.shadow_price * 100
    if shadow_cents == path.stack.cents[path.stack.last_level(path.solution.mw)]:
        return "marginal_bid", f"{price} is the last bid accepted on this path when {binds}."
    if floor(shadow_cents) < path.stack.offer.reserve_price * 100:
        return "reserve_price", f"{price} is the reserve: {binds}, and valued this path at less."
    other = next(name for name in path.coupling.loads if name != path.result.path)
    return "coupled_path", (
        f"{price} is what 1 MW on this path displaces on {other}, rounded down to the cent, "
        f"because {binds}."
    )


def _in_words(limit: Limit) -> str:
    flows = " plus ".join(f"{float(load * 100):g}% of {path}" for path, load in limit.loads.items())
    return f"{limit} ({flows} within {limit.mw} MW)"
