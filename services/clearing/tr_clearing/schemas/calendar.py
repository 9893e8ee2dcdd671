"""Holidays, and a proposed year of auctions."""

from datetime import date

from tr_clearing.domain.announcements import NewAuction
from tr_clearing.domain.schedules import Schedule
from tr_shared.models import Model


class Holiday(Model):
    day: date
    name: str


class Holidays(Model):
    year: int
    holidays: tuple[Holiday, ...]


class Proposal(Model):
    year: int
    auctions: tuple[NewAuction, ...]
    """Adjust these, then send them to `POST /calendar/publish`."""
    schedules: tuple[Schedule, ...]
    """The dates that follow for each."""
    left_out: dict[str, str]
    """The year's other auctions, each with the reason."""
