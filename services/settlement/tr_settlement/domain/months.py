"""What the monthly financial report says, and when it is reissued.

The report gives the clearing account's balance, the month's net revenue, and for each path:

    net balance = cumulative rents + cumulative adjustments - cumulative payouts

The clearing service compares a path's net balance with the path's dead-band to decide whether the
path's financial limit moves. A report is reissued, as a new version, when its content changes.
"""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from tr_settlement.domain.ledger import MonthLedger, balances, credit
from tr_shared.events.clearing import DeadBandSet
from tr_shared.events.settlement import MonthBalanced, PathBalance, PathSumsReset
from tr_shared.market import Market
from tr_shared.money import ZERO, total
from tr_shared.paths import paths_of

_REVENUE = ("auction_revenue", "rents", "forfeits", "adjustments", "payouts")


def dead_bands(
    market: Market, current: Iterable[DeadBandSet], superseded: MonthBalanced | None
) -> dict[str, Decimal]:
    """Each path's dead-band, for a report that is about to be issued or reissued.

    The latest month's report uses the dead-bands now in force, and zero for a path that has none.
    An earlier month's report keeps the dead-bands of its previous version, which is `superseded`.
    """
    if superseded:
        return {each.path: each.dead_band for each in superseded.paths}
    in_force = {each.path: each.dead_band for each in current}
    return {path: in_force.get(path, ZERO) for path in paths_of(market.zones)}


def next_report(
    month: str,
    ledgers: Sequence[MonthLedger],
    resets: Sequence[PathSumsReset],
    dead_bands: Mapping[str, Decimal],
    before: MonthBalanced | None,
) -> MonthBalanced | None:
    """The next version of a month's report, or None if it would be the same as `before`.

    The account balance counts every month up to and including this one. Net revenue counts this
    month alone: auction revenue, rents, forfeits and adjustments, less payouts. The report has a
    row for each path in `dead_bands`. A reset affects the reports from its own month onwards, until
    a later reset of the same path replaces it.
    """
    so_far = [each for each in ledgers if each.month <= month]
    this_month = balances(each for each in so_far if each.month == month)
    latest_reset = {
        each.path: each
        for each in sorted(resets, key=lambda each: each.month)
        if each.month <= month
    }
    report = MonthBalanced(
        month=month,
        version=before.version if before else 0,
        account_balance=credit(balances(so_far), "clearing"),
        net_revenue=total(credit(this_month, f"clearing:{name}") for name in _REVENUE),
        paths=tuple(
            _path_balance(path, this_month, so_far, latest_reset.get(path), dead_band)
            for path, dead_band in sorted(dead_bands.items())
        ),
    )
    return None if report == before else report.but(version=report.version + 1)


def _path_balance(
    path: str,
    this_month: Mapping[str, Decimal],
    so_far: Sequence[MonthLedger],
    reset: PathSumsReset | None,
    dead_band: Decimal,
) -> PathBalance:
    """One path's figures for the month, and its cumulative sums.

    Without a reset, the sums cover every month so far. With a reset, the sums start from the
    reset's figures and add the reset's own month and the months after it.
    """
    counted = [each.debits for each in so_far if reset is None or each.month >= reset.month]

    def debited(months: Sequence[Mapping[str, Decimal]], name: str) -> Decimal:
        return total(each.get(f"clearing:{name}:{path}", ZERO) for each in months)

    rents = (reset.rents if reset else ZERO) - debited(counted, "rents")
    payouts = (reset.payouts if reset else ZERO) + debited(counted, "payouts")
    adjustments = (reset.adjustments if reset else ZERO) - debited(counted, "adjustments")
    return PathBalance(
        path=path,
        rents=ZERO - debited([this_month], "rents"),
        payouts=debited([this_month], "payouts"),
        adjustments=ZERO - debited([this_month], "adjustments"),
        cumulative_rents=rents,
        cumulative_payouts=payouts,
        cumulative_adjustments=adjustments,
        net_balance=rents + adjustments - payouts,
        dead_band=dead_band,
        notes=f"Cumulative sums restarted in {reset.month}: {reset.reason}" if reset else None,
    )
