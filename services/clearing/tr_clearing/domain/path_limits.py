"""A path's limit for each delivery month, and how the monthly financial balances move it.

The limit is one of the caps on the MW that an auction offers. The rulebook's `quantity_method`
chooses between two ways of moving it:

- Under the financial-limit method, the limit can rise or fall by `limit_step` (4%) of itself each
  month, according to the path's own balance.
- Under the quarterly method, the limit can rise or fall by `limit_step` of the base quantity each
  quarter, according to the whole clearing account. Only multi-element paths move.

A month's balance takes effect `limit_lag_months` (3) later, so October's sets January's limit.

The limit itself is never stored. Each month's move is stored, for both methods, and the limit is
worked out from the moves. A corrected balance therefore replaces its month's move instead of adding
another, and a month with no balance moves nothing.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction

from tr_clearing.domain.paths import Path, round_half_up
from tr_shared.events.clearing import Direction, LimitMove, LimitTerms, PathLimitsMoved
from tr_shared.events.settlement import MonthBalanced
from tr_shared.market_time import first_day, month_of, month_start
from tr_shared.money import ZERO, total
from tr_shared.rulebook import Rulebook


def limit_mw(path: Path, month: str, rulebook: Rulebook) -> int:
    """A path's limit for a delivery month, in whole MW.

    - The calculation starts from the operator's latest reset for this month or an earlier one. With
      no reset, it starts from the path's starting limit.
    - The moves that take effect after the month of that reset, up to and including this month, are
      applied in order.
    - The limit never exceeds the lower seasonal ATC.
    - Under the quarterly method, the limit never falls below the base quantity.
    - The limit keeps its fraction from move to move, and is rounded to the nearest MW at the end.

    For example, two financial rises take 400 MW to 416 and then to 432.64, which is used as 433.
    """
    quarterly = rulebook.quantity_method == "quarterly"
    moves = [path.moves[balanced] for balanced in sorted(path.moves)]
    reset_month = max((each for each in path.resets if each <= month), default="")
    if reset_month:
        limit = Fraction(path.resets[reset_month])
    else:
        limit = Fraction(moves[0].terms.start_mw if moves else path.starting_limit(rulebook))
    for move in moves:
        terms = move.terms
        if reset_month < terms.applies_from <= month:
            if quarterly:
                limit += move.quarterly * Fraction(terms.step) * terms.base_mw
                limit = max(limit, Fraction(terms.base_mw))
            else:
                limit *= 1 + move.financial * Fraction(terms.step)
            limit = min(limit, Fraction(terms.seasonal_atc_mw))
    least_mw = path.base_quantity(rulebook) if quarterly else 0
    return min(max(round_half_up(limit), least_mw), path.seasonal_atc_mw)


def moves_after_balance(
    month: str, balances: Mapping[str, MonthBalanced], paths: Iterable[Path], rulebook: Rulebook
) -> list[PathLimitsMoved]:
    """The moves that the latest balance of `month` adds or changes.

    The first version of a balance gives every path a move for that month. A later version revises
    only the paths that already have one. The quarterly method looks at a whole quarter, so the
    moves of the quarter's last month are revised too, if it has been balanced. A month in which no
    move changes gives no event.
    """
    paths = list(paths)
    changes = []
    for each in sorted({month, quarter_of(month)[-1]} & balances.keys()):
        balance = balances[each]
        is_new = each == month and balance.version == 1
        moves = {
            path.path: _move(path, balance, balances, rulebook)
            for path in paths
            # A path that was defined after the month was first balanced gets no move for it.
            if is_new or each in path.moves
        }
        if any(moves[path.path] != path.moves.get(each) for path in paths if path.path in moves):
            changes.append(PathLimitsMoved.of(balance, moves=moves))
    return changes


def quarter_of(month: str) -> list[str]:
    """The three months of the calendar quarter that contains `month`."""
    day = first_day(month)
    return [month_of(month_start(day, index - (day.month - 1) % 3)) for index in range(3)]


def _move(
    path: Path, balance: MonthBalanced, balances: Mapping[str, MonthBalanced], rulebook: Rulebook
) -> LimitMove:
    """One path's move for one balanced month, under both methods.

    A revised move keeps the terms of the original. A path that the balance does not list counts as
    having a net balance of zero. The quarterly method moves only a multi-element path, and only in
    the last month of a quarter.
    """
    earlier = path.moves.get(balance.month)
    terms = earlier.terms if earlier else _terms(path, balance.month, rulebook)
    listed = {each.path: (each.net_balance, each.dead_band) for each in balance.paths}
    net, dead_band = listed.get(path.path, (ZERO, ZERO))
    surplus = balance.account_balance - terms.account_threshold
    quarter = quarter_of(balance.month)
    revenue = total(balances[month].net_revenue for month in quarter if month in balances)
    moves_quarterly = terms.multi_element and balance.month == quarter[-1]
    return LimitMove(
        terms=terms,
        net_balance=net,
        dead_band=dead_band,
        financial=_financial_direction(net, dead_band, surplus),
        quarterly=_quarterly_direction(revenue, surplus) if moves_quarterly else 0,
    )


def _terms(path: Path, month: str, rulebook: Rulebook) -> LimitTerms:
    return LimitTerms(
        applies_from=month_of(month_start(first_day(month), rulebook.limit_lag_months)),
        step=rulebook.limit_step,
        account_threshold=rulebook.account_threshold,
        start_mw=path.starting_limit(rulebook),
        base_mw=path.base_quantity(rulebook),
        seasonal_atc_mw=path.seasonal_atc_mw,
        multi_element=path.multi_element,
    )


def _financial_direction(net_balance: Decimal, dead_band: Decimal, surplus: Decimal) -> Direction:
    """Which way a month moves a path's financial limit.

    `net_balance` is the path's cumulative rents and adjustments, less its payouts. `surplus` is the
    clearing account's balance less `account_threshold` ($20 million).

    - The limit stays if the net balance is within the dead-band on either side of zero.
    - The limit falls if the net balance is below the dead-band.
    - The limit rises if the net balance is above the dead-band, but only if the clearing account is
      above its threshold.
    """
    if abs(net_balance) <= dead_band:
        return 0
    if net_balance < 0:
        return -1
    return 1 if surplus > 0 else 0


def _quarterly_direction(revenue: Decimal, surplus: Decimal) -> Direction:
    """Which way a quarter moves the limit under the quarterly method.

    - The limit rises if the clearing account's net revenue for the quarter is positive and the
      account is above its threshold.
    - The limit falls if that revenue is negative and the account is below its threshold.
    - Otherwise the limit stays.
    """
    if revenue > 0 and surplus > 0:
        return 1
    return -1 if revenue < 0 and surplus < 0 else 0
