"""Routes for what each path can carry."""

from tr_clearing.commands import paths
from tr_clearing.domain.paths import Capability, LimitReset
from tr_clearing.domain.restrictions import NewRestriction
from tr_clearing.queries import paths as queries
from tr_clearing.schemas import PathCapability
from tr_shared.events.clearing import RestrictionRecorded, RestrictionWithdrawn
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.models import Identifier, Page
from tr_shared.paths import PathName
from tr_shared.roles import OPERATOR, PUBLIC
from tr_shared.routes import Router

router = Router("Paths")


@router.get("/paths", allow=PUBLIC)
async def list_paths(
    call: Call, cursor: Cursor = None, limit: PageSize = 100
) -> Page[PathCapability]:
    """The paths whose capability is recorded."""
    return await call.read(queries.capabilities, cursor, limit)


@router.get("/paths/{path}", allow=PUBLIC)
async def get_path(call: Call, path: PathName) -> PathCapability:
    """A path's capability and base quantity, and its limit and sales for the months ahead."""
    return await call.read(queries.capability, path)


@router.put("/paths/{path}", allow=OPERATOR)
async def define_path(call: Call, path: PathName, body: Capability) -> PathCapability:
    """Record a path's capability. Offers in rounds that have not opened are revised to match."""
    return await call.write(paths.define, path, body)


@router.post("/paths/{path}/reset-limit", allow=OPERATOR)
async def reset_path_limit(call: Call, path: PathName, body: LimitReset) -> PathCapability:
    """Set a path's limit for a delivery month. Later months' limits move on from that figure."""
    return await call.write(paths.reset_limit, path, body)


@router.get("/paths/{path}/restrictions", allow=PUBLIC)
async def list_restrictions(
    call: Call, path: PathName, cursor: Cursor = None, limit: PageSize = 100
) -> Page[RestrictionRecorded]:
    """A path's expected outages and operating constraints."""
    return await call.read(queries.restrictions, path, cursor, limit)


@router.put("/paths/{path}/restrictions/{restriction_id}", allow=OPERATOR)
async def record_restriction(
    call: Call, path: PathName, restriction_id: Identifier, body: NewRestriction
) -> RestrictionRecorded:
    """Record or revise an expected outage or constraint. It limits offers, and never payouts."""
    return await call.write(paths.record_restriction, path, restriction_id, body)


@router.delete("/paths/{path}/restrictions/{restriction_id}", allow=OPERATOR)
async def withdraw_restriction(
    call: Call, path: PathName, restriction_id: Identifier
) -> RestrictionWithdrawn:
    """Withdraw an outage or constraint that is no longer expected."""
    return await call.write(paths.withdraw_restriction, path, restriction_id)
