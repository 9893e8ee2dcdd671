"""What clearing a round gives: a result, or a failure that awards nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tr_shared.events.certificates import Certificate, PathResult
from tr_shared.events.clearing import Award
from tr_shared.refusal import Refusal


@dataclass(frozen=True)
class Clearing:
    results: tuple[PathResult, ...]
    """One for each offered path, in order of path."""
    awards: Mapping[str, tuple[Award, ...]]
    """Each bidder's awards, in order of path. A bidder that won nothing has an empty entry."""
    certificate: Certificate


class ClearingFailed(Refusal):
    """The round could not be cleared: `unclearable_bid`, `solver_failed` or `check_failed`."""

    def __init__(self, code: str, causes: Sequence[str]) -> None:
        super().__init__(code, f"Nothing was awarded. {' '.join(causes)}", causes=list(causes))
