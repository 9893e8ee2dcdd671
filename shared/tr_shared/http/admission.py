"""Identifying the caller by its API key, and limiting each caller's rate of requests."""

import time
from collections import Counter
from dataclasses import dataclass

from tr_shared.refusal import TooBusy, Unauthenticated
from tr_shared.roles import Caller
from tr_shared.runtime.replica import Replica
from tr_shared.store.directory import KEYS, ApiKey, key_hash
from tr_shared.store.view import View

BURST_SECONDS = 2
STAFF_RATE_FACTOR = 10
REQUESTS_AT_ONCE = 64
_MOST_BUCKETS = 50_000


def bad_key() -> Unauthenticated:
    return Unauthenticated("bad_key", "This API key is unknown or has been revoked.")


async def still_valid(view: View, caller: Caller) -> None:
    """Refuse the request if the caller's key has been revoked."""
    key = await view.get(KEYS, caller.key_id)
    if key is None or key.revoked:
        raise bad_key()


class Callers:
    """Finds the caller that an API key belongs to.

    A key's owner never changes, so the answer is cached. A cached key may have been revoked since.
    `still_valid` checks for that, in the same transaction as the request's own work.
    """

    def __init__(self, replica: Replica, throttle: "Throttle") -> None:
        self._replica = replica
        self._throttle = throttle
        self._by_hash: dict[str, Caller] = {}

    async def identify(self, authorization: str, address: str) -> Caller:
        scheme, _, secret = authorization.partition(" ")
        if scheme.lower() != "bearer" or not secret:
            raise Unauthenticated("no_key", "Send an API key as `Authorization: Bearer <key>`.")
        hashed = key_hash(secret.strip())
        if hashed not in self._by_hash:
            key = await self._find(hashed) or await self._find_after_catching_up(hashed, address)
            if key is None or key.revoked:
                raise bad_key()
            self._by_hash[hashed] = key.caller
        return self._by_hash[hashed]

    async def _find(self, hashed: str) -> ApiKey | None:
        found = await self._replica.store.read(lambda view: view.find(KEYS, key_hash=hashed))
        return found[0] if found else None

    async def _find_after_catching_up(self, hashed: str, address: str) -> ApiKey | None:
        """Look again after catching up with the deposits log, in case the key was just issued.

        Anyone can cause this work with a made-up key, so it counts against the address's limits.
        """
        name = self._throttle.enter(None, address)
        try:
            await self._replica.reach_end(KEYS.log)
            return await self._find(hashed)
        finally:
            self._throttle.leave(name)

    def forget(self, caller: Caller) -> None:
        self._by_hash = {hashed: each for hashed, each in self._by_hash.items() if each != caller}


@dataclass(slots=True)
class _Bucket:
    tokens: float
    filled_at: float


class Throttle:
    """Limits the rate of requests, with a token bucket, and the number of requests open at once.

    All of a participant's keys share one allowance, and every other key has its own. Requests with
    no known caller are counted by their address.
    """

    def __init__(self, requests_per_second: float) -> None:
        self._rate = requests_per_second
        self._buckets: dict[str, _Bucket] = {}
        self._open = Counter[str]()

    def enter(self, caller: Caller | None, address: str) -> str:
        """Admit a request or raise `TooBusy`. Pass the result to `leave` when the request ends."""
        if caller is None:
            name, rate = f"address {address}", self._rate
        elif caller.participant:
            name, rate = f"participant {caller.participant}", self._rate
        else:
            name, rate = f"key {caller.key_id}", self._rate * STAFF_RATE_FACTOR
        if self._open[name] >= REQUESTS_AT_ONCE:
            raise TooBusy("too_many_requests", f"At most {REQUESTS_AT_ONCE} requests at once.")
        self._take_token(name, rate)
        self._open[name] += 1
        return name

    def leave(self, name: str) -> None:
        self._open[name] -= 1
        if not self._open[name]:
            del self._open[name]

    def _take_token(self, name: str, rate: float) -> None:
        now, full = time.monotonic(), max(rate * BURST_SECONDS, 1)
        bucket = self._buckets.get(name)
        if bucket is None:
            if len(self._buckets) >= _MOST_BUCKETS:
                self._buckets.clear()
            bucket = self._buckets[name] = _Bucket(full, now)
        bucket.tokens = min(full, bucket.tokens + (now - bucket.filled_at) * rate)
        bucket.filled_at = now
        if bucket.tokens < 1:
            raise TooBusy("rate_limited", f"At most {rate:g} requests a second.", per_second=rate)
        bucket.tokens -= 1
