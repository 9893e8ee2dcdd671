"""Congestion management settlement credits, for those dispatched away from their market schedule.

    credit = (profit at the schedule - the greater of profit at dispatch and at actual) x hours

Very negative offers and bids would inflate it, so their prices are raised first.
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
    dispatch_mw: MeteredMegawatts
    actual_mw: MeteredMegawatts
    steps: tuple[CurveStep, ...] = Field(min_length=1, max_length=MAX_STEPS)
    """The offer of a generator or importer, or the bid of a load or exporter, in any order."""
    minutes: int = Field(default=MINUTES_IN_HOUR, ge=1, le=24 * MINUTES_IN_HOUR, strict=True)
    replacement: bool = True
    """False leaves a bid's prices as they are. The floor under an offer always applies."""

    @property
    def sells(self) -> bool:
        return self.kind in ("generator", "importer")

    @model_validator(mode="after")
    def _within_the_curve(self) -> Self:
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
    """Prices below both the market price and the limit for their kind rise to the lesser."""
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
    """For an hour at `mw`. Offers stack from the lowest price, and bids from the highest."""
    area, left = ZERO, mw
    for step in sorted(steps, key=lambda step: step.price, reverse=not transaction.sells):
        taken = min(step.mw, left)
        area += step.price * taken
        left -= taken
    at_market = transaction.market_price * mw
    return at_market - area if transaction.sells else area - at_market


def _lost_profit(transaction: Transaction, steps: Sequence[CurveStep]) -> Decimal:
    if not _followed_dispatch(transaction):
        return ZERO
    with localcontext(prec=50):  # Room for the largest inputs, so that only the cent is rounded.
        scheduled, dispatched, actual = (
            operating_profit(transaction, steps, mw)
            for mw in (transaction.schedule_mw, transaction.dispatch_mw, transaction.actual_mw)
        )
        hourly = scheduled - max(dispatched, actual)
        return to_cents(hourly * transaction.minutes / MINUTES_IN_HOUR)


def _followed_dispatch(transaction: Transaction) -> bool:
    """Dispatch and actual both left the schedule, in the same direction.

    With either of them on the schedule, congestion moved nothing, so there is no credit or charge.
    """
    schedule = transaction.schedule_mw
    return (transaction.dispatch_mw - schedule) * (transaction.actual_mw - schedule) > 0
