"""Routes for refunds of cash and letters of credit."""

from tr_deposits.commands import corrections, refunds
from tr_deposits.domain.refunds import NewRefund, Refund, Sending
from tr_deposits.queries import accounts as queries
from tr_deposits.schemas import RefundToSend
from tr_deposits.tables import REFUNDS
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.models import Identifier, Page, Reason
from tr_shared.roles import OPERATOR, PARTICIPANT, STAFF, TRADER
from tr_shared.routes import Router

router = Router("Refunds")
_REFUND = "/participants/{participant}/refunds/{refund_id}"


@router.post("/participants/{participant}/refunds", allow=OPERATOR | TRADER, status=202)
async def request_refund(call: Call, participant: Identifier, body: NewRefund) -> Refund:
    """Ask for cash or a letter of credit back. The refund is paid only if it backs no bid."""
    return await call.write(refunds.request, participant, body)


@router.get("/participants/{participant}/refunds", allow=STAFF | PARTICIPANT)
async def list_refunds(
    call: Call, participant: Identifier, cursor: Cursor = None, limit: PageSize = 100
) -> Page[Refund]:
    """A participant's refunds, oldest first, each pending, paid or refused."""
    return await call.read(lambda view: view.page(REFUNDS, cursor, limit, prefix=f"{participant}/"))


@router.get("/refunds-to-send", allow=STAFF)
async def list_refunds_to_send(
    call: Call, cursor: Cursor = None, limit: PageSize = 100
) -> Page[RefundToSend]:
    """Every participant's refunds that are agreed and not yet sent, oldest first."""
    return await call.read(queries.refunds_to_send, cursor, limit)


@router.post(_REFUND + "/sent", allow=OPERATOR)
async def record_refund_sent(
    call: Call, participant: Identifier, refund_id: Identifier, body: Sending
) -> Refund:
    """Record that a refund was sent, which takes it off the list. Repeat to correct the day."""
    return await call.write(refunds.record_sent, participant, refund_id, body)


@router.post(_REFUND + "/cancel", allow=OPERATOR)
async def cancel_refund(
    call: Call, participant: Identifier, refund_id: Identifier, body: Reason
) -> Refund:
    """Put an agreed refund back into the deposit, because it was not sent or has come back."""
    return await call.write(corrections.cancel_refund, participant, refund_id, body.reason)
