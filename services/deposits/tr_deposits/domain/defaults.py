"""What a default costs a participant: a forfeit, and a lower multiplier.

A participant defaults when it does not pay an auction's invoice in time and the operator declares
the default. The participant then forfeits money from its deposit, and owes any part of the forfeit
that the deposit cannot cover. Its multiplier, which turns the deposit into a bidding limit, also
drops one step down the rulebook's `multipliers` (10, 8, 5 and 1 unless amended).
"""

from datetime import datetime
from decimal import Decimal

from tr_deposits.domain.accounts import Account
from tr_shared.events.deposits import DepositForfeited, PurchaseCover, StandingChanged
from tr_shared.market_time import day_of
from tr_shared.models import Reason
from tr_shared.money import ZERO
from tr_shared.refusal import Refusal
from tr_shared.rulebook import Rulebook


class CashOnly(Reason):
    cash_only: bool


def forfeit_due(purchase: PurchaseCover) -> Decimal:
    """The forfeit for a default is the lesser of two amounts.

    One is a share of the awards (10% unless amended). The other is the deposit that backed the
    bids: the deposit when the auction completed, plus what other auctions took from the deposit
    while this auction was under way.
    """
    return min(purchase.forfeit_at_stake, purchase.deposit_before + purchase.used_elsewhere)


def forfeit(
    account: Account, auction: str, payments: Decimal, now: datetime, proceeds: Decimal = ZERO
) -> DepositForfeited:
    """Work out where the forfeit for a default comes from.

    The forfeit is collected from cash first, and then from letters of credit. The cash that was
    applied to the awards returns to the deposit, and counts as cash here. No more is collected than
    the deposit held when the auction completed. Whatever is not collected stays owed. A letter
    that had expired when the auction completed is not drawn on.

    Part payments of the invoice go to the deposit in full. They then pay any debt, like any cash.

    If the participant also sold rights in the auction, those proceeds pay the forfeit before
    anything else does, and the rest of them goes to the deposit.
    """
    purchase = account.purchases[auction]
    due = forfeit_due(purchase)
    letters = account.valid_through(day_of(purchase.applied_at)).balance("letter")
    from_proceeds = min(due, proceeds)
    collectable = min(due - from_proceeds, purchase.deposit_before)
    from_cash = min(collectable, account.balance("cash") + purchase.cash_applied)
    from_letters = min(collectable - from_cash, letters)
    return DepositForfeited(
        participant=account.participant,
        auction=auction,
        cash_returned=purchase.cash_applied,
        payments_returned=payments,
        proceeds=proceeds,
        from_cash=from_proceeds + from_cash,
        from_letters=from_letters,
        still_owed=due - from_proceeds - from_cash - from_letters,
        forfeited_at=now,
    )


def step_down(account: Account, auction: str, rulebook: Rulebook) -> StandingChanged:
    """A default lowers the multiplier by one step, unless it is already at the lowest."""
    steps_down = min(account.steps_down + 1, len(rulebook.multipliers) - 1)
    return StandingChanged.of(account, steps_down=steps_down, reason=f"Defaulted on {auction}.")


def waive_step(account: Account, reason: str) -> StandingChanged:
    """The operator can restore one step of a multiplier that defaults have lowered."""
    if not account.steps_down:
        detail = f"{account.participant} has the full multiplier, so there is no step to waive."
        raise Refusal("no_step_to_waive", detail)
    return StandingChanged.of(account, steps_down=account.steps_down - 1, reason=reason)


def lower_step(account: Account, reason: str, rulebook: Rulebook) -> StandingChanged:
    """The operator can take back a step that was waived by mistake."""
    if account.steps_down >= len(rulebook.multipliers) - 1:
        raise Refusal("lowest_step", f"{account.participant} already has the lowest multiplier.")
    return StandingChanged.of(account, steps_down=account.steps_down + 1, reason=reason)
