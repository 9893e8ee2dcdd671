"""Routes for outages."""

import asyncio

from tr_settlement.api.prices import Again, upload
from tr_settlement.commands import outages
from tr_settlement.domain.outages import NewOutage, Outage, OutageEnd, OutageTimes
from tr_settlement.files.outages import read_outage_file
from tr_settlement.schemas import OutagesLoaded
from tr_settlement.tables import OUTAGES
from tr_shared import bounds
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.models import Identifier, Page, Reason
from tr_shared.paths import PathName
from tr_shared.roles import ANY_KEY, OPERATOR
from tr_shared.routes import Router

router = Router("Outages")


@router.get("/outages", allow=ANY_KEY)
async def list_outages(
    call: Call, path: PathName | None = None, cursor: Cursor = None, limit: PageSize = 100
) -> Page[Outage]:
    """Outages and deratings, in the order recorded."""
    return await call.read(lambda view: view.page(OUTAGES, cursor, limit, path=path))


@router.post("/outages", allow=OPERATOR, status=201)
async def record_outage(call: Call, body: NewOutage) -> Outage:
    """Record an outage on one directed path. Days that it touches are settled again."""
    return await call.write(outages.record, body)


@router.post("/outages/file", allow=OPERATOR, upload_bytes=bounds.FILE_BYTES)
async def load_outages(call: Call, again: Again = False) -> OutagesLoaded:
    """Load IESO's outage limits report, or a table of `path, start, end`.

    The table can also have `capability_mw`, `reason` and `status`. A row with the path, start and
    capability of a known outage revises that outage's end, or withdraws it if it is cancelled.
    """
    file = await asyncio.to_thread(read_outage_file, call.file(), (await call.market()).zones)
    return await call.write(outages.load, await upload(call, "outages", again), file)


@router.put("/outages/{outage}", allow=OPERATOR)
async def correct_outage(call: Call, outage: Identifier, body: OutageTimes) -> Outage:
    """Replace an outage's start, end, remaining capability and reason."""
    return await call.write(outages.correct, outage, body)


@router.post("/outages/{outage}/end", allow=OPERATOR)
async def end_outage(call: Call, outage: Identifier, body: OutageEnd) -> Outage:
    """End an outage that is open."""
    return await call.write(outages.end, outage, body)


@router.post("/outages/{outage}/withdraw", allow=OPERATOR)
async def withdraw_outage(call: Call, outage: Identifier, body: Reason) -> Outage:
    """Take back an outage that did not happen, so that its hours pay."""
    return await call.write(outages.withdraw, outage, body.reason)
