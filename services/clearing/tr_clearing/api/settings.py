"""Routes for the rulebook and the zones."""

from tr_clearing.commands import settings
from tr_clearing.domain.settings import NewAmendment, NewZone
from tr_clearing.queries import settings as queries
from tr_shared.events.clearing import RulebookAmended
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.market_time import Day
from tr_shared.models import Page
from tr_shared.paths import Zone, ZoneName
from tr_shared.roles import OPERATOR, PUBLIC
from tr_shared.routes import Router
from tr_shared.rulebook import Rulebook

router = Router("Rulebook")


@router.get("/rulebook", allow=PUBLIC)
async def get_rulebook(call: Call, on: Day | None = None) -> Rulebook:
    """The settings in force on a day, by default today."""
    return await call.read(queries.rulebook, on)


@router.post("/rulebook/amendments", allow=OPERATOR, status=201)
async def amend_rulebook(call: Call, body: NewAmendment) -> RulebookAmended:
    """Change settings from a given day. Announced windows, and the terms of open rounds, stay."""
    return await call.write(settings.amend, body)


@router.get("/rulebook/amendments", allow=PUBLIC)
async def list_amendments(
    call: Call, cursor: Cursor = None, limit: PageSize = 100
) -> Page[RulebookAmended]:
    """Every amendment, in the order made."""
    return await call.read(queries.amendments, cursor, limit)


@router.get("/zones", allow=PUBLIC)
async def list_zones(call: Call, cursor: Cursor = None, limit: PageSize = 100) -> Page[Zone]:
    """The neighbouring zones. Each has a path to and from Ontario."""
    return await call.read(queries.zones, cursor, limit)


@router.put("/zones/{zone}", allow=OPERATOR)
async def define_zone(call: Call, zone: ZoneName, body: NewZone) -> Zone:
    """Add a zone, or change its pricing location or its name in flow reports."""
    return await call.write(settings.define_zone, zone, body)
