"""What settlement and the bids service tell each other, so that no MW are both sold and assigned.

Each message is an event in its sender's log, and again in the log of clearing, which passes it on.
"""

from tr_shared.models import Model


class ConsentRequest(Model):
    assignment: str
    path: str
    """The name of the product that is to be assigned."""


class SaleableRights(Model):
    participant: str
    rounds: dict[str, tuple[str, ...]]
    """The rounds with resale whose auctions are not complete, each with the months that it sells.
    The participant can offer rights only in these.
    """
    mw: dict[str, dict[str, int]]
    """By product and then by month, the MW that are held for the whole month, and are not frozen,
    assigned or already resold.
    """
    request: ConsentRequest | None = None
    """A new assignment, which `mw` leaves out, and which needs the bids service's consent."""
    after_freeze: bool = False
    """Rights have just been frozen, so an offer to sell them must be withdrawn."""


class AssignmentAnswer(Model):
    participant: str
    """The assignor."""
    assignment: str
    consented: bool
    """False if the assignor has offered the same MW for sale."""
