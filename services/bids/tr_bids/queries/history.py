"""A participant's bids of the last 18 months, read straight from the log."""

from collections.abc import Iterator

from tr_bids.schemas import HistoryRow
from tr_shared.events.bids import BidAccepted, BidDeleted, BidRejected
from tr_shared.events.record import Record
from tr_shared.market_time import EST, at, month_start
from tr_shared.models import Page
from tr_shared.store import log
from tr_shared.store.view import View

MONTHS = 18
MOST_IN_FILE = 20_000
_TYPES = [kind.__name__ for kind in (BidAccepted, BidDeleted, BidRejected)]


async def page(view: View, participant: str, before: int | None, limit: int) -> Page[HistoryRow]:
    """Newest first. `limit` counts submissions, each of which has a row for every step."""
    since = at(month_start(view.today, -MONTHS))
    where = log.Filter(_TYPES, participant=participant)
    found = await view.events(where, before=before, limit=limit + 1, newest_first=True)
    recent = [record for record in found if record.time >= since]
    return Page(
        items=[row for record in recent[:limit] for row in _rows(record)],
        next=str(recent[limit - 1].position) if recent[limit:] else None,
    )


def _rows(record: Record) -> Iterator[HistoryRow]:
    event = record.event()
    assert isinstance(event, BidAccepted | BidDeleted | BidRejected)
    note = event.entered_because and f"Entered by the operator: {event.entered_because}"
    if isinstance(event, BidRejected):
        action, steps = "rejected", event.submitted
        note = " ".join(fault.sentence() for fault in event.faults[:3])
    else:
        action = "accepted" if event.bid.steps else "deleted"
        steps = {event.bid.path: tuple((str(s.price), str(s.mw)) for s in event.bid.steps)}
    for path, pairs in steps.items():
        for price, mw in pairs or [(None, None)]:
            yield HistoryRow(
                position=record.position,
                time=record.time.astimezone(EST),
                round=event.round,
                action=action,
                path=path,
                price=price,
                mw=mw,
                note=note,
            )
