"""What a demo ends with, all of it read back from the running services."""

from collections import Counter, defaultdict
from datetime import date
from decimal import Decimal
from itertools import product

from tr_shared.market_time import days
from tr_shared.models import Model
from tr_shared.money import Money, total
from tr_shared.products import TimeOfUse, hours_of, periods_of
from trmarket._demo.stage import ATC_MW, Stage
from trmarket.client import models as m


class Reconciliation(Model):
    """Money in and out is the demo's own record, plus the rents and the draws on letters."""

    money_in: Money
    money_out: Money
    cash_deposits: Money
    clearing_account: Money
    owed_to_participants: Money
    difference: Money


class Outcome(Model):
    prices: str
    bids_and_flows: str = "generated"
    start: date
    end: date
    auctions: dict[str, str]
    holdings: list[m.Position]
    outages: list[m.OutageRow]
    payouts: list[m.Payout]
    total: Money
    missing: list[m.MissingHour]
    money: Reconciliation
    oversold_hours: int

    @property
    def is_sound(self) -> bool:
        return not self.money.difference and not self.oversold_hours


async def read_back(stage: Stage) -> Outcome:
    operator, prices = stage.operator, stage.prices
    await operator.wait_until_idle()
    priced = {day for file in prices.files for day in file.days}
    start, end = max(prices.months[0], min(priced)), min(prices.last_day, max(priced))
    holdings = (await operator.get_all_holdings_report()).holdings
    return Outcome.of(
        await operator.get_all_payouts_report(start=start, end=end),
        prices="generated" if prices.generated else "from files",
        auctions={each.auction: each.state async for each in operator.list_auctions()},
        holdings=holdings,
        outages=(await operator.get_outages_report()).outages,
        money=await _reconcile(stage),
        oversold_hours=_oversold_hours(
            holdings, [each async for each in operator.list_shared_limits()]
        ),
    )


async def _reconcile(stage: Stage) -> Reconciliation:
    operator = stage.operator
    account, books = await operator.get_clearing_account(), await operator.get_trial_balance()
    forfeits = operator.list_events("deposits", type=["DepositForfeited"])
    drawn = total([Decimal(event.data["from_letters"]) async for event in forfeits])
    money_in = stage.paid_in + account.rents + drawn
    cash = total([each.cash async for each in operator.list_accounts()])
    owed = total(
        each.credit - each.debit
        for each in books.accounts
        if each.account.startswith(("payable:", "receivable:"))
    )
    return Reconciliation(
        money_in=money_in,
        money_out=stage.paid_out,
        cash_deposits=cash,
        clearing_account=account.balance,
        owed_to_participants=owed,
        difference=money_in - stage.paid_out - cash - account.balance - owed,
    )


def _oversold_hours(holdings: list[m.Position], limits: list[m.SharedLimitDefined]) -> int:
    """Counts each hour in which a path's ATC or a shared limit is exceeded, once for each."""
    held: dict[tuple[date, TimeOfUse], Counter[str]] = defaultdict(Counter)
    for each in holdings:
        for day, period in product(days(each.start, each.end), periods_of(each.time_of_use)):
            held[day, period][each.product.path] += each.mw
    oversold = 0
    for (day, period), mw in held.items():
        exceeded = sum(each > ATC_MW for each in mw.values()) + sum(
            sum(share * mw[path] for path, share in limit.shares.items()) > limit.mw
            for limit in limits
        )
        oversold += exceeded * len(hours_of(period, day))
    return oversold
