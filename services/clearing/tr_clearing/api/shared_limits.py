"""Routes for the limits that several paths share."""

from tr_clearing.commands import shared_limits
from tr_clearing.domain.shared_limits import NewSharedLimit
from tr_clearing.tables import SHARED_LIMITS
from tr_shared.events.clearing import SharedLimitDefined, SharedLimitWithdrawn
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.models import Identifier, Page
from tr_shared.roles import OPERATOR, PUBLIC
from tr_shared.routes import Router

router = Router("Shared limits")


@router.get("/limits", allow=PUBLIC)
async def list_shared_limits(
    call: Call, cursor: Cursor = None, limit: PageSize = 100
) -> Page[SharedLimitDefined]:
    """The shared limits in force. An auction shows how much of each is free for its rounds."""
    return await call.read(lambda view: view.page(SHARED_LIMITS, cursor, limit))


@router.put("/limits/{name}", allow=OPERATOR)
async def define_shared_limit(
    call: Call, name: Identifier, body: NewSharedLimit
) -> SharedLimitDefined:
    """Define or replace a shared limit. It binds every round that has not opened."""
    return await call.write(shared_limits.define, name, body)


@router.delete("/limits/{name}", allow=OPERATOR)
async def withdraw_shared_limit(call: Call, name: Identifier) -> SharedLimitWithdrawn:
    """Withdraw a shared limit from every round that has not opened."""
    return await call.write(shared_limits.withdraw, name)
