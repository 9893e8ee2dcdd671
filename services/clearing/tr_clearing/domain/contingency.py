"""When the operator can hold, release, retry or cancel a round.

None of these is possible once the round has been cleared or cancelled.
"""

from datetime import datetime

from pydantic import Field

from tr_clearing.domain.auctions import Auction, Round
from tr_shared.auctions import AuctionName
from tr_shared.events.clearing import ClearingHeld, ClearingReleased, RoundCancelled
from tr_shared.models import Body, Text
from tr_shared.refusal import Refusal


class NewAdvisory(Body):
    """A notice from the operator to all participants."""

    message: Text = Field(examples=["Bidding is interrupted. We expect it back within the hour."])
    auction: AuctionName | None = None
    """The auction that the notice is about, if there is one."""


def hold(round_: Round, reason: str, now: datetime) -> ClearingHeld:
    """Keep a round from clearing. Refused if its clearing is already held, or has failed."""
    _check_not_over(round_, now)
    if round_.held or round_.failed:
        raise Refusal("already_held", f"The clearing of {round_.round} waits for you already.")
    return ClearingHeld(round=round_.round, reason=reason)


def release(round_: Round, reason: str, now: datetime) -> ClearingReleased:
    """Lift the hold on a round's clearing."""
    _check_not_over(round_, now)
    if not round_.held:
        raise Refusal("not_held", f"{round_.round} is {round_.phase(now)}, and has no hold.")
    return ClearingReleased(round=round_.round, reason=reason, released_at=now)


def retry(round_: Round, reason: str, now: datetime) -> ClearingReleased:
    """Let a round whose clearing failed be cleared again. This also lifts any hold."""
    _check_not_over(round_, now)
    if not round_.failed:
        detail = f"Only a failed clearing is tried again. {round_.round} is {round_.phase(now)}."
        raise Refusal("not_failed", detail)
    return ClearingReleased(round=round_.round, reason=reason, released_at=now)


def cancel(round_: Round, reason: str, now: datetime) -> RoundCancelled:
    _check_not_over(round_, now)
    return RoundCancelled(round=round_.round, reason=reason, cancelled_at=now)


def cancel_auction(auction: Auction, reason: str, now: datetime) -> list[RoundCancelled]:
    """Cancel every round that is not over. The results of cleared rounds stand."""
    if auction.current is None:
        raise Refusal("auction_over", f"{auction.auction} is complete, with no round to cancel.")
    return [cancel(each, reason, now) for each in auction.rounds if not each.is_over]


def _check_not_over(round_: Round, now: datetime) -> None:
    if round_.is_over:
        raise Refusal("round_over", f"{round_.round} is {round_.phase(now)}, and that is final.")
