"""Routes for congestion management settlement credits."""

import asyncio

from tr_settlement.commands import credits
from tr_settlement.domain.credits import NewCredits
from tr_settlement.files.cmsc import read_transactions
from tr_settlement.schemas import RecordedCredits
from tr_settlement.tables import CREDITS
from tr_shared import bounds
from tr_shared.events.settlement import CreditRecorded, CreditWithdrawn
from tr_shared.files.faults import too_large
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.market_time import Day
from tr_shared.models import Identifier, Page, Reason
from tr_shared.roles import OPERATOR, PARTICIPANT, STAFF
from tr_shared.routes import Router

router = Router("CMSC")
_CREDITS = "/participants/{participant}/cmsc"


@router.post(_CREDITS, allow=OPERATOR, status=201)
async def record_credits(call: Call, participant: Identifier, body: NewCredits) -> RecordedCredits:
    """Record a day's credits, each shown with and without replacement prices."""
    return await call.write(credits.record, participant, body.trading_day, body.transactions)


@router.post(f"{_CREDITS}/file", allow=OPERATOR, status=201, upload_bytes=bounds.JSON_BYTES)
async def load_credits(call: Call, participant: Identifier, trading_day: Day) -> RecordedCredits:
    """Record a day's credits from a transactions table, as `trmarket cmsc` reads it."""
    transactions = await asyncio.to_thread(read_transactions, call.file())
    if len(transactions) > bounds.PAGE_ITEMS:
        raise too_large(call.file().name, bounds.PAGE_ITEMS, "transactions")
    return await call.write(credits.record, participant, trading_day, transactions)


@router.post(_CREDITS + "/{credit}/withdraw", allow=OPERATOR)
async def withdraw_credit(
    call: Call, participant: Identifier, credit: Identifier, body: Reason
) -> CreditWithdrawn:
    """Take back a credit that was recorded wrongly. Its transaction can then be recorded again."""
    return await call.write(credits.withdraw, participant, credit, body.reason)


@router.get(_CREDITS, allow=STAFF | PARTICIPANT)
async def list_credits(
    call: Call, participant: Identifier, cursor: Cursor = None, limit: PageSize = 100
) -> Page[CreditRecorded]:
    """A participant's credits, by trading day."""
    return await call.read(lambda view: view.page(CREDITS, cursor, limit, prefix=f"{participant}/"))
