"""What the clearing service passes between settlement and bids during an auction with resale.

Settlement may not read the bids service's log, because that holds unsealed offers to sell.
"""

from tr_shared.events.base import Event
from tr_shared.events.resale import AssignmentAnswer, SaleableRights


class SaleableRightsPosted(SaleableRights, Event):
    """Settlement's count of a holder's saleable rights was passed to the bids service."""

    stream_name = "resale/{participant}"


class AssignmentAnswerPosted(AssignmentAnswer, Event):
    """The bids service's answer about an assignment was passed to settlement."""

    stream_name = "resale/{participant}"
