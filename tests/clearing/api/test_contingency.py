import asyncio
import threading

import pytest

from tests.support.market import AFTER_CLOSE, AUCTION, IN_WINDOW, ROUND
from tr_clearing.commands import auctions
from tr_clearing.domain.auction_clearing import ClearingFailed, clear

LT, LT_DAYS = "LT_20251001", ("2025-08-12", "2025-08-18")
BECAUSE = {"reason": "Network fault"}


@pytest.fixture
async def maple(market):
    """A trader with a bid in an open round."""
    trader = await market.join("MAPLE", cash=10_000)
    await market.announce({"ON-NY": 100})
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-NY", (60, 10))
    return trader


async def act(market, action, round_=ROUND):
    answer = await market.operator.post(f"clearing/rounds/{round_}/{action}", BECAUSE)
    await market.settle()
    return answer


async def refusal(market, action):
    problem = await market.operator.refused("POST", f"clearing/rounds/{ROUND}/{action}", BECAUSE)
    return problem["code"]


async def state(market, round_=ROUND):
    return (await market.public.get(f"clearing/rounds/{round_}"))["state"]


async def gauge(market, name):
    return (await market.operator.get("clearing/status"))["gauges"][name]


async def test_a_held_round_waits_and_then_trades_on_the_day_of_its_release(market, maple):
    assert await refusal(market, "release") == "not_held"
    await act(market, "hold")
    await market.move_clock("2025-08-19T11:00")
    assert (await state(market), await gauge(market, "held_rounds")) == ("held", 1)
    assert await market.events("clearing", "RightsAwarded") == []
    await act(market, "release")
    auction = await market.public.get(f"clearing/auctions/{AUCTION}")
    assert (auction["trading_day"], auction["invoice_on"]) == ("2025-08-19", "2025-09-02")
    assert [each["code"] for each in auction["warnings"]] == ["payment_after_delivery_starts"]
    assert await refusal(market, "cancel") == "round_over"


async def test_a_failed_clearing_awards_nothing_until_a_retry_succeeds(market, maple, monkeypatch):
    failures = [MemoryError("no room"), ClearingFailed("check_failed", ["MAPLE is overpaid."])]

    def failing(terms, bids):
        if failures:
            raise failures.pop()
        return clear(terms, bids)

    monkeypatch.setattr(auctions, "clear", failing)
    assert await refusal(market, "retry") == "not_failed"
    await market.move_clock(AFTER_CLOSE)
    await act(market, "retry")
    assert (await state(market), await gauge(market, "failed_rounds")) == ("failed", 1)
    assert await market.events("clearing", "RightsAwarded", "AuctionCompleted") == []
    seen = await market.events("clearing", "RoundFailed", caller=await market.key("subscriber"))
    assert [each["data"] for each in seen] == [
        {"round": ROUND, "code": code} for code in ("check_failed", "solver_failed")
    ]
    await act(market, "retry")
    assert (await state(market), await gauge(market, "failed_rounds")) == ("cleared", 0)


async def test_a_cancellation_while_the_solver_runs_wins(market, maple, monkeypatch):
    solving, cancelled = threading.Event(), threading.Event()

    def slow(terms, bids):
        solving.set()
        cancelled.wait(60)
        return clear(terms, bids)

    monkeypatch.setattr(auctions, "clear", slow)
    await market.operator.post("clearing/clock/move", {"to": AFTER_CLOSE})
    assert await asyncio.to_thread(solving.wait, 60)
    await market.operator.post(f"clearing/auctions/{AUCTION}/cancel", BECAUSE)
    cancelled.set()
    # Deadlines fire one after another, so this report comes after the solver's verdict.
    await market.announce({"ON-NY": 1}, "ST_20251001", ["2025-09-09"])
    await market.settle()
    kinds = ("AdvisoryPosted", "RoundCancelled", "RoundCleared", "RightsAwarded")
    logged = await market.events("clearing", *kinds, "AuctionCompleted")
    names = [each["type"].rpartition(".")[2] for each in logged]
    assert names == ["AdvisoryPosted", "RoundCancelled", "AuctionCompleted"]
    (freed,) = await market.events("bids", "ExposureReplaced")
    assert freed["data"]["awards"] == "0.00"


async def test_a_round_waits_for_the_one_before_it_and_says_that_it_was_delayed(market):
    await market.announce({"ON-NY": 200}, LT, LT_DAYS)
    await act(market, "hold", f"{LT}-R1")
    await market.move_clock("2025-08-18T12:00")
    assert await state(market, f"{LT}-R2") == "scheduled"
    await act(market, "cancel", f"{LT}-R1")
    offered = [each["data"] for each in await market.events("clearing", "RoundOffered")]
    assert [(each["offers"][0]["mw"], each["delayed"]) for each in offered] == [
        (50, False),
        (200, True),
    ]
    assert await state(market, f"{LT}-R2") == "open"


async def test_the_calendar_follows_a_window_that_is_moved_suspended_and_accepted(market):
    await market.announce({"ON-NY": 100})
    move = {"opens_at": "2025-08-18T09:00", "closes_at": "2025-08-19T17:00", **BECAUSE}
    await market.operator.post(f"bids/rounds/{ROUND}/move", move)
    auction = await market.public.get(f"clearing/auctions/{AUCTION}")
    assert (auction["report_on"], auction["invoice_on"]) == ("2025-07-18", "2025-09-02")
    assert auction["rounds"][0]["deposits_due"] == "2025-08-11"
    await market.move_clock(IN_WINDOW)
    assert await market.events("clearing", "RoundOffered") == []

    await market.move_clock("2025-08-19T16:30")
    down = {"start": "2025-08-19T16:00", "end": "2025-08-19T16:20", **BECAUSE}
    await market.operator.post("bids/downtime", down)
    await market.move_clock("2025-08-20T09:00")
    assert await state(market) == "suspended"
    await market.operator.post("clearing/advisories", {"message": "We are looking into it."})
    await market.operator.post(f"bids/rounds/{ROUND}/accept", BECAUSE)
    await market.settle()
    auction = await market.public.get(f"clearing/auctions/{AUCTION}")
    assert (auction["state"], auction["trading_day"]) == ("complete", "2025-08-20")
    moved, suspended = await market.public.items("clearing/advisories", auction=AUCTION)
    assert "2025-08-18 09:00 EST" in moved["message"] and "suspended" in suspended["message"]
    assert len(await market.public.items("clearing/advisories")) == 3
