"""From when a participant counts as authorised once a suspension is lifted.

A participant may bid only in a window that opened while it was authorised.
"""

from collections.abc import Iterable
from datetime import datetime

from tr_deposits.domain.history import History
from tr_shared.events.clearing import RoundWindow
from tr_shared.events.deposits import ParticipantReinstated


def reinstate(
    history: History, reason: str, in_error: bool, rounds: Iterable[RoundWindow], now: datetime
) -> ParticipantReinstated:
    """A reinstated participant is authorised from now, with two exceptions.

    It keeps its earlier authorisation if the operator says that the suspension was an error. It
    also keeps it if it was suspended during a window that is still open, so that it can still bid.
    `rounds` are the rounds that have not closed.

    The operator can still say that the suspension was an error after it has been lifted.
    """
    suspended_at = history.suspended_at
    in_open_window = suspended_at is not None and any(
        history.authorised_at < each.opens_at <= suspended_at for each in rounds
    )
    return ParticipantReinstated(
        participant=history.participant,
        reason=reason,
        authorised_at=history.authorised_at if in_error or in_open_window else now,
    )
