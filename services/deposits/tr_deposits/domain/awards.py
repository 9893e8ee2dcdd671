"""What happens to a deposit when an auction completes, and when the auction's invoice is paid.

On completion, the winner's cash goes towards its awards, and a share of the unpaid rest is held
against its letters of credit. Payment releases the hold. Payment on time can also restore a step of
the multiplier that an earlier default took away.
"""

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


def rulebook_for(auction: AuctionCompleted, market: Market) -> Rulebook:
    """The rulebook that was in force on the day the auction's first window opened.

    Bidders knew those rules. A later amendment must not raise the hold or forfeit on their bids.
    """
    return market.rulebook(day_of(auction.opened_at))


def apply(
    account: Account, auction: AuctionCompleted, awards: Decimal, now: datetime, rulebook: Rulebook
) -> DepositApplied:
    """Apply a winner's deposit to its awards in a completed auction.

    The participant's cash goes towards the awards, up to their full price. Cash that arrived too
    late to back bids in this auction is used too. A share of what the cash leaves unpaid
    (`letter_hold_share`, 10% unless amended) is held until the invoice is paid.

    The event also fixes the figures from which a forfeit would be worked out: a share of the awards
    (`forfeit_share`, 10% unless amended), the size of the deposit, and what other auctions have
    taken from the deposit since this auction opened.
    """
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
            _taken_since(each, auction.opened_at) for each in account.purchases.values()
        ),
        forfeit_at_stake=to_cents(awards * rulebook.forfeit_share),
        applied_at=now,
    )


def release_hold(account: Account, payment: PurchasePaid) -> list[HoldReleased | StandingChanged]:
    """Release an auction's hold, now that its invoice is paid in full.

    A participant whose multiplier is lowered also regains one step, if both of these are true:

    - The invoice was paid on time. A late payment is not on time, even if the delay was waived.
    - This auction completed after every auction on which the participant has defaulted.
    """
    released = HoldReleased.of(payment)
    applied_at = account.purchases[payment.auction].applied_at
    defaulted = [each for each in account.purchases.values() if each.status == "defaulted"]
    after_every_default = all(each.applied_at < applied_at for each in defaulted)
    if not (account.steps_down and payment.on_time and after_every_default):
        return [released]
    reason = f"Paid {payment.auction} on time."
    return [released, StandingChanged.of(account, steps_down=account.steps_down - 1, reason=reason)]


def _taken_since(purchase: PurchaseCover, since: datetime) -> Decimal:
    """What a purchase took from the deposit at or after `since`.

    A defaulted purchase counts its forfeit, because its applied cash went back to the deposit. Any
    other purchase counts its applied cash.
    """
    if purchase.forfeited_at is not None:
        return purchase.forfeited if purchase.forfeited_at >= since else ZERO
    return purchase.cash_applied if purchase.applied_at >= since else ZERO
