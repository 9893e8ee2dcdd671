"""Confirm a clearing in exact arithmetic, with no solver.

The checker tests conditions that only the right result meets. It calls none of the code that
stacks, solves, prices or shares, so a mistake there cannot confirm itself. Only the statement of
the limits and the order of time stamps are common to both.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from tr_clearing.domain.auction_clearing.book import BidLike
from tr_clearing.domain.auction_clearing.checker.allocation import check_allocation
from tr_clearing.domain.auction_clearing.checker.evidence import Violation, gather
from tr_clearing.domain.auction_clearing.checker.programme import (
    check_choice_of_optimum,
    check_feasible,
    check_optimal,
)
from tr_clearing.domain.auction_clearing.limits import limits_of
from tr_clearing.domain.auction_clearing.outcome import Clearing
from tr_shared.events.certificates import RoundTerms

__all__ = ["Violation", "check"]


def check(terms: RoundTerms, bids: Sequence[BidLike], clearing: Clearing) -> list[Violation]:
    """What is wrong with the clearing: nothing, if it is the one that the rules give.

    Each stage relies on those before it, so the findings are those of the first that has any.
    """
    if findings := list(_check_form(terms, bids, clearing)):
        return findings
    evidence = gather(terms, bids, clearing)
    for stage in (check_feasible, check_optimal, check_choice_of_optimum, check_allocation):
        if findings := list(stage(evidence)):
            return findings
    return []


def _check_form(
    terms: RoundTerms, bids: Sequence[BidLike], clearing: Clearing
) -> Iterator[Violation]:
    offered = {offer.path for offer in terms.offers}
    for name, paths in (
        ("results", [result.path for result in clearing.results]),
        ("certificate", [solution.path for solution in clearing.certificate.solution]),
    ):
        if sorted(paths) != sorted(offered):
            yield Violation("malformed", None, f"The {name} must list each offered path once.")
    known = Counter((limit.kind, limit.path) for limit in limits_of(terms))
    for kind, path in Counter((b.kind, b.path) for b in clearing.certificate.binding) - known:
        yield Violation("malformed", path, f"The certificate has a {path} {kind} limit too many.")
    for path in sorted({bid.path for bid in bids} - offered):
        yield Violation("malformed", path, f"There are bids on {path}, which is not offered.")
    if len({(bid.participant, bid.path) for bid in bids}) != len(bids):
        yield Violation("malformed", None, "A participant has two bids on one path.")
    for participant, awards in clearing.awards.items():
        paths = [award.path for award in awards]
        if len(offered.intersection(paths)) != len(paths):
            yield Violation(
                "malformed", None, f"{participant} has an award twice, or on a path not offered."
            )
