"""What happens to a deposit when an auction completes, and when the auction's invoice is paid.

On completion, the winner's cash goes towards its awards, and a share of the unpaid rest is held.
Payment or a default ends the hold. Payment on time can also restore a step of
the multiplier that an earlier default took away.
"""

from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from tr_deposits.domain.accounts import Account
from tr_shared.events.clearing import AuctionCompleted
from tr_shared.events.deposits import (
    DepositApplied,
    HoldReleased,
    HoldRestored,
    PurchaseCover,
    StandingChanged,
)
from tr_shared.events.settlement import PurchasePaid
from tr_shared.market import Market
from tr_shared.market_time import day_of
from tr_shared.money import ZERO, to_cents, total


class AwardTerms(NamedTuple):
    auction: str
    opened_at: datetime
    hold_share: Decimal
    forfeit_share: Decimal

    def hold(self, unpaid_awards: Decimal) -> Decimal:
        return to_cents(unpaid_awards * self.hold_share)


def terms_of(auction: AuctionCompleted, market: Market) -> AwardTerms:
    """The shares that bidders knew when bidding opened. No later amendment changes them.

    Release 0.1.0 did not record the shares, and took them from the rulebook of the opening day.
    """
    rulebook = market.rulebook(day_of(auction.opened_at))
    return AwardTerms(
        auction.auction,
        auction.opened_at,
        auction.letter_hold_share or rulebook.letter_hold_share,
        auction.forfeit_share or rulebook.forfeit_share,
    )


def apply(
    account: Account,
    terms: AwardTerms,
    awards: Decimal,
    now: datetime,
    most_cash: Decimal | None = None,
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
    cash_applied = min(cash, awards if most_cash is None else most_cash)
    return DepositApplied(
        participant=account.participant,
        auction=terms.auction,
        awards=awards,
        cash_applied=cash_applied,
        held=terms.hold(awards - cash_applied),
        deposit_before=cash + account.valid_through(day_of(now)).balance("letter"),
        used_elsewhere=total(
            _taken_since(each, terms.opened_at) for each in account.purchases.values()
        ),
        forfeit_at_stake=to_cents(awards * terms.forfeit_share),
        applied_at=now,
    )


def release_hold(account: Account, payment: PurchasePaid) -> list[HoldReleased | StandingChanged]:
    """Release an auction's hold, now that its invoice is paid in full.

    A participant whose multiplier is lowered also regains one step, if both of these are true:

    - The invoice was paid on time. A late payment is not on time, even if the delay was waived.
    - This auction completed after every auction on which the participant has defaulted.

    The hold stays if a correction has since taken away cash that the invoice counted on. The
    invoice is then about to be reopened.
    """
    purchase = account.purchases[payment.auction]
    if (payment.cash_applied or ZERO) > purchase.cash_applied:
        return []
    released, applied_at = HoldReleased.of(payment), purchase.applied_at
    defaulted = [each for each in account.purchases.values() if each.status == "defaulted"]
    after_every_default = all(each.applied_at < applied_at for each in defaulted)
    if not (account.steps_down and payment.on_time and after_every_default):
        return [released]
    reason = f"Paid {payment.auction} on time."
    steps_down = account.steps_down - 1
    return [
        released,
        StandingChanged.of(
            account, steps_down=steps_down, reason=reason, earned_in=payment.auction
        ),
    ]


def restore_hold(
    account: Account, auction: str, earned_step: bool
) -> list[HoldRestored | StandingChanged]:
    """An invoice that owes money again gets its hold back, and loses any step that it earned."""
    restored = HoldRestored(participant=account.participant, auction=auction)
    if not earned_step:
        return [restored]
    reason = f"{auction} turned out not to be paid."
    return [restored, StandingChanged.of(account, steps_down=account.steps_down + 1, reason=reason)]


def _taken_since(purchase: PurchaseCover, since: datetime) -> Decimal:
    """What a purchase took from the deposit at or after `since`.

    A defaulted purchase counts its forfeit, because its applied cash went back to the deposit. Any
    other purchase counts its applied cash.
    """
    if purchase.forfeited_at is not None:
        return purchase.forfeited if purchase.forfeited_at >= since else ZERO
    return purchase.cash_applied if purchase.applied_at >= since else ZERO
