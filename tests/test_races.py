"""The races that decide whether the market is correct. Each test forces the bad interleaving."""

import asyncio

from tests.support.databases import sql
from tests.support.market import AFTER_CLOSE, AUCTION, IN_WINDOW, ROUND
from tests.support.replicas import NO_WAIT, blocked_sessions, paused, second_replica, until
from tr_shared.store.transaction import Transaction


async def open_round(market, **deposit):
    trader = await market.join("A", **deposit)
    await market.announce({"ON-MAN": 200, "MAN-ON": 200})
    await market.move_clock(IN_WINDOW)
    return trader


class SlowCommit:
    """Holds the first transaction that emits a given event open, after its decision is made."""

    def __init__(self, monkeypatch, event_type):
        self.reached, self.release = asyncio.Event(), asyncio.Event()
        write = Transaction.write

        async def slowly(tx):
            emitted = [type(event).__name__ for event, *_ in tx._emitted]
            if event_type in emitted and not self.reached.is_set():
                self.reached.set()
                await self.release.wait()
            return await write(tx)

        monkeypatch.setattr(Transaction, "write", slowly)

    async def release_once_rival_waits(self, market, rival_done):
        """Without the lock the rival would not wait: it would finish first."""

        async def waits_or_is_done():
            return await rival_done() or await blocked_sessions(market.settings.database_url)

        await until(waits_or_is_done)
        self.release.set()


async def test_two_bids_on_two_replicas_cannot_together_pass_the_limit(market, monkeypatch):
    trader = await open_round(market, cash=900)
    async with second_replica(market, "bids") as on_other:
        slow = SlowCommit(monkeypatch, "BidAccepted")
        first = asyncio.create_task(trader.try_bid("ON-MAN", (100, 60)))
        await slow.reached.wait()
        second = asyncio.create_task(on_other(trader).try_bid("MAN-ON", (100, 60)))

        async def second_done():
            return second.done()

        await slow.release_once_rival_waits(market, second_done)
        assert [(await each).status_code for each in (first, second)] == [200, 422]
    assert (await trader.exposure())["exposure"] == "6000.00"


async def test_a_bid_being_committed_at_the_close_is_in_the_book_and_a_later_one_is_not(
    market, monkeypatch
):
    trader = await open_round(market, cash=900)
    async with second_replica(market, "bids") as on_other:
        slow = SlowCommit(monkeypatch, "BidAccepted")
        in_time = asyncio.create_task(trader.try_bid("ON-MAN", (10, 5)))
        await slow.reached.wait()
        await market.operator.post("clearing/clock/move", {"to": AFTER_CLOSE})

        async def sealed():
            window = await on_other(market.public).get(f"bids/rounds/{ROUND}", headers=NO_WAIT)
            return window["seal"]

        await slow.release_once_rival_waits(market, sealed)
        assert (await in_time).status_code == 200
        assert (await on_other(trader).try_bid("MAN-ON", (10, 5))).status_code == 422
        await market.settle()
    [book] = await market.events("bids", "BookSealed")
    assert book["data"]["bids"] == [(await in_time).json()["receipts"][0]["bid"]]


async def test_time_stamps_never_go_backwards_when_the_database_clock_does(market):
    trader, later = await open_round(market, cash=900), "2025-08-12T11:00:00-05:00"
    await sql(market.settings.database_url, f"UPDATE bids.head SET latest_time = '{later}'")
    assert (await trader.bid("ON-MAN", (1, 1)))["receipts"][0]["bid"]["submitted_at"] == later


async def test_with_deposits_stalled_nobody_can_bid_on_money_already_spent(market):
    trader = await market.join("A", cash=900)
    await market.announce({"ON-MAN": 200})
    await market.announce({"ON-MAN": 200}, "LT_20251001", ["2025-08-14", "2025-08-19"])
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-MAN", (100, 80))
    later = {"round_": "LT_20251001-R1"}
    with paused(market, "deposits", "clearing"):
        await market.move_clock("2025-08-14T10:00", services=("clearing", "bids"))
        assert len(await market.events("clearing", "AuctionCompleted")) == 1
        assert (await trader.exposure())["exposure"] == "8000.00"
        assert (await trader.try_bid("ON-MAN", (11, 100), **later)).status_code == 422
    await market.settle()
    applied = (await market.events("bids", "LimitApplied"))[-1]["data"]
    assert (applied["auction"], applied["limits"]) == (AUCTION, {"by_due_date": {}})
    assert (await trader.exposure())["exposure"] == "0.00"
    assert (await trader.try_bid("ON-MAN", (1, 1), **later)).status_code == 422


async def test_a_bid_that_gets_in_ahead_of_a_refund_keeps_the_money(market):
    trader = await open_round(market, cash=900)
    with paused(market, "bids", "deposits"):
        await trader.post("deposits/participants/A/refunds", {"cash": "900"})
        await trader.bid("ON-MAN", (100, 80), headers=NO_WAIT)
        assert (await trader.account())["cash"] == "900.00"
    await market.settle()
    [refund] = await trader.items("deposits/participants/A/refunds")
    assert (refund["status"], (await trader.account())["cash"]) == ("refused", "900.00")


async def test_once_a_refund_has_consent_no_bid_can_use_the_money(market):
    trader = await open_round(market, cash=900)
    with paused(market, "deposits", "bids"):
        await trader.post("deposits/participants/A/refunds", {"cash": "800"})
        await market.deposit("A", 5, "letter", received_on="2025-07-02")  # Publishes a new limit.
        assert (await trader.try_bid("ON-MAN", (100, 11))).status_code == 422
        await trader.bid("ON-MAN", (100, "10.50"))
    await market.settle()
    assert (await trader.account())["cash"] == "100.00"


async def test_an_event_that_arrives_before_its_cause_waits_for_it(market):
    trader = await open_round(market, cash=900)
    await trader.bid("ON-MAN", (100, 8))
    await market.operator.post(f"clearing/rounds/{ROUND}/hold", {"reason": "Test"})
    await market.move_clock(AFTER_CLOSE)
    with paused(market, "bids", "clearing"), paused(market, "settlement", "clearing"):
        # Both will be offered the deposit's reaction to awards that they have not heard of.
        await market.operator.post(f"clearing/rounds/{ROUND}/release", {"reason": "Test"})
        await market.settle(("clearing", "deposits"))
        for service in ("bids", "settlement"):
            consumer = market.host.replicas[service].consumers["deposits"]

            async def has_looked(consumer=consumer):
                return consumer.producer_position == market.positions["deposits"]

            await until(has_looked)
            await consumer._catch_up()
    await market.settle()
    assert (await trader.exposure())["exposure"] == "0.00"
