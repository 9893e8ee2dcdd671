"""Loading prices, flows and capability, and changing how a day's prices are read."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from tr_settlement.commands.payouts import settle_days
from tr_settlement.domain import day_terms, load_review, readings
from tr_settlement.domain.day_terms import TrueTerms
from tr_settlement.domain.payouts import method_warnings
from tr_settlement.domain.readings import DayReadings, Load
from tr_settlement.queries import days
from tr_settlement.queries.billing import schedule
from tr_settlement.queries.periods import check_period
from tr_settlement.schemas import CorrectedDays, LoadResult, TradingDay
from tr_settlement.tables import CAPABILITY, DAILY_RATES, FILES, FLOWS, HOURLY_RATES, PRICES
from tr_shared.events.base import Event
from tr_shared.events.settlement import (
    CapabilityLoaded,
    DayAheadFailureDeclared,
    DayAheadFailureWithdrawn,
    FileKind,
    FileLoaded,
    FlowsLoaded,
    PricesLoaded,
    ReadingsRepeated,
)
from tr_shared.files import Source
from tr_shared.market_time import month_of, months_before
from tr_shared.refusal import Refusal
from tr_shared.store.tables import Table
from tr_shared.store.transaction import Transaction

_USE_AGAIN = "To apply it all the same, load it with `again`."


class Upload(NamedTuple):
    file: FileLoaded
    again: bool
    """Apply the file even if it, or a later version of it, is already loaded."""

    @classmethod
    def of(cls, source: Source, kind: FileKind, again: bool = False) -> "Upload":
        digest = hashlib.sha256(source.content).hexdigest()
        return cls(FileLoaded(kind=kind, name=source.name, sha256=digest), again)


async def is_skipped(tx: Transaction, upload: Upload) -> bool:
    """A file that is already loaded is skipped, with a warning, unless `again` is set.

    That way, sending an old file a second time does not undo a later correction.
    """
    if upload.again or not await tx.get(FILES, f"{upload.file.kind}/{upload.file.sha256}"):
        return False
    tx.warn(f"Nothing changed, because this file is already loaded. {_USE_AGAIN}")
    return True


async def load_prices(tx: Transaction, upload: Upload, loads: Sequence[Load]) -> LoadResult:
    readings.check_published(loads[-1].day, tx.today, tx.market.sandbox)
    since = months_before(min(loads[0].day, tx.today), load_review.MONTHS_COMPARED)
    history = await tx.find(DAILY_RATES, first=str(since))
    result, changed = await _load(tx, upload, loads, PRICES, PricesLoaded)
    if upload.again:
        changed += await _relocate(tx, loads)
    money = await settle_days(tx, changed, "New prices were loaded")
    settled = await tx.get_many(DAILY_RATES, map(str, changed))
    tx.warn(*method_warnings(loads, tx.market.rulebook(loads[-1].day)))
    await warn_of_unsettled_hours(tx, result.start, result.end)
    tx.warn(*load_review.unusual_rates(history, list(settled.values()), since))
    return result.but(**dict(money))


async def warn_of_unsettled_hours(tx: Transaction, first: date, last: date) -> None:
    if count := sum(len(gap.hours) for gap in await days.unsettled(tx, first, last)):
        tx.warn(f"Held hours with no price, and so unsettled: {count:,}.")


async def load_flows(
    tx: Transaction, upload: Upload, loads: Sequence[Load], unknown: Sequence[str]
) -> LoadResult:
    readings.check_published(loads[-1].day, tx.today, tx.market.sandbox)
    result, changed = await _load(tx, upload, loads, FLOWS, FlowsLoaded)
    money = await settle_days(tx, changed, "New flows were loaded")
    tx.warn(*(f"{name!r} is no zone of this market, so it was left out." for name in unknown))
    if month_of(result.start) < (first_month := (await schedule(tx)).first_month):
        tx.warn(f"Flows before {first_month}, when the market opened, book no rents.")
    tx.warn(*load_review.unusual_flows(loads))
    return result.but(**dict(money))


async def load_capability(tx: Transaction, upload: Upload, loads: Sequence[Load]) -> LoadResult:
    result, _ = await _load(tx, upload, loads, CAPABILITY, CapabilityLoaded)
    return result


async def set_failure(tx: Transaction, day: date, failed: bool, reason: str) -> TradingDay:
    readings.check_published(day, tx.today, tx.market.sandbox)
    before = await days.trading_day(tx, day)
    if before.method != "day-ahead":
        raise Refusal("not_day_ahead", f"{day} is settled on real-time prices, not day-ahead ones.")
    if before.day_ahead_failed != failed:
        kind = DayAheadFailureDeclared if failed else DayAheadFailureWithdrawn
        await tx.emit(kind(day=day, reason=reason))
        verb = "declared" if failed else "withdrawn"
        await settle_days(tx, [day], f"A failure of the day-ahead market was {verb}: {reason}")
    else:
        state = "already declared" if failed else "not declared"
        tx.warn(f"Nothing changed, because a failure is {state} for {day}.")
    return await days.trading_day(tx, day)


async def correct_terms(tx: Transaction, first: date, wanted: TrueTerms) -> CorrectedDays:
    last = wanted.through or first
    check_period(first, last)
    settled = await tx.find(HOURLY_RATES, first=str(first), last=str(last))
    if not settled:
        detail = f"No day from {first} to {last} has prices, so none has terms of its own yet."
        raise Refusal("not_settled", detail)
    corrected = []
    for each in settled:
        prices = await tx.require(PRICES, str(each.day), "prices for")
        if event := day_terms.correct(each, prices, wanted, tx.origin.actor):
            await tx.emit(event)
            corrected.append(each.day)
    money = await settle_days(
        tx, corrected, f"The terms of the day were corrected: {wanted.reason}"
    )
    return CorrectedDays.of(money, days=corrected)


async def _relocate(tx: Transaction, loads: Sequence[Load]) -> list[date]:
    settled = await tx.get_many(HOURLY_RATES, (str(load.day) for load in loads))
    moves = [
        event
        for load in loads
        if (before := settled.get(str(load.day)))
        and (event := day_terms.relocate(before, load, tx.market.zones, tx.origin.actor))
    ]
    await tx.emit(*moves)
    for zone, location in sorted({pair for each in moves for pair in each.locations.items()}):
        tx.warn(f"On the days in this file, {zone} is now settled at {location}.")
    return [each.day for each in moves]


async def _load(
    tx: Transaction,
    upload: Upload,
    loads: Sequence[Load],
    table: Table[DayReadings],
    kind: type[readings.Loaded],
) -> tuple[LoadResult, list[date]]:
    """Record a file's figures, and return the days that they may have changed."""
    skipped = LoadResult(
        start=loads[0].day,
        end=loads[-1].day,
        days=len(loads),
        days_loaded=0,
        already_loaded=await is_skipped(tx, upload),
        warnings=[],
    )
    if skipped.already_loaded:
        return skipped, []
    stored = await tx.get_many(table, (str(load.day) for load in loads))
    known = {load.day: stored.get(str(load.day), DayReadings(day=load.day)) for load in loads}
    stale = {} if upload.again else load_review.superseded(loads, known)
    for reason in sorted(set(stale.values())):
        what = "It was skipped" if len(stale) == len(loads) else "Those days were skipped"
        tx.warn(f"{reason} {what}. {_USE_AGAIN}")
    if len(stale) == len(loads):
        return skipped, []

    load_id = tx.next_id("L")
    new: list[Load] = []
    events: list[Event] = [upload.file.but(load_id=load_id)]
    for load in (each for each in loads if each.day not in stale):
        if repeats := known[load.day].repeated_by(load):
            events.append(
                ReadingsRepeated.of(load, readings=table.name, repeats=repeats, load_id=load_id)
            )
        else:
            new.append(load.but(load_id=load_id))
            events.append(kind.model_construct(**dict(new[-1])))
    await tx.emit(*events)
    _warn_of_figures_that_do_not_count(tx, new, known)
    overwritten = sum(load_review.hours_overwritten(known[load.day], load) for load in new)
    result = skipped.but(load_id=load_id, days_loaded=len(new), hours_overwritten=overwritten)
    return result, [load.day for load in new]


def _warn_of_figures_that_do_not_count(
    tx: Transaction, new: Sequence[Load], known: Mapping[date, DayReadings]
) -> None:
    if not new:
        tx.warn("No result changed, because the same figures were loaded last for these days.")
    if hidden := sum(load_review.hours_hidden(known[load.day], load) for load in new):
        tx.warn(
            f"Administered prices take the place of this file's in {hidden:,} hours. "
            "If they were a mistake, withdraw their load."
        )
    for load in new:
        if known[load.day].failed and not load.administered:
            tx.warn(f"The day-ahead market failed on {load.day}, so these prices do not count.")
