"""The exceptions that refuse a request.

The API turns a refusal into a problem document, and the command line into exit code 2.
"""

from typing import Any


class Refusal(Exception):
    """A request breaks a rule.

    `code` is a stable name for the cause, `detail` explains the cause to a person, and `figures`
    are the values that led to the refusal.
    """

    status = 409

    def __init__(self, code: str, detail: str, **figures: Any) -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.figures = figures


class Invalid(Refusal):
    """The input is wrong in itself, whatever state the market is in."""

    status = 422


class NotFound(Refusal):
    status = 404

    def __init__(self, what: str, name: object) -> None:
        super().__init__("not_found", f"There is no {what} {name}.")


class Unauthenticated(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class TooLarge(Refusal):
    status = 413


class TooBusy(Refusal):
    status = 429


class Unavailable(Refusal):
    status = 503
