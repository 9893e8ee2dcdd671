"""What the operator can do with the clearing account, and how its surplus is paid out.

The clearing account takes in auction revenue, congestion rents and forfeits, and funds the payouts
to holders. The operator can set the opening balance, make manual adjustments, restart a path's
cumulative sums, and disburse what the account holds above the rulebook's `account_threshold` ($20
million unless amended).
"""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Annotated

from pydantic import Field

from tr_settlement.domain.ledger import credit
from tr_shared import bounds
from tr_shared.events.settlement import SurplusDisbursed
from tr_shared.market_time import Month, month_of
from tr_shared.models import Reason, Text
from tr_shared.money import CENT, ZERO, Amount, SignedAmount, dollars
from tr_shared.paths import PathName
from tr_shared.refusal import Invalid, Refusal

Weight = Annotated[Decimal, Field(gt=0, le=bounds.AMOUNT, decimal_places=6)]


class OpeningBalance(Reason):
    amount: SignedAmount = Field(examples=["25000000.00"])


class NewAdjustment(Reason):
    amount: SignedAmount
    """Positive to put money into the account, and negative to take money out."""
    path: PathName | None = None
    """If a path is given, the adjustment also counts in that path's net balance."""
    month: Month | None = None
    """The month in which to book the adjustment. This month, unless given."""


class NewDisbursement(Reason):
    amount: Amount | None = None
    """The whole surplus, unless given."""
    weights: dict[Text, Weight] = Field(
        min_length=1, max_length=bounds.PAGE_ITEMS, examples=[{"Loads": "9", "Exporters": "1"}]
    )
    """By recipient. The amount is split in proportion to these."""


class NewReset(Reason):
    """Restart a path's cumulative sums from zero, or from figures that another system kept."""

    month: Month | None = None
    """The first month that counts in the new sums. This month, unless given."""
    rents: SignedAmount = ZERO
    payouts: SignedAmount = ZERO
    adjustments: SignedAmount = ZERO


def booking_month(wanted: str | None, first_month: str, today: date) -> str:
    """The month in which to book an entry: the month asked for, or else the current month.

    Every month from the market's first to the current one is open to entries.
    """
    month = wanted or month_of(today)
    if not first_month <= month <= month_of(today):
        detail = f"The accounts run from {first_month} to {month_of(today)}, so not in {month}."
        raise Invalid("month_out_of_range", detail)
    return month


def surplus(debits: Mapping[str, Decimal], threshold: Decimal) -> Decimal:
    """What can be disbursed: the balance, less forfeits still owed, less the threshold.

    The balance includes forfeits that are still owed, but the market cannot pay out money that it
    has not collected. The surplus is never below zero. `debits` holds the ledger's balances.
    """
    collected = credit(debits, "clearing") + credit(debits, "receivable:forfeits")
    return max(ZERO, collected - threshold)


def disburse(
    wanted: NewDisbursement, debits: Mapping[str, Decimal], threshold: Decimal, today: date
) -> SurplusDisbursed:
    """Pay out the amount asked for, or else the whole surplus, split by the recipients' weights.

    The amount must be above zero, and cannot exceed the surplus.
    """
    available = surplus(debits, threshold)
    amount = available if wanted.amount is None else wanted.amount
    if not 0 < amount <= available:
        detail = (
            f"A disbursement must be above zero and at most the surplus over the "
            f"{dollars(threshold)} threshold, which is {dollars(available)}."
        )
        raise Refusal("no_surplus", detail, amount=amount, surplus=available, threshold=threshold)
    shares = split(amount, wanted.weights)
    return SurplusDisbursed.of(wanted, amount=amount, shares=shares, month=month_of(today))


def split(amount: Decimal, weights: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """Split an amount in proportion to weights, so that the shares add up to it exactly.

    Each share is rounded down to the cent. The cents left over go, one each, to the recipients that
    lost the most by rounding. Recipients that lost the same are ranked by name.
    """
    cents, whole = int(amount / CENT), sum(map(Fraction, weights.values()))
    exact = {name: cents * Fraction(weight) / whole for name, weight in weights.items()}
    shares = {name: int(share) for name, share in exact.items()}
    by_fraction = sorted(exact, key=lambda name: (shares[name] - exact[name], name))
    for name in by_fraction[: cents - sum(shares.values())]:
        shares[name] += 1
    return {name: share * CENT for name, share in shares.items()}
