"""Checks that, of equally good solutions and shadow prices, the certificate has the right ones."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from tr_clearing.domain.auction_clearing.checker.directions import Directions
from tr_clearing.domain.auction_clearing.checker.evidence import (
    Evidence,
    ProductEvidence,
    Violation,
)
from tr_clearing.domain.auction_clearing.limits import Limit
from tr_shared.products import Product


def check_choice_of_optimum(evidence: Evidence) -> Iterator[Violation]:
    yield from _check_tied_levels(evidence)
    yield from _check_shadow_prices(evidence)


def _check_tied_levels(evidence: Evidence) -> Iterator[Violation]:
    """Check that no tied level could have more, except by taking from one that has no more value.

    Other solutions of the same worth differ only in the levels at exactly their product's shadow
    price, and keep full every limit that has a shadow price.
    """
    levels = {
        (name, side.sign): side
        for name, product in evidence.products.items()
        for side in (product.buying, product.selling)
        if side.margin.tied
    }
    quantities: dict[Hashable, Mapping[Any, Fraction | int]] = {at: {at: 1} for at in levels}
    for limit in evidence.binding:
        quantities[limit] = {
            (name, sign): sign * limit.loads[name] for name, sign in levels if name in limit.loads
        }
    directions = Directions(quantities)
    for limit, price in evidence.binding.items():
        if price:
            directions.hold(limit)
        else:
            directions.allow_only(limit, -1)
    by_value: dict[Fraction, list[tuple[Product, int]]] = defaultdict(list)
    for level, side in levels.items():
        by_value[side.shadow_price * side.tied_accepted].append(level)
        if side.tied_accepted == side.margin.tied_mw:
            directions.allow_only(level, -1)
    for _, equal in sorted(by_value.items()):
        for level in equal:
            directions.allow_only(level, 1)
        for level in equal:
            if directions.can_move(level, 1):
                detail = (
                    f"The steps tied on {level[0]} get {levels[level].tied_accepted} MW, though a "
                    "split nearer to equal dollar value is possible."
                )
                yield Violation("wrong_coupled_tie", level[0], detail)
                return
            directions.hold(level)


def _check_shadow_prices(evidence: Evidence) -> Iterator[Violation]:
    """Check that buyers could pay no more, and then that no product's shadow price could be higher.

    A product whose shadow price could rise for ever must have its lowest instead.
    """
    loads = {name: evidence.full_limits(name) for name in _linked_to_trade(evidence)}
    directions = _fitting_directions(evidence, loads)
    capped = {name for name in loads if _has_a_ceiling(evidence.products[name])}
    if directions.can_move("paid", 1):
        detail = "Shadow prices at which buyers pay more would fit the solution."
        yield Violation("wrong_shadow_price", None, detail)
        return
    directions.hold("paid")
    for name, limits in loads.items():
        has_highest = not any(capped.isdisjoint(limit.loads) for limit in limits)
        if directions.can_move(name, 1 if has_highest else -1):
            end = "highest" if has_highest else "lowest"
            detail = f"The shadow price of {name} is not the {end} that fits the solution."
            yield Violation("wrong_shadow_price", name, detail)
            return
        directions.hold(name)
        capped.add(name)


def _fitting_directions(
    evidence: Evidence, loads: Mapping[Product, Mapping[Limit, Fraction]]
) -> Directions:
    """How the shadow prices can move and still fit. The quantity `paid` is what buyers pay."""
    paid: dict[Limit, Fraction] = defaultdict(Fraction)
    for name, limits in loads.items():
        for limit, load in limits.items():
            paid[limit] += load * evidence.products[name].buying.mw
    own = {limit: {limit: 1} for limit in evidence.binding}
    directions = Directions(dict([*loads.items(), *own.items(), ("paid", paid)]))
    for limit, price in evidence.binding.items():
        if not price:
            directions.allow_only(limit, 1)
    for name in loads:
        for side in (evidence.products[name].buying, evidence.products[name].selling):
            if side.tied_accepted > 0:
                directions.allow_only(name, -side.sign)
            if side.tied_accepted < side.margin.tied_mw:
                directions.allow_only(name, side.sign)
    return directions


def _has_a_ceiling(product: ProductEvidence) -> bool:
    """An accepted bid caps a product's shadow price, and so does an offer that is not sold."""
    offered = sum(step.mw for bid in product.selling.bids for step in bid.sell_steps)
    return product.buying.mw > 0 or product.selling.mw < offered


def _linked_to_trade(evidence: Evidence) -> list[Product]:
    """The products that trade, or that full limits link to those. No other affects any price."""
    linked = {name for name, each in evidence.products.items() if each.buying.mw or each.selling.mw}
    while reached := {
        name
        for limit in evidence.binding
        if not linked.isdisjoint(limit.loads)
        for name in limit.loads.keys() - linked
    }:
        linked |= reached
    return [name for name in evidence.products if name in linked]
