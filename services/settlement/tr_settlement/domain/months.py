"""The monthly financial report: net balance = cumulative rents + adjustments - payouts."""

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
    """The latest report follows the dead-bands in force. An older one keeps its own."""
    if superseded:
        return {each.path: each.dead_band for each in superseded.paths}
    set_ = {each.path: each.dead_band for each in current}
    return {path: set_.get(path, ZERO) for path in paths_of(market.zones)}


def balance(
    month: str,
    ledgers: Sequence[MonthLedger],
    resets: Sequence[PathSumsReset],
    dead_bands: Mapping[str, Decimal],
    before: MonthBalanced | None,
) -> MonthBalanced | None:
    """The next version, or None if it would say the same. `dead_bands` names every path."""
    so_far = [each for each in ledgers if each.month <= month]
    own = balances(each for each in so_far if each.month == month)
    latest = {
        each.path: each
        for each in sorted(resets, key=lambda each: each.month)
        if each.month <= month
    }
    report = MonthBalanced(
        month=month,
        version=before.version if before else 0,
        account_balance=credit(balances(so_far), "clearing"),
        net_revenue=total(credit(own, f"clearing:{name}") for name in _REVENUE),
        paths=tuple(
            _path_balance(path, own, so_far, latest.get(path), dead_band)
            for path, dead_band in sorted(dead_bands.items())
        ),
    )
    return None if report == before else report.but(version=report.version + 1)


def _path_balance(
    path: str,
    own: Mapping[str, Decimal],
    so_far: Sequence[MonthLedger],
    reset: PathSumsReset | None,
    dead_band: Decimal,
) -> PathBalance:
    counted = [each.debits for each in so_far if reset is None or each.month >= reset.month]

    def debited(months: Sequence[Mapping[str, Decimal]], name: str) -> Decimal:
        return total(each.get(f"clearing:{name}:{path}", ZERO) for each in months)

    rents = (reset.rents if reset else ZERO) - debited(counted, "rents")
    payouts = (reset.payouts if reset else ZERO) + debited(counted, "payouts")
    adjustments = (reset.adjustments if reset else ZERO) - debited(counted, "adjustments")
    return PathBalance(
        path=path,
        rents=ZERO - debited([own], "rents"),
        payouts=debited([own], "payouts"),
        adjustments=ZERO - debited([own], "adjustments"),
        cumulative_rents=rents,
        cumulative_payouts=payouts,
        cumulative_adjustments=adjustments,
        net_balance=rents + adjustments - payouts,
        dead_band=dead_band,
        notes=reset and f"Cumulative sums restarted in {reset.month}: {reset.reason}",
    )
