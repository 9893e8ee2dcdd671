"""Loading prices, flows and capability, and declaring that the day-ahead market failed."""

import hashlib
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from tr_settlement.commands.payouts import settle_days
from tr_settlement.domain import readings
from tr_settlement.domain.payouts import method_warnings
from tr_settlement.domain.readings import DayReadings, Load
from tr_settlement.queries import days
from tr_settlement.queries.billing import schedule
from tr_settlement.schemas import LoadResult, TradingDay
from tr_settlement.tables import CAPABILITY, FILES, FLOWS, PRICES
from tr_shared.events.settlement import (
    CapabilityLoaded,
    DayAheadFailureDeclared,
    DayAheadFailureWithdrawn,
    FileKind,
    FileLoaded,
    FlowsLoaded,
    PricesLoaded,
)
from tr_shared.files import Source
from tr_shared.market_time import month_of
from tr_shared.refusal import Refusal
from tr_shared.store.tables import Table
from tr_shared.store.transaction import Transaction


class Upload(NamedTuple):
    file: FileLoaded
    again: bool
    """Apply the file even if it was loaded before."""

    @classmethod
    def of(cls, source: Source, kind: FileKind, again: bool = False) -> "Upload":
        digest = hashlib.sha256(source.content).hexdigest()
        return cls(FileLoaded(kind=kind, name=source.name, sha256=digest), again)


async def admit_file(tx: Transaction, upload: Upload) -> bool:
    """Record a file that is new, and return whether the file's contents should be applied.

    A file that was loaded before is skipped unless `again` is set, so that sending an old file a
    second time does not undo a later correction.
    """
    if await tx.get(FILES, f"{upload.file.kind}/{upload.file.sha256}"):
        return upload.again
    await tx.emit(upload.file)
    return True


async def load_prices(tx: Transaction, upload: Upload, loads: Sequence[Load]) -> LoadResult:
    readings.check_published(loads[-1].day, tx.today, tx.market.sandbox)
    result, changed = await _load(tx, upload, loads, PRICES, PricesLoaded)
    await settle_days(tx, changed)
    warnings = method_warnings(loads, tx.market.rulebook(loads[-1].day))
    gaps = await days.unsettled(tx, result.start, result.end)
    if count := sum(len(gap.hours) for gap in gaps):
        warnings.append(f"Held hours with no price, and so unsettled: {count:,}.")
    return result.but(warnings=warnings)


async def load_flows(
    tx: Transaction, upload: Upload, loads: Sequence[Load], unknown: Sequence[str]
) -> LoadResult:
    readings.check_published(loads[-1].day, tx.today, tx.market.sandbox)
    result, changed = await _load(tx, upload, loads, FLOWS, FlowsLoaded)
    await settle_days(tx, changed)
    warnings = [f"{name!r} is no zone of this market, so it was left out." for name in unknown]
    if month_of(result.start) < (first_month := (await schedule(tx)).first_month):
        warnings.append(f"Flows before {first_month}, when the market opened, book no rents.")
    return result.but(warnings=warnings)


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
        await settle_days(tx, [day])
    return await days.trading_day(tx, day)


async def _load(
    tx: Transaction,
    upload: Upload,
    loads: Sequence[Load],
    table: Table[DayReadings],
    kind: type[readings.Loaded],
) -> tuple[LoadResult, list[date]]:
    new_loads = []
    if admitted := await admit_file(tx, upload):
        known = await tx.get_many(table, (str(load.day) for load in loads))
        new_loads = [
            each for each in loads if not (day := known.get(str(each.day))) or day.is_new(each)
        ]
        await tx.emit(*(kind.model_construct(**dict(load)) for load in new_loads))
    result = LoadResult(
        start=loads[0].day,
        end=loads[-1].day,
        days=len(loads),
        days_loaded=len(new_loads),
        already_loaded=not admitted,
        warnings=[],
    )
    return result, [load.day for load in new_loads]
