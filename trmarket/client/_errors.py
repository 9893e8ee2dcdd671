"""What the client raises."""

from tr_shared.problems import Problem


class MarketError(Exception):
    """Any failure of a call."""


class ApiError(MarketError):
    """The market said no. Branch on `code`; `problem.figures` has the values behind it."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.detail)
        self.problem = problem
        self.code = problem.code
        self.status = problem.status


class Unreachable(MarketError):
    """Retrying ran out of time. A write may have been stored: repeat it under the same key."""

    def __init__(self, cause: str, idempotency_key: str | None) -> None:
        repeat = f" It is safe to repeat under the idempotency key {idempotency_key}."
        super().__init__(cause + (repeat if idempotency_key else ""))
        self.idempotency_key = idempotency_key
