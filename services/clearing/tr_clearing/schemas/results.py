"""Results that show bids: a participant's own, and what staff see of a round."""

from datetime import date

from tr_clearing.domain.auction_clearing import Explanation, StackLevel
from tr_clearing.domain.auction_clearing.explanations import StepCode
from tr_shared.events.certificates import PathResult
from tr_shared.events.clearing import Award
from tr_shared.models import Model
from tr_shared.money import Money


class Result(Model):
    participant: str
    round: str
    start: date
    end: date
    awards: tuple[Award, ...]
    amount: Money
    summary: str
    """In words, also if the participant won nothing."""


class ExplainedResult(Result):
    explanations: tuple[Explanation, ...]
    """One for each path that the participant bid on."""


class ResultRow(Model):
    """A result as a line of a spreadsheet: one for each step."""

    round: str
    start: date
    end: date
    path: str | None = None
    bid_price: Money | None = None
    bid_mw: int | None = None
    awarded_mw: int
    clearing_price: Money | None = None
    amount: Money
    outcome: StepCode | None = None
    detail: str
    price_detail: str | None = None


class BidStack(PathResult):
    levels: tuple[StackLevel, ...]
    """Highest price first."""


class BidStacks(Model):
    round: str
    stacks: tuple[BidStack, ...]
    """Until the round is cleared, each path has sold nothing and has no price."""
