"""An independent check of a clearing, in exact arithmetic and with no solver.

The checker tests conditions that only the right result meets. It calls none of the code that
stacks, solves, prices or shares, so a mistake in that code cannot confirm itself. The checker and
the clearing have in common only the list of limits, and `seniority` for ranking tied bids.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from tr_clearing.domain.auction_clearing.book import BidLike
from tr_clearing.domain.auction_clearing.checker.allocation import check_allocation
from tr_clearing.domain.auction_clearing.checker.choice import check_choice_of_optimum
from tr_clearing.domain.auction_clearing.checker.evidence import Violation, gather
from tr_clearing.domain.auction_clearing.checker.programme import check_feasible, check_optimal
from tr_clearing.domain.auction_clearing.limits import Limit, binding_limits, limits_of
from tr_clearing.domain.auction_clearing.outcome import Clearing
from tr_shared.events.certificates import RoundTerms

__all__ = ["Violation", "check"]


def check(terms: RoundTerms, bids: Sequence[BidLike], clearing: Clearing) -> list[Violation]:
    """The ways in which a clearing breaks the rules. The list is empty if the clearing is right.

    The stages check that the clearing is well formed, that its solution fits the limits, that the
    solution is optimal, that it is the optimum which the rules choose, and that the awards and
    prices follow from it. Each stage relies on the earlier ones, so checking stops at the first
    stage that finds a violation.
    """
    limits = limits_of(terms)
    if violations := list(_check_form(terms, limits, bids, clearing)):
        return violations
    evidence = gather(terms, limits, bids, clearing)
    for stage in (check_feasible, check_optimal, check_choice_of_optimum, check_allocation):
        if violations := list(stage(evidence)):
            return violations
    return []


def _check_form(
    terms: RoundTerms, limits: Sequence[Limit], bids: Sequence[BidLike], clearing: Clearing
) -> Iterator[Violation]:
    """Check that the bids and the clearing name only the round's paths and limits, none twice.

    The results and the certificate must also list every offered path.
    """
    offered = {offer.path for offer in terms.offers}
    for name, paths in (
        ("results", [result.path for result in clearing.results]),
        ("certificate", [solution.path for solution in clearing.certificate.solution]),
    ):
        if sorted(paths) != sorted(offered):
            yield Violation("malformed", None, f"The {name} must list each offered path once.")
    listed = Counter(key for key, _ in binding_limits(clearing.certificate))
    for key in listed - Counter(limit.key for limit in limits):
        yield Violation("malformed", key.name, f"The certificate lists {key} once too often.")
    for path in sorted({bid.path for bid in bids} - offered):
        yield Violation("malformed", path, f"There are bids on {path}, which is not offered.")
    if len({(bid.participant, bid.path) for bid in bids}) != len(bids):
        yield Violation("malformed", None, "A participant has two bids on one path.")
    sellers = {bid.participant for bid in bids if not bid.steps}
    if sellers != clearing.sales.keys() or (sellers and not terms.resale):
        yield Violation("malformed", None, "The sellers are not those that could and did offer.")
    for participant, awards in (*clearing.awards.items(), *clearing.sales.items()):
        paths = [award.path for award in awards]
        if len(offered.intersection(paths)) != len(paths):
            yield Violation(
                "malformed", None, f"{participant} has an award twice, or on a path not offered."
            )
