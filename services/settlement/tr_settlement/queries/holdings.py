"""Reading holdings, and what they have paid."""

import asyncio
from datetime import date

from tr_settlement.domain import holdings, payouts, returns
from tr_settlement.domain.holdings import Basis, Holding, Position
from tr_settlement.domain.payouts import Payouts
from tr_settlement.queries import days
from tr_settlement.queries.periods import check_period
from tr_settlement.schemas import HoldingsReport, HoldingSummary, PathHistory, Returns
from tr_settlement.tables import COMPLETIONS, DAILY_RATES, HOLDINGS, PURCHASES, SALES
from tr_shared.models import Page
from tr_shared.money import total
from tr_shared.products import known_product
from tr_shared.store.directory import PARTICIPANTS
from tr_shared.store.view import View


async def page(
    view: View, participant: str | None, cursor: str | None, limit: int
) -> Page[HoldingSummary]:
    def summary(holding: Holding) -> HoldingSummary:
        assigned_mw = sum(part.mw for part in holding.assigned if part.approved)
        assignable_mw = holding.assignable_mw(holding.end)
        return HoldingSummary.of(holding, assigned_mw=assigned_mw, assignable_mw=assignable_mw)

    return (await view.page(HOLDINGS, cursor, limit, participant=participant)).map(summary)


async def positions(
    view: View,
    participant: str | None,
    start: date | None,
    end: date | None,
    basis: Basis = "payouts",
) -> list[Position]:
    first, last = start or date.min, end or date.max
    check_period(first, last)
    if participant:
        await view.require(PARTICIPANTS, participant, "participant")
    unexpired = await view.find(HOLDINGS, first=str(first), participant=participant)
    return [each for each in holdings.positions(unexpired, basis) if each.overlaps(first, last)]


async def holdings_report(
    view: View, participant: str | None, start: date | None, end: date | None, basis: Basis
) -> HoldingsReport:
    rows = map(Position.of, await positions(view, participant, start, end, basis))
    return HoldingsReport(
        holdings=sorted(rows, key=lambda row: (row.participant, row.path, row.start))
    )


async def payouts_report(
    view: View, participant: str | None, start: date | None, end: date | None
) -> Payouts:
    """Payouts by participant and path over a period.

    As in `trmarket payout`, the period runs by default from the first to the last day with prices.
    """
    check_period(start or date.min, end or date.max)
    if start is None or end is None:
        priced = await days.priced(view, start or date.min, end or date.max)
        if not priced:
            return payouts.payouts([], []).but(start=start, end=end)
        start, end = start or priced[0].day, end or priced[-1].day
    held, rates = await positions(view, participant, start, end), []
    if held:
        first, last = min(each.start for each in held), max(each.end for each in held)
        rates = await days.rates(view, max(start, first), min(end, last))
    return (await asyncio.to_thread(payouts.payouts, held, rates)).but(start=start, end=end)


async def participant_returns(view: View, participant: str) -> Returns:
    await view.require(PARTICIPANTS, participant, "participant")
    held = await view.find(HOLDINGS, participant=participant)
    bought = {each.auction: each for each in await view.find(PURCHASES, prefix=f"{participant}/")}
    first = min((each.start for each in held), default=date.max)
    earnings = payouts.Earnings(await view.find(DAILY_RATES, first=str(first)))
    rows = [returns.holding_return(each, bought.get(each.auction), earnings) for each in held]
    cost, paid = total(row.cost for row in rows), total(row.payouts for row in rows)
    proceeds = total(each.proceeds for each in bought.values())
    return Returns(
        participant=participant,
        holdings=rows,
        cost=cost,
        payouts=paid,
        proceeds=proceeds,
        net=paid + proceeds - cost,
    )


async def path_history(view: View, path: str) -> PathHistory:
    path = known_product(path, view.market.zones)
    sales = await view.find(SALES, prefix=f"{path}/")
    auctions = await view.get_many(COMPLETIONS, (sale.auction for sale in sales))
    first = min((each.start for each in auctions.values()), default=date.max)
    rates = await view.find(DAILY_RATES, first=str(first))
    rows = [
        returns.sale_return(sale, auctions[sale.auction], rates)
        for sale in sales
        if sale.auction in auctions
    ]
    return PathHistory(path=path, sales=sorted(rows, key=lambda row: (row.start, row.round)))
