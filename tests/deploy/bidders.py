"""Traders who bid without pause while something is done to the deployment."""

import asyncio
import itertools
import uuid
from contextlib import asynccontextmanager

import httpx

from tests.support.replicas import until

PATH = "ON-NY"


class RetryingClient(httpx.AsyncClient):
    """Does what a 503 asks: sends the request again later, under the same idempotency key."""

    retries = 0

    async def send(self, request, **options):
        request.headers["Idempotency-Key"] = uuid.uuid4().hex
        while (answer := await super().send(request, **options)).status_code == 503:
            self.retries += 1
            await asyncio.sleep(int(answer.headers["Retry-After"]))
        return answer


class Bidders:
    """Each replaces its bid over and over, always at a new price, and keeps the receipts."""

    def __init__(self, traders, round_):
        self.receipts = {trader.participant: [] for trader in traders}
        self._traders, self._round = traders, round_
        self._stopping = False

    @asynccontextmanager
    async def bidding(self):
        async with asyncio.TaskGroup() as tasks:
            for trader in self._traders:
                tasks.create_task(self._bid(trader))
            await self.each_bids_again()
            yield
            await self.each_bids_again()
            self._stopping = True

    async def each_bids_again(self):
        # Two, because the first may have been on its way already.
        wanted = {name: len(receipts) + 2 for name, receipts in self.receipts.items()}

        async def done():
            return all(len(self.receipts[name]) >= count for name, count in wanted.items())

        await until(done)

    async def assert_all_stored_once(self, market):
        """The log holds the acknowledged bids and no others, and the book holds the last ones."""
        for trader in self._traders:
            events = await market.events(
                "bids", "BidAccepted", caller=trader, auction=self._round.rpartition("-")[0]
            )
            acknowledged = [each["signature"] for each in self.receipts[trader.participant]]
            assert [event["data"]["signature"] for event in events] == acknowledged
        book = await market.operator.get(f"bids/rounds/{self._round}/book")
        sealed = {each["bid"]["participant"]: each for each in book["receipts"]}
        assert sealed == {name: receipts[-1] for name, receipts in self.receipts.items()}

    async def _bid(self, trader):
        for cents in itertools.count(100):
            if self._stopping:
                return
            answer = await trader.bid(PATH, (10, f"{cents / 100:.2f}"), round_=self._round)
            self.receipts[trader.participant] += answer["receipts"]
            await asyncio.sleep(0.25)  # A pace that leaves the cores to the servers.
