"""What clearing a round gives: a result, or a failure that awards nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tr_shared.events.certificates import Certificate, PathResult
from tr_shared.events.clearing import Award, Sale
from tr_shared.refusal import Refusal


@dataclass(frozen=True)
class Clearing:
    results: tuple[PathResult, ...]
    """One for each product, in order of product."""
    awards: Mapping[str, tuple[Award, ...]]
    """Each bidder's awards, in order of product. A bidder that won nothing has an empty entry."""
    certificate: Certificate
    sales: Mapping[str, tuple[Sale, ...]] = field(default_factory=dict)
    """The same for each holder that offered rights for sale."""


class ClearingFailed(Refusal):
    """The round could not be cleared: `unclearable_bid`, `solver_failed` or `check_failed`."""

    def __init__(self, code: str, causes: Sequence[str]) -> None:
        super().__init__(code, f"Nothing was awarded. {' '.join(causes)}", causes=list(causes))
