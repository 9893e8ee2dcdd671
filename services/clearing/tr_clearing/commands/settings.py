"""Amending the rulebook, and editing holidays and zones."""

from datetime import date

from tr_clearing.commands.offers import emit_and_revise
from tr_clearing.domain import settings
from tr_clearing.queries.calendar import holidays
from tr_clearing.schemas import Holidays
from tr_shared.events.clearing import RulebookAmended
from tr_shared.paths import Zone
from tr_shared.store.transaction import Transaction


async def amend(tx: Transaction, wanted: settings.NewAmendment) -> RulebookAmended:
    amendment = settings.amend(tx.market, wanted, tx.now)
    await emit_and_revise(tx, amendment)
    return amendment


async def add_holiday(tx: Transaction, day: date, name: str) -> Holidays:
    await tx.emit(settings.add_holiday(day, name, tx.today))
    return await holidays(tx, day.year)


async def remove_holiday(tx: Transaction, day: date) -> Holidays:
    await tx.emit(settings.remove_holiday(tx.market, day, tx.today))
    return await holidays(tx, day.year)


async def define_zone(tx: Transaction, name: str, wanted: settings.NewZone) -> Zone:
    defined = settings.define_zone(tx.market, name, wanted)
    await tx.emit(defined)
    return defined.zone
