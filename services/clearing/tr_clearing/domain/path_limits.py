"""A path's limit for each delivery month, and how monthly balances move it.

Only the direction of each month's move is stored. The limit is folded from those, so a reissued
balance replaces its move instead of adding another, and a month with no balance moves nothing.
Both methods are tracked all the time. The rulebook of a round says which one it uses.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction

from tr_clearing.domain.paths import Path, nearest
from tr_shared.events.clearing import Direction, LimitMove, LimitTerms, PathLimitsMoved
from tr_shared.events.settlement import MonthBalanced
from tr_shared.market_time import first_day, month_of, month_start
from tr_shared.money import ZERO, total
from tr_shared.rulebook import Rulebook


def limit_mw(path: Path, month: str, rulebook: Rulebook) -> int:
    """The limit carries its fraction, and is rounded only here."""
    quarterly = rulebook.quantity_method == "quarterly"
    moves = [path.moves[balanced] for balanced in sorted(path.moves)]
    reset_in = max((each for each in path.resets if each <= month), default="")
    if reset_in:
        limit = Fraction(path.resets[reset_in])
    else:
        limit = Fraction(moves[0].terms.start_mw if moves else path.start(rulebook))
    for move in moves:
        terms = move.terms
        if reset_in < terms.applies_from <= month:
            if quarterly:
                limit += move.quarterly * Fraction(terms.step) * terms.base_mw
                limit = max(limit, Fraction(terms.base_mw))
            else:
                limit *= 1 + move.financial * Fraction(terms.step)
            limit = min(limit, Fraction(terms.seasonal_atc_mw))
    return min(max(nearest(limit), path.base(rulebook) if quarterly else 0), path.seasonal_atc_mw)


def moved(
    month: str, balances: Mapping[str, MonthBalanced], paths: Iterable[Path], rulebook: Rulebook
) -> list[PathLimitsMoved]:
    """What the latest balance of `month` changes: its own moves, and those ending its quarter."""
    paths = list(paths)
    changes = []
    for each in sorted({month, quarter_of(month)[-1]} & balances.keys()):
        balance = balances[each]
        is_new = each == month and balance.version == 1
        moves = {
            path.path: _move(path, balance, balances, rulebook)
            for path in paths
            if is_new or each in path.moves  # A path defined since had no part in that month.
        }
        if any(moves[path.path] != path.moves.get(each) for path in paths if path.path in moves):
            changes.append(PathLimitsMoved.of(balance, moves=moves))
    return changes


def quarter_of(month: str) -> list[str]:
    day = first_day(month)
    return [month_of(month_start(day, index - (day.month - 1) % 3)) for index in range(3)]


def _move(
    path: Path, balance: MonthBalanced, balances: Mapping[str, MonthBalanced], rulebook: Rulebook
) -> LimitMove:
    earlier = path.moves.get(balance.month)
    terms = earlier.terms if earlier else _terms(path, balance.month, rulebook)
    listed = {each.path: (each.net_balance, each.dead_band) for each in balance.paths}
    net, dead_band = listed.get(path.path, (ZERO, ZERO))
    surplus = balance.account_balance - terms.account_threshold
    quarter = quarter_of(balance.month)
    revenue = total(balances[month].net_revenue for month in quarter if month in balances)
    steps = terms.multi_element and balance.month == quarter[-1]
    return LimitMove(
        terms=terms,
        net_balance=net,
        dead_band=dead_band,
        financial=_financial(net, dead_band, surplus),
        quarterly=_quarterly(revenue, surplus) if steps else 0,
    )


def _terms(path: Path, month: str, rulebook: Rulebook) -> LimitTerms:
    return LimitTerms(
        applies_from=month_of(month_start(first_day(month), rulebook.limit_lag_months)),
        step=rulebook.limit_step,
        account_threshold=rulebook.account_threshold,
        start_mw=path.start(rulebook),
        base_mw=path.base(rulebook),
        seasonal_atc_mw=path.seasonal_atc_mw,
        multi_element=path.multi_element,
    )


def _financial(net_balance: Decimal, dead_band: Decimal, surplus: Decimal) -> Direction:
    if abs(net_balance) <= dead_band:
        return 0
    if net_balance < 0:
        return -1
    return 1 if surplus > 0 else 0


def _quarterly(revenue: Decimal, surplus: Decimal) -> Direction:
    if revenue > 0 and surplus > 0:
        return 1
    return -1 if revenue < 0 and surplus < 0 else 0
