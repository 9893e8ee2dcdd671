"""Payout statements: preliminary, final, then an adjustment for each later correction."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from tr_settlement.domain.holdings import Position
from tr_settlement.domain.rates import DayRates
from tr_shared.events.settlement import Stage, StatementIssued, StatementLine, Subject
from tr_shared.market import Market
from tr_shared.models import Model
from tr_shared.money import ZERO, Money, total


class StatementSummary(Model):
    """A statement without its lines, which only the log holds."""

    participant: str
    statement: str
    subject: Subject
    stage: Stage
    auction: str | None
    trading_day: date
    issued_on: date
    disagree_by: date | None
    total: Money
    change: Money
    missing_hours: int
    """Over all its lines: hours that are left out because they had no price yet."""


def summary(event: StatementIssued) -> StatementSummary:
    return StatementSummary.of(event, missing_hours=sum(line.missing_hours for line in event.lines))


class StatedDay(Model):
    """What a participant's latest statement for a trading day says."""

    participant: str
    amounts: dict[str, Decimal]
    adjustments: int


def stated_keys(event: StatementIssued) -> list[str]:
    return [f"{event.trading_day}/{event.participant}"] if event.subject == "payouts" else []


def evolve(_key: str, before: StatedDay | None, event: StatementIssued) -> StatedDay:
    return StatedDay(
        participant=event.participant,
        amounts={line.path: line.amount for line in event.lines},
        adjustments=(before.adjustments if before else 0) + (event.stage == "adjustment"),
    )


def payout_statement(
    participant: str,
    stage: Stage,
    issued_on: date,
    rates: DayRates,
    positions: Iterable[Position],
    before: StatedDay | None,
    market: Market,
) -> StatementIssued | None:
    """None if nothing was held that day or, for an adjustment, if no amount has changed."""
    lines = _lines(rates, positions, before)
    if not lines or (stage == "adjustment" and not any(line.change for line in lines)):
        return None
    name = f"{rates.day}-{stage}"
    if stage == "adjustment":
        name += f"-{before.adjustments + 1 if before else 1}"
    window = market.rulebook(rates.day).payout_disagreement_days
    return StatementIssued(
        participant=participant,
        statement=name,
        subject="payouts",
        stage=stage,
        trading_day=rates.day,
        issued_on=issued_on,
        disagree_by=None if stage == "final" else market.business_days.add(issued_on, window),
        lines=tuple(lines),
        total=total(line.amount for line in lines),
        change=total(line.change for line in lines),
    )


def _lines(
    rates: DayRates, positions: Iterable[Position], before: StatedDay | None
) -> list[StatementLine]:
    held = Counter[str]()
    for position in positions:
        if position.overlaps(rates.day, rates.day):
            held[position.path] += position.mw
    stated = before.amounts if before else {}
    return [
        StatementLine(
            path=path,
            mw=mw,
            price=rates.rate(path),
            amount=mw * rates.rate(path),
            change=mw * rates.rate(path) - stated.get(path, ZERO),
            missing_hours=len(rates.missing_hours(path)),
        )
        for path, mw in sorted(held.items())
    ]
