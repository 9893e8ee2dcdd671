"""What every service knows of the market: its clock, rulebook, holidays and zones."""

from datetime import date, datetime, timedelta
from typing import assert_never

from pydantic import JsonValue

from tr_shared.business_days import BusinessDays
from tr_shared.events.clearing import (
    ClockMoved,
    HolidayChanged,
    MarketOpened,
    RulebookAmended,
    ZoneDefined,
)
from tr_shared.models import Model
from tr_shared.paths import Zone
from tr_shared.rulebook import Rulebook

MarketChange = ClockMoved | HolidayChanged | RulebookAmended | ZoneDefined


class Market(Model):
    sandbox: bool
    clock_offset_microseconds: int
    first_rulebook: Rulebook
    amendments: tuple[RulebookAmended, ...] = ()
    holiday_edits: dict[date, str | None]
    zones: dict[str, Zone]

    @property
    def clock_offset(self) -> timedelta:
        """How far market time is ahead of the database's clock. Zero except in a sandbox."""
        return timedelta(microseconds=self.clock_offset_microseconds)

    @property
    def business_days(self) -> BusinessDays:
        return BusinessDays(self.holiday_edits)

    def rulebook(self, on: date) -> Rulebook:
        """The rulebook in force on a day: the first one, with every amendment effective by then."""
        changes: dict[str, JsonValue] = {}
        for amendment in sorted(self.amendments, key=lambda each: each.effective_on):
            if amendment.effective_on <= on:
                changes |= amendment.changes
        if not changes:
            return self.first_rulebook
        return Rulebook.model_validate(self.first_rulebook.model_dump() | changes)

    def as_amended_before(self, moment: datetime) -> "Market":
        """The market without the amendments that were made at or after a moment."""
        known = (each for each in self.amendments if not each.made_at or each.made_at < moment)
        return self.but(amendments=tuple(known))


def opened(event: MarketOpened) -> Market:
    return Market(
        sandbox=event.sandbox,
        clock_offset_microseconds=event.clock_offset_microseconds,
        first_rulebook=event.rulebook,
        holiday_edits={},
        zones={zone.name: zone for zone in event.zones},
    )


def evolve(market: Market, event: MarketChange) -> Market:
    match event:
        case ClockMoved():
            return market.but(clock_offset_microseconds=event.clock_offset_microseconds)
        case HolidayChanged():
            return market.but(holiday_edits=market.holiday_edits | {event.day: event.name})
        case RulebookAmended():
            return market.but(amendments=(*market.amendments, event))
        case ZoneDefined():
            return market.but(zones=market.zones | {event.zone.name: event.zone})
        case _:
            assert_never(event)
