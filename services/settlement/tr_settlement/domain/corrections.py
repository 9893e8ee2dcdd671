"""What settlement books when a deposit account is corrected, or its cash is set against a debt."""

from tr_shared.events.deposits import AccountRestated, DebtSetOff, ForfeitMoney
from tr_shared.events.settlement import ForfeitAdjusted, PurchaseCashChanged
from tr_shared.market_time import month_of


def cash_changes(restated: AccountRestated) -> list[PurchaseCashChanged]:
    """One event for each purchase that now has more, or less, of the deposit's cash."""
    return [
        PurchaseCashChanged.of(
            restated, auction=auction, change=change, month=month_of(restated.on)
        )
        for auction, change in restated.cash_applied_changes.items()
    ]


def forfeit_adjusted(cause: AccountRestated | DebtSetOff) -> ForfeitAdjusted | None:
    """The change in a participant's forfeits, booked in the month of the correction or set-off."""
    if isinstance(cause, DebtSetOff):
        changes = ForfeitMoney(from_cash=cause.forfeit, still_owed=-cause.forfeit)
    else:
        changes = cause.forfeit_changes
    if changes == ForfeitMoney():
        return None
    return ForfeitAdjusted.of(cause, changes=changes, month=month_of(cause.on))
