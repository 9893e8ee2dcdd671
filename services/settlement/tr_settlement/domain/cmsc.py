"""How a congestion management settlement credit (CMSC) is worked out.

A credit makes up the operating profit that a participant lost by being dispatched away from its
market schedule:

    credit = (profit at the schedule - the greater of profit at dispatch and at actual) x hours

The credit is zero unless the dispatch and the actual MW lie on the same side of the schedule. A
very negative offer or bid price would inflate the credit, so such prices are raised first.
"""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from tr_shared import bounds
from tr_shared.models import Body, Model, Text
from tr_shared.money import ZERO, Money, SignedAmount, to_cents, total
from tr_shared.rulebook import Rulebook

Kind = Literal["generator", "importer", "load", "exporter"]
MeteredMegawatts = Annotated[
    Decimal, Field(ge=0, le=bounds.MEGAWATTS, decimal_places=6, examples=["100"])
]
"""Energy, unlike rights, is dispatched and metered in fractions of a MW."""

MINUTES_IN_HOUR = 60
MAX_STEPS = 100


class CurveStep(Body):
    price: SignedAmount = Field(examples=["-1000.00"])
    """$/MWh."""
    mw: MeteredMegawatts
    """This step's own MW, not a running total."""


class Transaction(Body):
    """One facility or intertie trade over one interval."""

    id: Text = Field(examples=["EXPORT-1"])
    kind: Kind = Field(examples=["exporter"])
    market_price: SignedAmount = Field(examples=["20.00"])
    schedule_mw: MeteredMegawatts = Field(examples=["0"])
    """The market schedule: the MW that would have been dispatched without congestion."""
    dispatch_mw: MeteredMegawatts
    """The MW that the participant was instructed to supply or take."""
    actual_mw: MeteredMegawatts
    """The MW that the participant did supply or take."""
    steps: tuple[CurveStep, ...] = Field(min_length=1, max_length=MAX_STEPS)
    """The offer of a generator or importer, or the bid of a load or exporter, in any order."""
    minutes: int = Field(default=MINUTES_IN_HOUR, ge=1, le=24 * MINUTES_IN_HOUR, strict=True)
    """The length of the interval."""
    replacement: bool = True
    """Whether a bid's very negative prices are raised. An offer's prices are raised regardless."""

    @property
    def sells(self) -> bool:
        return self.kind in ("generator", "importer")

    @model_validator(mode="after")
    def _within_the_curve(self) -> Self:
        """The steps must cover the scheduled, dispatched and actual MW, or some MW has no price."""
        curve_mw = sum(step.mw for step in self.steps)
        beyond = [
            f"{name} is {getattr(self, name):f}"
            for name in ("schedule_mw", "dispatch_mw", "actual_mw")
            if getattr(self, name) > curve_mw
        ]
        if beyond:
            raise ValueError(
                f"{' and '.join(beyond)}, but the steps of {self.id} price only {curve_mw:f} MW; "
                "add a step for the rest"
            )
        return self


class Credit(Model):
    id: str
    amount: Money
    """Paid to the participant, or charged if negative."""
    unadjusted_amount: Money
    """What the credit would be at the prices as offered or bid."""


class Credits(Model):
    credits: list[Credit]
    total: Money


def credits_for(transactions: Sequence[Transaction], rules: Rulebook) -> Credits:
    each = [credit_for(transaction, rules) for transaction in transactions]
    return Credits(credits=each, total=total(credit.amount for credit in each))


def credit_for(transaction: Transaction, rules: Rulebook) -> Credit:
    return Credit(
        id=transaction.id,
        amount=_lost_profit(transaction, adjusted_steps(transaction, rules)),
        unadjusted_amount=_lost_profit(transaction, transaction.steps),
    )


def adjusted_steps(transaction: Transaction, rules: Rulebook) -> Sequence[CurveStep]:
    """The offer or bid, with every price that is below the floor raised to the floor.

    The floor is the lower of the market price and a limit. For an offer, the limit is $0. For a
    bid, the limit is the replacement price: -$125 for an exporter and -$50 for a load, unless
    amended. A bid keeps its prices if `replacement` is off.
    """
    if transaction.sells:
        limit = ZERO
    elif not transaction.replacement:
        return transaction.steps
    elif transaction.kind == "exporter":
        limit = rules.exporter_replacement_price
    else:
        limit = rules.load_replacement_price
    floor = min(limit, transaction.market_price)
    return [step.but(price=max(step.price, floor)) for step in transaction.steps]


def operating_profit(transaction: Transaction, steps: Sequence[CurveStep], mw: Decimal) -> Decimal:
    """The profit from one hour at `mw`.

    A seller's profit is the market value of the MW less their offered cost, taking the cheapest
    steps first. A buyer's profit is the bid value of the MW less their market cost, taking the
    highest-priced steps first.
    """
    curve_value, mw_left = ZERO, mw
    for step in sorted(steps, key=lambda step: step.price, reverse=not transaction.sells):
        taken = min(step.mw, mw_left)
        curve_value += step.price * taken
        mw_left -= taken
    market_value = transaction.market_price * mw
    return market_value - curve_value if transaction.sells else curve_value - market_value


def _lost_profit(transaction: Transaction, steps: Sequence[CurveStep]) -> Decimal:
    """The credit at these steps' prices, rounded to the cent. A negative credit is a charge."""
    if not _followed_dispatch(transaction):
        return ZERO
    # 50 digits hold the largest inputs exactly, so nothing is rounded until the final cent.
    with localcontext(prec=50):
        scheduled, dispatched, actual = (
            operating_profit(transaction, steps, mw)
            for mw in (transaction.schedule_mw, transaction.dispatch_mw, transaction.actual_mw)
        )
        hourly = scheduled - max(dispatched, actual)
        return to_cents(hourly * transaction.minutes / MINUTES_IN_HOUR)


def _followed_dispatch(transaction: Transaction) -> bool:
    """Whether the dispatch and the actual MW are both above the schedule, or both below it.

    If either equals the schedule, congestion moved nothing, so there is no credit or charge.
    """
    schedule = transaction.schedule_mw
    return (transaction.dispatch_mw - schedule) * (transaction.actual_mw - schedule) > 0
