"""Checks that a certificate's solution fits the limits, and that no other is worth more."""

from collections.abc import Iterator

from tr_clearing.domain.auction_clearing.checker.evidence import Evidence, Violation


def check_feasible(evidence: Evidence) -> Iterator[Violation]:
    """Check that the solution fits the limits, and that the certificate lists those that bind.

    No product may trade less than 0 MW, and no limit may be exceeded. A limit must be listed as
    binding if, and only if, the solution meets it exactly.
    """
    net = {name: each.buying.mw - each.selling.mw for name, each in evidence.products.items()}
    for name, product in evidence.products.items():
        if (mw := min(product.buying.mw, product.selling.mw)) < 0:
            yield Violation("limit_exceeded", name, f"The solution sells {mw} MW on {name}.")
    for limit in evidence.limits:
        used, listed = limit.used(net), limit in evidence.binding
        if used > limit.mw or listed != (used == limit.mw):
            usage = f"The solution puts {used} MW on {limit.key} of {limit.mw} MW"
            claim = "lists it" if listed else "does not list it"
            if used > limit.mw:
                yield Violation("limit_exceeded", limit.key.name, f"{usage}.")
            else:
                yield Violation(
                    "wrong_binding_limits", limit.key.name, f"{usage}, but {claim} as binding."
                )


def check_optimal(evidence: Evidence) -> Iterator[Violation]:
    """Check that the shadow prices prove that no feasible solution is worth more.

    These are the conditions of complementary slackness:

    - No limit has a shadow price below zero.
    - A product's shadow price is the sum of each binding limit's shadow price times the product's
      load on that limit.
    - Every step at a better price than that is accepted in full, and none at a worse price is.
    """
    for limit, price in evidence.binding.items():
        if price < 0:
            detail = f"The shadow price of {limit.key} is below zero."
            yield Violation("wrong_shadow_price", limit.key.name, detail)
    for name, product in evidence.products.items():
        price, loads = product.shadow_price, evidence.full_limits(name)
        implied = sum(load * evidence.binding[limit] for limit, load in loads.items())
        if price != implied:
            detail = f"{name} has a shadow price of {price}, but its limits give {implied}."
            yield Violation("wrong_shadow_price", name, detail)
            continue
        for side, steps in ((product.buying, "bids"), (product.selling, "offers to sell")):
            if not 0 <= side.tied_accepted <= side.margin.tied_mw:
                yield Violation(
                    "not_optimal",
                    name,
                    f"The solution accepts {side.mw} MW of {steps} on {name}, but "
                    f"{side.margin.better_mw} MW beat its shadow price of {price}, and "
                    f"{side.margin.tied_mw} MW are at it.",
                )
