"""Routes for the clearing account."""

from typing import Annotated

from fastapi import Query
from starlette.responses import Response

from tr_settlement.commands import account as commands
from tr_settlement.domain.clearing_account import (
    NewAdjustment,
    NewDisbursement,
    NewReset,
    OpeningBalance,
)
from tr_settlement.queries import account
from tr_settlement.schemas import AccountBalance, ClearingAccount, JournalEntry, TrialBalance
from tr_shared.events.settlement import AccountAdjusted, PathSumsReset, SurplusDisbursed
from tr_shared.http.call import Call
from tr_shared.http.downloads import TABLE_TYPES, TableFormat, download
from tr_shared.http.paging import PageSize
from tr_shared.market_time import Month
from tr_shared.models import Identifier, Page
from tr_shared.paths import PathName
from tr_shared.roles import OPERATOR, STAFF
from tr_shared.routes import Router

router = Router("Clearing account")
_PositionCursor = Annotated[
    str | None, Query(pattern=r"^[0-9]{1,18}$", description="`next` of the page before.")
]


@router.get("/clearing-account", allow=STAFF)
async def get_clearing_account(call: Call) -> ClearingAccount:
    """The balance, what makes it up, and the surplus above the threshold."""
    return await call.read(account.summary)


@router.get(
    "/clearing-account/trial-balance", allow=STAFF, also_as=TABLE_TYPES, answer=TrialBalance
)
async def get_trial_balance(
    call: Call, through: Month | None = None, format: TableFormat = "json"
) -> Response:
    """Every account's balance. Each `deposits` account names the event field that it totals."""
    balance = await call.read(account.trial_balance, through)
    return await download(format, "trial-balance", balance, AccountBalance, balance.accounts)


@router.get("/clearing-account/journal", allow=STAFF)
async def list_journal_entries(
    call: Call,
    participant: Identifier | None = None,
    cursor: _PositionCursor = None,
    limit: PageSize = 100,
) -> Page[JournalEntry]:
    """Each event that moved money, as debits and credits."""
    return await call.read(account.journal, participant, cursor, limit)


@router.put("/clearing-account/opening-balance", allow=OPERATOR)
async def set_opening_balance(call: Call, body: OpeningBalance) -> ClearingAccount:
    """Set, or correct, what the account held when the market opened."""
    return await call.write(commands.set_opening_balance, body)


@router.post("/clearing-account/adjustments", allow=OPERATOR, status=201)
async def adjust_clearing_account(call: Call, body: NewAdjustment) -> AccountAdjusted:
    """Make a manual adjustment. Reports for its month and later ones are reissued."""
    return await call.write(commands.adjust, body)


@router.post("/clearing-account/disbursements", allow=OPERATOR, status=201)
async def disburse_surplus(call: Call, body: NewDisbursement) -> SurplusDisbursed:
    """Pay out surplus above the threshold, split by weights to the cent."""
    return await call.write(commands.disburse, body)


@router.post("/clearing-account/paths/{path}/reset", allow=OPERATOR)
async def reset_path_sums(call: Call, path: PathName, body: NewReset) -> PathSumsReset:
    """Start a path's cumulative sums again. No money moves."""
    return await call.write(commands.reset_sums, path, body)
