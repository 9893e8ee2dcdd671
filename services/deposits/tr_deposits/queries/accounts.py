"""Deposit accounts, with their limits for the coming rounds."""

from datetime import date

from tr_deposits.domain import limits
from tr_deposits.domain.accounts import Account
from tr_deposits.schemas import AppliedAwards, DepositAccount, RoundLimit
from tr_deposits.tables import ACCOUNTS, ROUNDS
from tr_shared.events.clearing import RoundWindow
from tr_shared.models import Page
from tr_shared.store.view import View


async def account(view: View, participant: str) -> DepositAccount:
    found = await view.require(ACCOUNTS, participant, "participant")
    return _summary(view, found, await coming_rounds(view))


async def accounts(view: View, cursor: str | None, limit: int) -> Page[DepositAccount]:
    page, rounds = await view.page(ACCOUNTS, cursor, limit), await coming_rounds(view)
    return page.map(lambda each: _summary(view, each, rounds))


async def coming_rounds(view: View) -> list[RoundWindow]:
    return sorted(await view.find(ROUNDS), key=lambda window: window.opens_at)


def _summary(view: View, account: Account, rounds: list[RoundWindow]) -> DepositAccount:
    rulebook = view.rulebook
    by_round = limits.limits(account, rulebook).for_round
    return DepositAccount.of(
        account,
        cash=account.balance("cash"),
        letters=account.balance("letter"),
        held=account.held,
        book_value=limits.book_value(account),
        multiplier=limits.multiplier(account, rulebook),
        limit=by_round(date.max),
        rounds=[RoundLimit.of(each, limit=by_round(each.deposits_due)) for each in rounds],
        purchases=[
            AppliedAwards.of(each, auction=name) for name, each in account.purchases.items()
        ],
    )
