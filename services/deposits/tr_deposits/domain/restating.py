"""Working a deposit account out again after one of its entries is corrected.

The account's history is played again with the true amounts, under the usual rules. What others have
relied on stays as it was, and the difference lands elsewhere:

- Awards stand. If less cash went towards them, the participant's other cash takes its place, and
  the purchase invoice owes the rest.
- More cash goes only towards an invoice that is still unpaid.
- A forfeit is worked out again from the true deposit.
- A refund stands, and so does cash taken for payouts. If it was never deposited, it is owed.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tr_deposits.domain import accounts, awards, debts, defaults
from tr_deposits.domain.accounts import Account, draw
from tr_deposits.domain.awards import AwardTerms
from tr_deposits.domain.history import ForfeitPayment, History, HistoryStep, RefundEntry
from tr_shared.events.deposits import AccountRestated, Deposit, ForfeitMoney
from tr_shared.money import ZERO, total


@dataclass(frozen=True)
class Books:
    """An account as it stands, its history with the correction made, and its auctions' terms."""

    account: Account
    history: History
    terms: Mapping[str, AwardTerms]


def restate(
    books: Books,
    reason: str,
    today: date,
    *,
    raised_deposit: str | None = None,
    cash_needed: Mapping[str, Decimal] | None = None,
) -> AccountRestated | None:
    """The account as its history now makes it, or None if that is how the account stands.

    `raised_deposit` names a deposit that is larger than was known when some auctions completed.
    `cash_needed` gives, by auction, the most cash that a purchase still needs.
    """
    before = books.account
    wanted = {auction: each.cash_applied for auction, each in before.purchases.items()}
    for auction, most in (cash_needed or {}).items():
        wanted[auction] = min(wanted[auction], most)
    if raised_deposit:
        wanted = _with_more_cash(books, wanted, raised_deposit)
    after = _play(books, wanted)

    purchases, cash_changes = {}, {}
    for auction, was in before.purchases.items():
        purchases[auction] = cover = after.purchases[auction]
        if was.status == "defaulted":
            continue
        if was.status == "paid" and cover.cash_applied >= wanted[auction]:
            purchases[auction] = cover.but(status="paid")
        if change := cover.cash_applied - was.cash_applied:
            cash_changes[auction] = change
    restated = AccountRestated(
        participant=before.participant,
        reason=reason,
        on=today,
        raised_deposit=raised_deposit,
        deposits=after.deposits,
        purchases=purchases,
        refund_owed=after.refund_owed,
        cash_applied_changes=cash_changes,
        forfeit_changes=after.forfeits.plus(before.forfeits, -1),
    )
    return None if accounts.evolve(before, restated) == before else restated


def _with_more_cash(
    books: Books, wanted: dict[str, Decimal], deposit_id: str
) -> dict[str, Decimal]:
    """Spend what is left of a cash deposit on the unpaid awards that it arrived before."""
    entry, raised = books.history.deposits[deposit_id], dict(wanted)
    spare = _play(books, wanted).balance("cash", entry.received_on)
    spare = min(spare, entry.amount) if entry.kind == "cash" else ZERO
    for auction in books.history.auctions_after(deposit_id):
        if (cover := books.account.purchases[auction]).status == "unpaid":
            more = min(spare, cover.awards - cover.cash_applied)
            raised[auction], spare = wanted[auction] + more, spare - more
    return raised


def _play(books: Books, wanted: Mapping[str, Decimal]) -> Account:
    """The account after its whole history. No purchase gets more cash than `wanted` gives it."""
    account = Account(participant=books.account.participant)
    for step in books.history.steps:
        account = _after_step(books, account, step, wanted)
    return _topped_up(books, account, wanted)


def _after_step(
    books: Books, account: Account, step: HistoryStep, wanted: Mapping[str, Decimal]
) -> Account:
    history, name = books.history, step.name
    match step.kind:
        case "deposit":
            return account.with_deposit(Deposit.of(history.deposits[name]))
        case "awards":
            return _after_awards(books, account, name, wanted[name])
        case "default":
            default = history.defaults[name]
            forfeit = defaults.forfeit(
                account, name, default.payments_returned, default.forfeited_at, default.proceeds
            )
            return accounts.evolve(account, forfeit)
        case "refund":
            return _after_refund(account, history.refunds[name])
        case "payouts":
            return _after_refund(account, RefundEntry(kind="cash", parts={"": step.amount or ZERO}))
        case "forfeit_payment":
            return _after_forfeit_payment(account, history.forfeit_payments[int(name) - 1])
        case "set_off":
            set_off = debts.set_off(account, date.min)
            return accounts.evolve(account, set_off) if set_off else account
        case "restated":
            then = {
                auction: min(cash, wanted[auction]) for auction, cash in step.cash_applied.items()
            }
            return _topped_up(books, account, then)


def _after_awards(books: Books, account: Account, auction: str, most_cash: Decimal) -> Account:
    first, default = books.history.awards[auction], books.history.defaults.get(auction)
    terms = books.terms[auction]
    applied = awards.apply(account, terms, first.awards, first.applied_at, most_cash)
    if default and default.most is not None:
        applied = applied.but(forfeit_at_stake=min(applied.forfeit_at_stake, default.most))
    return accounts.evolve(account, applied)


def _topped_up(books: Books, account: Account, wanted: Mapping[str, Decimal]) -> Account:
    """Let the participant's other cash take the place of cash that its purchases have lost."""
    for auction, cover in account.purchases.items():
        missing = wanted.get(auction, ZERO) - cover.cash_applied
        if cover.status != "defaulted" and (more := min(missing, account.balance("cash"))) > 0:
            cash = cover.cash_applied + more
            cover = cover.but(
                cash_applied=cash, held=books.terms[auction].hold(cover.awards - cash)
            )
            account = account.after_deducting(draw(account.deposits, "cash", more))
            account = account.with_purchase(auction, cover)
    return account


def _after_refund(account: Account, refund: RefundEntry) -> Account:
    """A refund has left, whether or not the deposit truly held it."""
    left = account.after_deducting(refund.parts)
    missing = total(refund.parts.values()) - (
        account.balance(refund.kind) - left.balance(refund.kind)
    )
    if refund.kind == "letter":
        # A forfeit cannot be drawn on a letter that has gone back, so that part is owed instead.
        return left.with_forfeits(ForfeitMoney(from_letters=-missing, still_owed=missing))
    other_cash = draw(reversed(left.deposits), "cash", missing)
    owed = left.refund_owed + missing - total(other_cash.values())
    return left.after_deducting(other_cash).but(refund_owed=owed)


def _after_forfeit_payment(account: Account, payment: ForfeitPayment) -> Account:
    """What was paid beyond the true forfeit becomes cash in the deposit."""
    if payment.reversed:
        return account
    excess = max(payment.amount - account.forfeit_owed, ZERO)
    met = ForfeitMoney(paid=payment.amount, from_cash=-excess, still_owed=excess - payment.amount)
    cash = Deposit(
        deposit_id=f"forfeit-payment-{payment.number}",
        kind="cash",
        amount=excess,
        received_on=payment.value_date,
    )
    return account.with_forfeits(met).with_deposit(cash)
