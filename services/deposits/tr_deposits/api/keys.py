"""Routes for API keys."""

from tr_deposits.commands import keys
from tr_deposits.domain.keys import NewKey
from tr_deposits.queries import keys as queries
from tr_deposits.schemas import Identity, IssuedKey, Key
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.models import Identifier, Page
from tr_shared.roles import ANY_KEY, OPERATOR, STAFF, TRADER
from tr_shared.routes import Router
from tr_shared.store.directory import KEYS

router = Router("Keys")
_NO_MONEY = "A key moves neither money nor rights."


@router.get("/identity", allow=ANY_KEY)
async def get_identity(call: Call) -> Identity:
    """The role and participant of the key in use."""
    return Identity.of(await call.read(lambda view: view.require(KEYS, call.caller.key_id, "key")))


@router.post("/keys", allow=OPERATOR | TRADER, status=201, no_dry_run=_NO_MONEY)
async def issue_key(call: Call, body: NewKey) -> IssuedKey:
    """Issue a key. To rotate a key, issue the new one and then revoke the old one."""
    return await call.write(
        keys.issue, body.role, call.participant_in_scope(body.participant), body.label
    )


@router.get("/keys", allow=STAFF | TRADER)
async def list_keys(
    call: Call, participant: Identifier | None = None, cursor: Cursor = None, limit: PageSize = 100
) -> Page[Key]:
    """Keys, without their secrets. A trader sees only its own participant's keys."""
    return await call.read(queries.keys, call.participant_in_scope(participant), cursor, limit)


@router.delete("/keys/{key_id}", allow=OPERATOR | TRADER, no_dry_run=_NO_MONEY)
async def revoke_key(call: Call, key_id: Identifier) -> Key:
    """Revoke a key for good. A trader can revoke only its own participant's keys."""
    return await call.write(keys.revoke, key_id, call.caller.participant)
