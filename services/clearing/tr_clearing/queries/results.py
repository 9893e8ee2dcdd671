"""A participant's results, and what staff may see of a sealed round."""

import asyncio

from tr_clearing.domain.auction_clearing import bid_stacks, explain, explain_sales
from tr_clearing.domain.calendar import period
from tr_clearing.domain.results import clearing_of
from tr_clearing.queries.auctions import locate
from tr_clearing.schemas import BidStack, BidStacks, ExplainedResult, Result
from tr_clearing.tables import AWARDS, BOOKS, CLEARINGS
from tr_shared.auctions import auction_of
from tr_shared.events.certificates import PathResult
from tr_shared.events.clearing import RightsAwarded, RoundCleared
from tr_shared.models import Page
from tr_shared.money import ZERO, dollars, total
from tr_shared.refusal import Refusal
from tr_shared.store.directory import PARTICIPANTS
from tr_shared.store.view import View


async def results(view: View, participant: str, cursor: str | None, limit: int) -> Page[Result]:
    await view.require(PARTICIPANTS, participant, "participant")
    return (await view.page(AWARDS, cursor, limit, prefix=f"{participant}/")).map(_result)


async def explained(view: View, participant: str, round_: str) -> ExplainedResult:
    await view.require(PARTICIPANTS, participant, "participant")
    cleared = await clearing(view, round_)
    awarded = await view.get(AWARDS, f"{participant}/{round_}")
    if awarded is None:
        nothing = RightsAwarded(round=round_, participant=participant, awards=(), amount=ZERO)
        summary = f"{participant} had no bid in {round_}, and so won nothing."
        return ExplainedResult.of(_result(nothing), summary=summary, explanations=())
    book = await view.require(BOOKS, round_, "sealed book of")
    given = cleared.terms, book.bids, clearing_of(cleared), participant
    explanations = await asyncio.to_thread(explain, *given)
    sales = await asyncio.to_thread(explain_sales, *given) if awarded.sales is not None else {}
    return ExplainedResult.of(
        _result(awarded), explanations=explanations, sale_explanations=sales.get(participant, ())
    )


async def clearing(view: View, name: str) -> RoundCleared:
    _, round_ = await locate(view, name)
    if round_.results is None:
        raise Refusal("not_cleared", f"{name} is {round_.phase(view.now)}, and has no results.")
    return await view.require(CLEARINGS, name, "result of")


async def stacks(view: View, name: str) -> BidStacks:
    _, round_ = await locate(view, name)
    if round_.root is None or round_.offered is None:
        raise Refusal("not_sealed", f"Nobody sees the bids of {name} unless its book is sealed.")
    book = await view.require(BOOKS, name, "sealed book of")
    levels = await asyncio.to_thread(bid_stacks, book.bids)
    asks = await asyncio.to_thread(bid_stacks, book.bids, "sell")
    paths = round_.results or [
        PathResult(path=each.path, offered_mw=each.mw, sold_mw=0, price=None)
        for each in round_.offered.offers
    ]
    found = (
        BidStack.of(each, levels=levels.get(each.path, ()), sell_levels=asks.get(each.path, ()))
        for each in paths
    )
    return BidStacks(round=name, stacks=tuple(found))


def _result(awarded: RightsAwarded) -> Result:
    start, end = period(auction_of(awarded.round))
    won = ", ".join(f"{each.mw} MW of {each.path}" for each in awarded.awards)
    cost = f", for {dollars(awarded.amount)}" if won else ""
    summary = f"{awarded.participant} won {won or 'nothing'} in {awarded.round}{cost}."
    if awarded.sales is not None:
        sold = ", ".join(f"{each.mw} MW of {each.path}" for each in awarded.sales)
        proceeds = f", for {dollars(total(each.amount for each in awarded.sales))}" if sold else ""
        summary += f" It sold {sold or 'nothing'}{proceeds}."
    return Result.of(awarded, start=start, end=end, summary=summary)
