"""Routes for deposits, limits, refunds and standing."""

from tr_deposits.commands import accounts
from tr_deposits.domain.defaults import CashOnly, NewForfeitPayment
from tr_deposits.domain.deposits import NewDeposit
from tr_deposits.domain.refunds import NewRefund, Refund
from tr_deposits.queries import accounts as queries
from tr_deposits.schemas import DepositAccount
from tr_deposits.tables import REFUNDS
from tr_shared.events.deposits import DepositRecorded
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.models import Identifier, Page, Reason
from tr_shared.roles import OPERATOR, PARTICIPANT, STAFF, TRADER
from tr_shared.routes import Router

router = Router("Deposits")


@router.get("/accounts", allow=STAFF)
async def list_accounts(
    call: Call, cursor: Cursor = None, limit: PageSize = 100
) -> Page[DepositAccount]:
    """Every participant's deposit and limits."""
    return await call.read(queries.accounts, cursor, limit)


@router.get("/participants/{participant}/account", allow=STAFF | PARTICIPANT)
async def get_account(call: Call, participant: Identifier) -> DepositAccount:
    """The deposit, its book value, and the bidding limit for each coming round."""
    return await call.read(queries.account, participant)


@router.post("/participants/{participant}/deposits", allow=OPERATOR, status=201)
async def record_deposit(call: Call, participant: Identifier, body: NewDeposit) -> DepositRecorded:
    """Record cash or a letter of credit. The answer names any round it is too late for."""
    return await call.write(accounts.record_deposit, participant, body)


@router.post("/participants/{participant}/refunds", allow=OPERATOR | TRADER, status=202)
async def request_refund(call: Call, participant: Identifier, body: NewRefund) -> Refund:
    """Ask for cash or a letter of credit back. The refund is paid only if it backs no bid."""
    return await call.write(accounts.request_refund, participant, body)


@router.get("/participants/{participant}/refunds", allow=STAFF | PARTICIPANT)
async def list_refunds(
    call: Call, participant: Identifier, cursor: Cursor = None, limit: PageSize = 100
) -> Page[Refund]:
    """A participant's refunds, oldest first, each pending, paid or refused."""
    return await call.read(lambda view: view.page(REFUNDS, cursor, limit, prefix=f"{participant}/"))


@router.post("/participants/{participant}/forfeit-payments", allow=OPERATOR, status=201)
async def record_forfeit_payment(
    call: Call, participant: Identifier, body: NewForfeitPayment
) -> DepositAccount:
    """Record money towards a forfeit that the deposit could not cover."""
    return await call.write(accounts.pay_forfeit, participant, body)


@router.post("/participants/{participant}/waive-step", allow=OPERATOR)
async def waive_step(call: Call, participant: Identifier, body: Reason) -> DepositAccount:
    """Restore one step of the multiplier that a default took away."""
    return await call.write(accounts.waive_step, participant, body.reason)


@router.put("/participants/{participant}/cash-only", allow=OPERATOR)
async def set_cash_only(call: Call, participant: Identifier, body: CashOnly) -> DepositAccount:
    """Require cash, so that letters of credit count for nothing, or stop requiring it."""
    return await call.write(accounts.set_cash_only, participant, body)
