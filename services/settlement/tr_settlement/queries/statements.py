"""Reading a statement, and the hours and events behind one of its lines.

A line's detail is rebuilt from the events logged before the statement. So it shows what was known
when the statement was issued, whatever has been corrected since.
"""

from collections.abc import Iterable
from datetime import date

from tr_settlement.domain import day_terms, outages, readings
from tr_settlement.domain.hours import hourly_payouts
from tr_settlement.domain.outages import Outage
from tr_settlement.domain.readings import DayReadings
from tr_settlement.queries.days import as_settled
from tr_settlement.schemas import EventReference, LineDetail
from tr_shared.events.record import Record
from tr_shared.events.settlement import (
    AssignmentApproved,
    DaySettled,
    DayTermsCorrected,
    PricesLoaded,
    RightsIssued,
    RightsRevoked,
    RightsSold,
    StatementIssued,
)
from tr_shared.paths import zone_of
from tr_shared.refusal import NotFound
from tr_shared.store.log import Filter
from tr_shared.store.view import View


async def statement(view: View, participant: str, name: str) -> StatementIssued:
    return (await _issued(view, participant, name))[0]


async def line_detail(view: View, participant: str, name: str, number: int) -> LineDetail:
    issued, position = await _issued(view, participant, name)
    if number > len(issued.lines):
        raise NotFound("line", f"{number} in {name}, which has {len(issued.lines)}")
    line, day = issued.lines[number - 1], issued.trading_day
    detail = LineDetail(statement=name, position=position, line=line, events=[])

    async def earlier(stream: str) -> list[Record]:
        return await view.events(Filter(stream=stream), before=position)

    if issued.subject == "purchase":
        return detail.but(events=_cited(await earlier(f"purchase/{participant}/{issued.auction}")))
    prices, recorded, day_records = _day(day, await earlier(f"day/{day}"))
    day_outages, outage_records = _outages(day, await earlier(f"outages/{line.product.path}"))
    rights_records = _rights(day, line.path, await earlier(f"rights/{participant}"))
    settled = as_settled(prices, recorded, day_outages, view.market)
    day_ahead = settled.terms.method == "day-ahead"
    return detail.but(
        method=settled.terms.method,
        location=settled.terms.locations[zone_of(line.product.path)] if day_ahead else None,
        price_cap=None if day_ahead else settled.terms.price_cap,
        day_ahead_failed=prices.failed,
        hours=hourly_payouts(prices, settled, day_outages, line.product, line.mw),
        outages=day_outages,
        events=_cited([*day_records, *outage_records, *rights_records]),
    )


async def _issued(view: View, participant: str, name: str) -> tuple[StatementIssued, int]:
    for record in await view.events(Filter(stream=f"statement/{participant}/{name}")):
        if isinstance(event := record.event(), StatementIssued):
            return event, record.position
    raise NotFound("statement", f"{participant}/{name}")


def _day(
    day: date, records: Iterable[Record]
) -> tuple[DayReadings, DaySettled | None, list[Record]]:
    """The day's prices and latest settlement, and the records that they came from."""
    prices, settled, used = DayReadings(day=day), None, []
    for record in records:
        event = record.event()
        if isinstance(event, readings.LoadReference) and event.readings != "prices":
            continue
        if isinstance(event, PricesLoaded | readings.FailureEvent | readings.LoadReference):
            prices = readings.evolve(prices, event)
        elif isinstance(event, DayTermsCorrected) and settled:
            settled = day_terms.corrected(settled, event)
        elif isinstance(event, DaySettled):
            settled = event
        else:
            continue
        used.append(record)
    return prices, settled, used


def _outages(day: date, records: Iterable[Record]) -> tuple[list[Outage], list[Record]]:
    """The outages that touch the day, and the records to cite for them.

    The records include the history of an outage that was later withdrawn or moved off the day.
    """
    versions = [
        (outages.evolve(event), record)
        for record in records
        if isinstance(event := record.event(), outages.OutageEvent)
    ]
    relevant = {each.outage for each, _ in versions if each.touches(day, day)}
    latest = {each.outage: each for each, _ in versions}
    return (
        [each for each in latest.values() if each.touches(day, day) and not each.withdrawn],
        [record for each, record in versions if each.outage in relevant],
    )


def _rights(day: date, path: str, records: Iterable[Record]) -> list[Record]:
    """The records that gave the participant MW on this path and day, or took MW away."""

    def counts(event: object) -> bool:
        if isinstance(event, RightsIssued):
            return path in event.mw and event.start <= day <= event.end
        if isinstance(event, RightsRevoked):
            return path in event.paths and day <= event.end
        if isinstance(event, RightsSold):
            return any(each.path == path and each.start <= day <= each.end for each in event.cuts)
        if isinstance(event, AssignmentApproved):
            return path == event.path and event.start <= day <= event.end
        return False

    return [record for record in records if counts(record.event())]


def _cited(records: Iterable[Record]) -> list[EventReference]:
    return [
        EventReference(stream=each.stream, position=each.position, type=each.type)
        for each in sorted(records)
    ]
