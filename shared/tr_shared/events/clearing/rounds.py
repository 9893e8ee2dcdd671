"""A round, from its offers to its awards."""

from datetime import date, datetime

from tr_shared.events.base import Event
from tr_shared.events.certificates import Certificate, PathResult, RoundTerms
from tr_shared.events.clearing.auctions import Quantity
from tr_shared.models import Model
from tr_shared.money import Money
from tr_shared.rulebook import Rulebook


class RoundOffer(Model):
    path: str
    mw: int
    reserve_price: Money


class Award(Model):
    path: str
    mw: int
    price: Money
    amount: Money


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
    """The round before it was held, suspended or moved past this round's opening."""
    quantities: tuple[Quantity, ...] = ()
    """The auction's quantities, of which the offers are this round's part."""


class RoundRescheduled(_RoundEvent):
    """The calendar now follows a window that was moved or extended."""

    opens_at: datetime
    closes_at: datetime
    deposits_due: date
    report_on: date


class RoundSuspended(_RoundEvent):
    """The round waits for the operator, because its window had too much downtime."""

    reason: str


class RoundClosed(_RoundEvent):
    """The sealed book arrived. It is cleared at once, unless clearing is held."""

    closed_at: datetime
    root: str
    accepted_at: datetime | None
    """Set if the round had been suspended."""


class ClearingHeld(_RoundEvent):
    """The round will not be cleared until the operator releases it."""

    reason: str


class ClearingReleased(_RoundEvent):
    """A hold was lifted, or a clearing that failed is to be tried again."""

    reason: str
    released_at: datetime


class RoundFailed(_RoundEvent):
    """The solver or the check of its answer failed. Nothing was awarded."""

    bid_fields = frozenset({"causes"})
    code: str
    causes: tuple[str, ...]


class RoundCancelled(_RoundEvent):
    """The round will not be cleared. Its MW and its bidders' limits are free again."""

    reason: str
    cancelled_at: datetime | None = None


class RoundCleared(_RoundEvent):
    """The round's result and its proof. Each bidder's award follows, in the same commit."""

    bid_fields = frozenset({"certificate", "awards"})
    terms: RoundTerms
    results: tuple[PathResult, ...]
    root: str
    """Of the sealed book."""
    certificate: Certificate
    awards: dict[str, tuple[Award, ...]]
    """By bidder. With them, this event can be checked before any money moves."""


class RightsAwarded(_RoundEvent):
    """One bidder's result. Every bidder gets one, with no awards if it won nothing."""

    public = False
    participant: str
    awards: tuple[Award, ...]
    amount: Money
