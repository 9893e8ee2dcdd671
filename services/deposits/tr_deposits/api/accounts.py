"""Routes for deposits, limits, debts and standing."""

from tr_deposits.commands import accounts, corrections
from tr_deposits.domain.corrections import TrueAmount
from tr_deposits.domain.debts import NewForfeitPayment
from tr_deposits.domain.defaults import CashOnly
from tr_deposits.domain.deposits import DepositTerms, NewDeposit
from tr_deposits.queries import accounts as queries
from tr_deposits.schemas import DepositAccount, DepositRecord
from tr_shared.auctions import AuctionName
from tr_shared.events.deposits import DepositRecorded
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, Number, PageSize
from tr_shared.models import Identifier, Page, Reason
from tr_shared.roles import OPERATOR, PARTICIPANT, STAFF
from tr_shared.routes import Router

router = Router("Deposits")
_DEPOSITS = "/participants/{participant}/deposits"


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


@router.post(_DEPOSITS, allow=OPERATOR, status=201)
async def record_deposit(call: Call, participant: Identifier, body: NewDeposit) -> DepositRecorded:
    """Record cash or a letter of credit. The answer names any round it is too late for."""
    return await call.write(accounts.record_deposit, participant, body)


@router.get(_DEPOSITS, allow=STAFF | PARTICIPANT)
async def list_deposits(
    call: Call, participant: Identifier, cursor: Cursor = None, limit: PageSize = 100
) -> Page[DepositRecord]:
    """Every deposit, used up or not, with its first amount, its corrections and what is left."""
    return await call.read(queries.deposits, participant, cursor, limit)


@router.post(_DEPOSITS + "/{deposit_id}/correct", allow=OPERATOR)
async def correct_deposit(
    call: Call, participant: Identifier, deposit_id: Identifier, body: TrueAmount
) -> DepositRecord:
    """Give a deposit's true amount. Zero voids it. Limits, invoices and forfeits follow.

    For the wrong participant, kind or date, void the deposit and record it again with its true
    `received_on`.
    """
    return await call.write(corrections.correct_deposit, participant, deposit_id, body)


@router.post(_DEPOSITS + "/{deposit_id}/terms", allow=OPERATOR)
async def change_deposit_terms(
    call: Call, participant: Identifier, deposit_id: Identifier, body: DepositTerms
) -> DepositRecord:
    """Change a letter's expiry date, or whether a deposit is returned after its auction."""
    return await call.write(corrections.change_terms, participant, deposit_id, body)


@router.post("/participants/{participant}/forfeit-payments", allow=OPERATOR, status=201)
async def record_forfeit_payment(
    call: Call, participant: Identifier, body: NewForfeitPayment
) -> DepositAccount:
    """Record money towards a debt: a forfeit, or a refund of cash that was never deposited."""
    return await call.write(accounts.pay_debt, participant, body)


@router.post("/participants/{participant}/forfeit-payments/{number}/reverse", allow=OPERATOR)
async def reverse_forfeit_payment(
    call: Call, participant: Identifier, number: Number, body: Reason
) -> DepositAccount:
    """Take back a payment towards a forfeit that was recorded wrongly or bounced."""
    return await call.write(corrections.reverse_forfeit_payment, participant, number, body.reason)


@router.post("/participants/{participant}/forfeits/{auction}/correct", allow=OPERATOR)
async def correct_forfeit(
    call: Call, participant: Identifier, auction: AuctionName, body: TrueAmount
) -> DepositAccount:
    """Lower the forfeit for a default, as far as zero, or raise it back to what the rule gives."""
    return await call.write(corrections.correct_forfeit, participant, auction, body)


@router.post("/participants/{participant}/set-off", allow=OPERATOR)
async def set_off_debt(call: Call, participant: Identifier) -> DepositAccount:
    """Use the deposit's cash for payouts that are owed back, or a debt left by release 0.1.0."""
    return await call.write(accounts.set_off, participant)


@router.post("/participants/{participant}/lower-step", allow=OPERATOR)
async def lower_step(call: Call, participant: Identifier, body: Reason) -> DepositAccount:
    """Lower the multiplier by one step, to take back a step that was waived by mistake."""
    return await call.write(accounts.lower_step, participant, body.reason)


@router.post("/participants/{participant}/waive-step", allow=OPERATOR)
async def waive_step(call: Call, participant: Identifier, body: Reason) -> DepositAccount:
    """Restore one step of the multiplier that a default took away."""
    return await call.write(accounts.waive_step, participant, body.reason)


@router.put("/participants/{participant}/cash-only", allow=OPERATOR)
async def set_cash_only(call: Call, participant: Identifier, body: CashOnly) -> DepositAccount:
    """Require cash, so that letters of credit count for nothing, or stop requiring it."""
    return await call.write(accounts.set_cash_only, participant, body)
