"""What a completed auction, and the payment of its invoice, do to a deposit."""

from datetime import datetime
from decimal import Decimal

from tr_deposits.domain.accounts import Account, PurchaseCover
from tr_shared.events.clearing import AuctionCompleted
from tr_shared.events.deposits import DepositApplied, HoldReleased, StandingChanged
from tr_shared.events.settlement import PurchasePaid
from tr_shared.market import Market
from tr_shared.market_time import day_of
from tr_shared.money import ZERO, to_cents, total
from tr_shared.rulebook import Rulebook


def terms_of(auction: AuctionCompleted, market: Market) -> Rulebook:
    """Those that its bidders knew, so that an amendment cannot raise the stakes of a bid."""
    return market.rulebook(day_of(auction.opened_at))


def apply(
    account: Account, auction: AuctionCompleted, awards: Decimal, now: datetime, rulebook: Rulebook
) -> DepositApplied:
    """All cash, late cash too, goes against the awards. A share of the rest is held."""
    cash = account.balance("cash")
    cash_applied = min(cash, awards)
    return DepositApplied(
        participant=account.participant,
        auction=auction.auction,
        awards=awards,
        cash_applied=cash_applied,
        held=to_cents((awards - cash_applied) * rulebook.letter_hold_share),
        deposit_before=cash + account.balance("letter"),
        used_elsewhere=total(
            _taken(each, auction.opened_at) for each in account.purchases.values()
        ),
        forfeit_at_stake=to_cents(awards * rulebook.forfeit_share),
        applied_at=now,
    )


def paid(account: Account, payment: PurchasePaid) -> list[HoldReleased | StandingChanged]:
    """The hold ends. Paying on time for an auction later than the last default earns a step."""
    released = HoldReleased.of(payment)
    applied_at = account.purchases[payment.auction].applied_at
    defaults = [p.applied_at for p in account.purchases.values() if p.status == "defaulted"]
    if not (account.steps_down and payment.on_time and all(at < applied_at for at in defaults)):
        return [released]
    reason = f"Paid {payment.auction} on time."
    return [released, StandingChanged.of(account, steps_down=account.steps_down - 1, reason=reason)]


def _taken(purchase: PurchaseCover, since: datetime) -> Decimal:
    if purchase.forfeited_at is not None:
        return purchase.forfeited if purchase.forfeited_at >= since else ZERO
    return purchase.cash_applied if purchase.applied_at >= since else ZERO
