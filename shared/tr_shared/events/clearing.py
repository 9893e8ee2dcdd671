"""The clearing service's log."""

from datetime import date, datetime

from pydantic import JsonValue

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import Money
from tr_shared.paths import Zone
from tr_shared.rulebook import Rulebook


class _MarketEvent(Event):
    stream_name = "market"
    public = True


class MarketOpened(_MarketEvent):
    """The first event of a market. It fixes the defaults, and whether this is a sandbox."""

    sandbox: bool
    clock_offset_microseconds: int
    rulebook: Rulebook
    zones: tuple[Zone, ...]


class ClockMoved(_MarketEvent):
    """The operator moved a sandbox's clock forward."""

    to: datetime
    clock_offset_microseconds: int


class RulebookAmended(_MarketEvent):
    """Some settings change from a given day."""

    effective_on: date
    changes: dict[str, JsonValue]
    reason: str


class HolidayChanged(_MarketEvent):
    """A day became a holiday or, with no name, stopped being one."""

    day: date
    name: str | None


class ZoneDefined(_MarketEvent):
    """A zone was added or changed."""

    zone: Zone


class RoundWindow(Model):
    round: str
    opens_at: datetime
    closes_at: datetime
    deposits_due: date


class AuctionAnnounced(Event):
    """An auction and the windows of its rounds were published."""

    stream_name = "auction/{auction}"
    public = True
    auction: str
    start: date
    end: date
    rounds: tuple[RoundWindow, ...]
    rulebook: Rulebook


class RoundOffer(Model):
    path: str
    mw: int
    reserve_price: Money


class _RoundEvent(Event):
    stream_name = "round/{round}"
    round: str


class RoundOffered(_RoundEvent):
    """The quantities of a round were fixed, or revised before its window opened."""

    public = True
    offers: tuple[RoundOffer, ...]
    rulebook: Rulebook
    """The settings that the round runs under: those in force on the day it opens."""
    delayed: bool = False
    """The round before it was held, suspended or moved past this round's opening."""


class RoundCancelled(_RoundEvent):
    """The round will not be cleared. Its MW and its bidders' limits are free again."""

    public = True
    reason: str


class Award(Model):
    path: str
    mw: int
    price: Money
    amount: Money


class RightsAwarded(_RoundEvent):
    """One bidder's result. Every bidder gets one, with no awards if it won nothing."""

    participant: str
    awards: tuple[Award, ...]
    amount: Money


class AuctionCompleted(Event):
    """Every round is cleared or cancelled."""

    stream_name = "auction/{auction}"
    public = True
    auction: str
    start: date
    end: date
    opened_at: datetime
    """When the first window opened."""
    deposits_due: date
    """Of the last round."""
    trading_day: date
    invoice_on: date
    payment_due: date


class DeadBandSet(Event):
    """A path's financial limit stays put while its net balance is within this of zero."""

    stream_name = "path/{path}"
    public = True
    path: str
    dead_band: Money
