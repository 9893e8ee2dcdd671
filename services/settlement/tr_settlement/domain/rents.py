"""Congestion rents: the congestion price x (scheduled exports - imports), hour by hour."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal

from tr_settlement.domain.rates import congestion
from tr_settlement.domain.readings import DayReadings
from tr_shared.events.settlement import DayTerms, RentsBooked
from tr_shared.market_time import month_of
from tr_shared.money import ZERO, to_cents
from tr_shared.paths import export_path, import_path


def rents(prices: DayReadings, flows: DayReadings, terms: DayTerms) -> dict[str, Decimal]:
    """Booked to the congested direction. Net flow against the congestion gives a negative rent."""
    paths: dict[str, Decimal] = defaultdict(lambda: ZERO)
    for zone in terms.locations:
        hours = zip(
            congestion(prices, terms, zone),
            flows.values(zone, "scheduled_exports"),
            flows.values(zone, "scheduled_imports"),
            strict=True,
        )
        for price, exports, imports in hours:
            if price and exports is not None and imports is not None:
                path = export_path(zone) if price > 0 else import_path(zone)
                paths[path] += to_cents(price * (exports - imports))
    return dict(paths)


def book(
    prices: DayReadings, flows: DayReadings, terms: DayTerms, before: RentsBooked | None
) -> RentsBooked | None:
    now = rents(prices, flows, terms)
    if moved := changes(before.rents if before else {}, now):
        return RentsBooked(day=flows.day, month=month_of(flows.day), rents=now, changes=moved)
    return None


def changes(before: Mapping[str, Decimal], after: Mapping[str, Decimal]) -> dict[str, Decimal]:
    return {
        path: change
        for path in sorted(before.keys() | after.keys())
        if (change := after.get(path, ZERO) - before.get(path, ZERO))
    }
