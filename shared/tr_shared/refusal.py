"""The one way to say no: an HTTP problem document, or exit code 2 on the command line."""

from typing import Any


class Refusal(Exception):
    """A request that breaks a rule. `code` is stable; `figures` are the values behind it."""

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
