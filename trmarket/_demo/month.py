"""One short-term auction, from deposits to a month of payouts."""

from datetime import date, timedelta

from tr_shared.market_time import at, month_of, month_start
from tr_shared.money import ZERO, dollars, to_cents
from trmarket._demo.stage import FIRMS, PATHS, Stage
from trmarket.client import ApiError, models as m

_OFFERS = dict.fromkeys(PATHS, 100) | {"ON-MICH": 300, "ON-NY": 150, "ON-PQAT": 230}
# MW and price of each step. Michigan and New York exports are coupled, and Quebec ends in a tie.
_BIDS: dict[str, dict[str, list[tuple[int, int]]]] = {
    "MAPLE": {
        "ON-MICH": [(120, 620), (90, 540)],
        "ON-PQAT": [(100, 1250)],
        "NY-ON": [(40, 25)],
    },
    "BIRCH": {
        "ON-MICH": [(70, 580), (60, 500)],
        "ON-NY": [(80, 760)],
        "ON-PQAT": [(90, 900)],
        "MICH-ON": [(50, 180), (30, 150)],
    },
    "CEDAR": {
        "ON-NY": [(50, 700), (40, 610)],
        "ON-PQAT": [(50, 1000), (30, 900)],
        "PQAT-ON": [(60, 410)],
    },
    "ASPEN": {"ON-PQAT": [(10, 800)]},
}


async def play(stage: Stage) -> None:
    [month] = stage.prices.months
    await stage.deposit("MAPLE", cash=400_000)
    await stage.deposit("BIRCH", letter=60_000)
    await stage.deposit("CEDAR", cash=20_000, letter=50_000)
    await stage.deposit("ASPEN", cash=900)
    await _tell_limits(stage, "MAPLE and ASPEN post cash, BIRCH a letter of credit, CEDAR both.")
    auction = await announce(stage, month)
    [round_] = auction.rounds

    await stage.move_to(round_.opens_at + timedelta(hours=1))
    await _bid(stage, round_.round)
    await stage.move_to(round_.closes_at)
    await _tell_results(stage, round_.round)
    await _tell_limits(stage, "Cash goes against the awards, and a tenth of the rest is held.")

    await stage.move_to(at(auction.invoice_on, 12))
    for invoice in await stage.open_invoices(auction.auction):
        await stage.pay(invoice, to_cents(invoice.owed / 2))
    for invoice in await stage.open_invoices(auction.auction):
        await stage.pay(invoice)
        stage.tell(
            f"{invoice.participant} pays its invoice of {dollars(invoice.amount)}, in two parts."
        )
    await _tell_limits(stage, "The rights are issued, and the holds released.")
    await _settle(stage, month)


async def announce(stage: Stage, month: date) -> m.AuctionDetail:
    name = f"ST_{month:%Y%m%d}"
    proposal = await stage.operator.get_proposal(year=month.year)
    [draft] = [each for each in proposal.auctions if each.auction == name]
    auction = await stage.operator.announce_auction(draft.but(offers=_OFFERS))
    stage.tell(f"{name} is announced. Its window opens on {draft.opens[0]}.")
    return auction


async def _bid(stage: Stage, round_: str) -> None:
    await stage.traders["MAPLE"].submit_bid("MAPLE", round_, "ON-PQAT", _bid_of([(100, 850)]))
    for firm, bids in _BIDS.items():
        portfolio = [{"path": path, **_bid_of(steps)} for path, steps in bids.items()]
        answer = await stage.traders[firm].submit_portfolio(firm, round_, {"bids": portfolio})
        replacing = ", replacing its earlier bid on ON-PQAT" if firm == "MAPLE" else ""
        stage.tell(
            f"{firm} bids {dollars(answer.exposure or ZERO)} on {', '.join(bids)}{replacing}."
        )
    try:
        await stage.traders["ASPEN"].submit_bid("ASPEN", round_, "ON-PQAT", _bid_of([(10, 1000)]))
    except ApiError as rejection:
        stage.tell(f"ASPEN tries to raise its bid. {rejection}")


def _bid_of(steps: list[tuple[int, int]]) -> dict[str, object]:
    return {"steps": [{"mw": mw, "price": str(price)} for mw, price in steps]}


async def _tell_results(stage: Stage, round_: str) -> None:
    results = (await stage.operator.get_round(round_)).results or ()
    sold = (
        f"{each.path} {each.sold_mw} MW at {dollars(each.price)}" for each in results if each.price
    )
    stage.tell(f"The book is sealed and cleared: {', '.join(sold)}.")
    for firm, trader in stage.traders.items():
        for path in (await trader.get_result(firm, round_)).explanations:
            for step in path.steps:
                if step.code in ("tie", "coupling_limit"):
                    stage.tell(f"{firm} on {path.path}: {step.detail}")


async def _tell_limits(stage: Stage, news: str) -> None:
    await stage.operator.wait_until_idle()
    limits = [f"{firm} {dollars((await stage.operator.get_account(firm)).limit)}" for firm in FIRMS]
    stage.tell(f"{news} Limits: {', '.join(limits)}.")


async def _settle(stage: Stage, month: date) -> None:
    await stage.move_to(at(month, 9))
    await stage.load_month(month)
    stage.tell(f"Prices for {month_of(month)} are loaded, all at once as a sandbox allows.")
    await stage.move_to(at(month_start(month, 1), 9))
    await stage.cause_outage(month)
    await stage.pay_holders(month)
