"""Checks that a certificate's solution is feasible, is optimal, and is the one the rules choose.

A limit binds when the solution meets it exactly. A path's load on a limit is how much of the limit
each MW sold on the path uses, and its flow is that load times its MW.
"""

from collections.abc import Iterator
from itertools import permutations

from tr_clearing.domain.auction_clearing.checker.evidence import Evidence, Violation


def check_feasible(evidence: Evidence) -> Iterator[Violation]:
    """Check that the solution fits the limits, and that the certificate lists those that bind.

    No path may sell less than 0 MW, and no limit may be exceeded. A limit must be listed as binding
    if, and only if, the solution meets it exactly.
    """
    for name, path in evidence.paths.items():
        if path.mw < 0:
            yield Violation("limit_exceeded", name, f"The solution sells {path.mw} MW on {name}.")
    for limit in evidence.limits:
        used = limit.used(evidence.sold)
        usage = f"The solution puts {used} MW on {limit} of {limit.mw} MW"
        listed = (limit.kind, limit.path) in evidence.binding
        if used > limit.mw:
            yield Violation("limit_exceeded", limit.path, f"{usage}.")
        elif listed != (used == limit.mw):
            claim = "lists it" if listed else "does not list it"
            yield Violation("wrong_binding_limits", limit.path, f"{usage}, but {claim} as binding.")


def check_optimal(evidence: Evidence) -> Iterator[Violation]:
    """Check that the shadow prices prove that no feasible solution is worth more.

    These are the conditions of complementary slackness:

    - No limit has a shadow price below zero.
    - A path's shadow price is the sum of each binding limit's shadow price times the path's load on
      that limit.
    - A path sells all the MW bid above its shadow price, and none of the MW bid below it.
    """
    for (kind, name), price in evidence.binding.items():
        if price < 0:
            detail = f"The shadow price of the {name} {kind} limit is below zero."
            yield Violation("wrong_shadow_price", name, detail)
    for name, path in evidence.paths.items():
        implied = sum(
            limit.loads[name] * evidence.binding.get((limit.kind, limit.path), 0)
            for limit in evidence.limits
            if name in limit.loads
        )
        if path.shadow_price != implied:
            yield Violation(
                "wrong_shadow_price",
                name,
                f"{name} has a shadow price of {path.shadow_price}, but its limits give {implied}.",
            )
        elif not path.mw_above <= path.mw <= path.mw_above + path.mw_at:
            yield Violation(
                "not_optimal",
                name,
                f"The solution sells {path.mw} MW on {name}, but {path.mw_above} MW are bid above "
                f"its shadow price of {path.shadow_price} and {path.mw_at} MW at it.",
            )


def check_choice_of_optimum(evidence: Evidence) -> Iterator[Violation]:
    """Check the two rules that choose among equally good solutions and shadow prices."""
    yield from _check_coupled_ties(evidence)
    yield from _check_highest_shadow_prices(evidence)


def _check_coupled_ties(evidence: Evidence) -> Iterator[Violation]:
    """Check that steps tied across a coupled pair get flows that are as equal as possible.

    Steps on the two paths are tied if they pay the same per MW of flow on a binding coupling limit.
    The tied steps of one path may have less flow than the other's only if that path can sell no
    more of them.
    """
    for limit in evidence.binding_couplings():
        for taker_name, giver_name in permutations(limit.loads):
            taker, giver = evidence.paths[taker_name], evidence.paths[giver_name]
            taker_load, giver_load = limit.loads[taker_name], limit.loads[giver_name]
            tied = taker.shadow_price / taker_load == giver.shadow_price / giver_load
            has_room = taker.mw < min(taker.offer.mw, taker.mw_above + taker.mw_at)
            taken, given = taker.mw - taker.mw_above, giver.mw - giver.mw_above
            if tied and has_room and taken * taker_load < given * giver_load:
                yield Violation(
                    "wrong_coupled_tie",
                    taker_name,
                    f"Steps tied for {limit} get {taken} MW on {taker_name} and {given} MW on "
                    f"{giver_name}, though a split nearer to equal flow is possible.",
                )


def _check_highest_shadow_prices(evidence: Evidence) -> Iterator[Violation]:
    """Check that each binding limit has the highest shadow price that fits the solution.

    An offer limit's shadow price is highest when its path accepts a bid at exactly the path's
    shadow price, because any rise would shut that bid out.

    A coupling limit's shadow price is highest when one of its two paths accepts such a bid, and
    that path's offer limit has no shadow price. Otherwise the coupling limit's could rise while the
    offer limit's fell, and leave the path's shadow price unchanged.

    A limit of 0 MW has no highest shadow price, and is not checked.
    """
    for limit in evidence.limits:
        if (limit.kind, limit.path) not in evidence.binding or limit.mw == 0:
            continue
        if limit.kind == "offer":
            highest = evidence.paths[limit.path].accepts_bid_at_shadow_price
        else:
            # If both paths sell out, the checks of their offer limits already fix both prices.
            highest = all(("offer", name) in evidence.binding for name in limit.loads) or any(
                evidence.paths[name].accepts_bid_at_shadow_price
                and not evidence.binding.get(("offer", name))
                for name in limit.loads
            )
        if not highest:
            detail = f"The shadow price of {limit} is not the highest that fits the solution."
            yield Violation("wrong_shadow_price", limit.path, detail)
