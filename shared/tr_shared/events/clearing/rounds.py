"""The events of a round, from its offers to its awards."""

from datetime import date, datetime

from tr_shared.events.base import Event
from tr_shared.events.certificates import Certificate, FreeLimit, PathResult, RoundTerms
from tr_shared.events.clearing.auctions import Quantity
from tr_shared.models import omitted_if
from tr_shared.money import Money
from tr_shared.products import OfProduct
from tr_shared.rulebook import Rulebook


class RoundOffer(OfProduct):
    path: str
    mw: int
    reserve_price: Money
    held_mw: int = omitted_if(0)
    """In a round with resale, how many more MW buyers could get from the rights already held."""


class Award(OfProduct):
    """The MW that one participant won of one product."""

    path: str
    mw: int
    price: Money
    """The path's clearing price, per MW for the whole period."""
    amount: Money
    """The price times the MW."""


class Sale(Award):
    """The MW that one holder sold of one product. The holder is owed the amount."""


class _RoundEvent(Event):
    stream_name = "round/{round}"
    public = True
    round: str


class RoundOffered(_RoundEvent):
    """The quantities of a round were fixed, or revised before its window opened."""

    offers: tuple[RoundOffer, ...]
    rulebook: Rulebook
    """The settings that the round runs under: those in force on the day it opens."""
    delayed: bool = False
    """Whether an earlier round ran, or waited for the operator, past this round's opening time."""
    quantities: tuple[Quantity, ...] = ()
    """The quantities of the whole auction. `offers` is this round's part of them."""
    limits: tuple[FreeLimit, ...] = omitted_if(())
    resale: bool = omitted_if(False)
    """Whether holders can offer their rights for sale in the round."""


class RoundRescheduled(_RoundEvent):
    """A round's window was moved or extended, and the auction's calendar was updated to match."""

    opens_at: datetime
    closes_at: datetime
    deposits_due: date
    report_on: date
    """The day on which the auction's pre-auction report is due, after the change."""


class RoundSuspended(_RoundEvent):
    """The round waits for the operator, because its window had too much downtime."""

    reason: str


class RoundClosed(_RoundEvent):
    """The round's sealed book arrived, and will be cleared at once unless clearing is held."""

    closed_at: datetime
    root: str
    """The Merkle root of the sealed book."""
    accepted_at: datetime | None
    """If the operator accepted the round after a suspension, when its book arrived. Else null."""


class ClearingHeld(_RoundEvent):
    """The round will not be cleared until the operator releases it."""

    reason: str


class ClearingReleased(_RoundEvent):
    """A hold was lifted, or a clearing that failed is to be tried again."""

    reason: str
    released_at: datetime


class RoundFailed(_RoundEvent):
    """The round could not be cleared, and nothing was awarded."""

    bid_fields = frozenset({"causes"})
    code: str
    """`unclearable_bid` if a bid does not fit the round's terms, `solver_failed` if no solution was
    found, or `check_failed` if the checker rejected the result.
    """
    causes: tuple[str, ...]


class RoundCancelled(_RoundEvent):
    """The operator cancelled the round, so it will never be cleared.

    Its MW can be offered again, and its bids no longer count against the bidders' limits.
    """

    reason: str
    cancelled_at: datetime | None = None


class RoundCleared(_RoundEvent):
    """The round was cleared, with this result and the proof that it is right.

    A `RightsAwarded` event for each bidder follows in the same transaction.
    """

    bid_fields = frozenset({"certificate", "awards", "sales"})
    terms: RoundTerms
    results: tuple[PathResult, ...]
    root: str
    """The Merkle root of the sealed book that was cleared."""
    certificate: Certificate
    awards: dict[str, tuple[Award, ...]]
    """Each bidder's awards. They are here so that the whole result can be checked from this event
    and the sealed book, before any money moves.
    """
    sales: dict[str, tuple[Sale, ...]] = omitted_if({})
    """What each holder that offered rights has sold."""


class RightsAwarded(_RoundEvent):
    """One bidder received its result. A bidder that won nothing gets one too, with no awards."""

    public = False
    participant: str
    awards: tuple[Award, ...]
    amount: Money
    """The total cost of the awards."""
    sales: tuple[Sale, ...] | None = omitted_if(None)
    """What the participant sold. Left out unless it offered rights for sale."""
