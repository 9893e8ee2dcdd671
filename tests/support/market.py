"""A sandbox market as a test sees it: plain HTTP, and waiting on log positions."""

from contextlib import asynccontextmanager

import httpx

from tr_shared.events.base import SERVICES
from tr_shared.settings import Settings
from trmarket._host import server

CLOCK_START = "2025-07-02T08:00:00-05:00"
AUCTION = "ST_20250901"
ROUND = f"{AUCTION}-R1"
OPENS = "2025-08-12"
"""A Tuesday. Deposits are due on 2025-08-05, the invoice on the 25th and payment on the 27th."""
IN_WINDOW = "2025-08-12T10:00"
AFTER_CLOSE = "2025-08-13T17:00"


class Caller:
    """One key. Paths start with the service, as in `bids/rounds`.

    Each request waits for every write that the test has made, whichever service took it. The
    verbs expect success and return the JSON; `refused` expects failure and returns the problem.
    """

    def __init__(self, market, key=None, participant=None):
        self.market, self.key, self.participant = market, key, participant

    async def request(self, method, path, body=None, *, headers=(), content=None, **params):
        market = self.market
        sent = {"Authorization": f"Bearer {self.key}"} if self.key else {}
        if market.positions:
            sent["Wait-For"] = ",".join(f"{log}={at}" for log, at in market.positions.items())
        answer = await market.http.request(
            method,
            f"{market.urls[path.partition('/')[0]]}/v1/{path}",
            json=body,
            content=content,
            params=params or None,
            headers=sent | dict(headers),
        )
        if written := answer.headers.get("Log-Position"):
            market.saw(*written.split("="))
        return answer

    async def ok(self, method, path, body=None, **options):
        answer = await self.request(method, path, body, **options)
        assert answer.is_success, f"{method} {path}: {answer.status_code} {answer.text}"
        return answer.json()

    async def refused(self, method, path, body=None, **options):
        answer = await self.request(method, path, body, **options)
        assert answer.is_client_error, f"{method} {path}: {answer.status_code} {answer.text}"
        return answer.json()

    async def get(self, path, **options):
        return await self.ok("GET", path, **options)

    async def post(self, path, body=None, **options):
        return await self.ok("POST", path, body, **options)

    async def put(self, path, body=None, **options):
        return await self.ok("PUT", path, body, **options)

    async def delete(self, path, **options):
        return await self.ok("DELETE", path, **options)

    async def items(self, path, **params):
        """Every item of a paged list."""
        page = await self.get(path, limit=1000, **params)
        items = page["items"]
        while page["next"]:
            page = await self.get(path, limit=1000, cursor=page["next"], **params)
            items += page["items"]
        return items

    def in_round(self, round_=ROUND):
        return f"bids/participants/{self.participant}/rounds/{round_}"

    async def try_bid(self, path, *steps, round_=ROUND, side=None, **options):
        """Steps are (MW, price) pairs. Returns the HTTP response, whatever its status."""
        body = {"steps": [{"mw": mw, "price": str(price)} for mw, price in steps]}
        body |= {"side": side} if side else {}
        return await self.request("PUT", f"{self.in_round(round_)}/bids/{path}", body, **options)

    async def bid(self, path, *steps, **options):
        answer = await self.try_bid(path, *steps, **options)
        assert answer.is_success, answer.text
        return answer.json()

    async def sell(self, path, *steps, **options):
        return await self.bid(path, *steps, side="sell", **options)

    async def account(self):
        return await self.get(f"deposits/participants/{self.participant}/account")

    async def exposure(self):
        return await self.get(f"bids/participants/{self.participant}/exposure")


class Market:
    def __init__(self, http, urls, operator_key, host=None):
        self.http, self.urls, self.host = http, urls, host
        self.positions = {"deposits": 1}
        self.operator = Caller(self, operator_key)
        self.public = Caller(self)

    @property
    def settings(self):
        return next(iter(self.host.replicas.values())).settings

    def saw(self, log, position):
        self.positions[log] = max(self.positions.get(log, 0), int(position))

    async def settle(self, services=SERVICES):
        """Wait until every consumer has caught up and no deadline is due."""
        while True:
            before = dict(self.positions)
            for name in services:
                status = await self.operator.get(f"{name}/status", idle=True)
                self.saw(name, status["position"])
            if self.positions == before:
                return

    async def move_clock(self, to, services=SERVICES):
        await self.operator.post("clearing/clock/move", {"to": to})
        await self.settle(services)

    async def key(self, role, participant=None):
        body = {"role": role, "participant": participant, "label": "Test"}
        return Caller(
            self, (await self.operator.post("deposits/keys", body))["secret"], participant
        )

    async def deposit(self, participant, amount, kind="cash", **more):
        body = {"kind": kind, "amount": str(amount), **more}
        if kind == "letter":
            body.setdefault("bank", "Harbour Bank")
        return await self.operator.post(f"deposits/participants/{participant}/deposits", body)

    async def join(self, participant, cash=None, letter=None):
        """Register a participant with its deposits, and return its trader."""
        body = {"participant": participant, "name": f"{participant} Energy"}
        await self.operator.post("deposits/participants", body)
        for kind, amount in (("cash", cash), ("letter", letter)):
            if amount:
                await self.deposit(participant, amount, kind)
        return await self.key("trader", participant)

    async def announce(self, offers, auction=AUCTION, opens=(OPENS,), **more):
        body = {"auction": auction, "opens": list(opens), "offers": offers, **more}
        return await self.operator.post("clearing/auctions", body)

    async def events(self, service, *types, caller=None, **params):
        caller = caller or self.operator
        return await caller.items(f"{service}/events", type=list(types), **params)


def sandbox_settings(url, folder, **changes):
    settings = {
        "database_url": url,
        "sandbox": True,
        "clock_start": CLOCK_START,
        "signing_key_file": folder / "signing-key.pem",
        "requests_per_second": 100_000,
    }
    return Settings(**settings | changes)


@asynccontextmanager
async def hosted_market(settings, operator_key=None):
    """All four services in this process, on a real port."""
    async with (
        server.hosting(settings, SERVICES) as host,
        httpx.AsyncClient(timeout=60, trust_env=False, verify=False) as http,
    ):
        key = operator_key or await host.first_operator_key()
        yield Market(http, dict.fromkeys(SERVICES, host.url), key, host)
