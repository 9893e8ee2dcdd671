"""What is done to the processes and to Postgres, each time just after a write has been sent."""

import asyncio
import random
import signal
from collections import defaultdict

from tests.support.databases import sql
from tests.support.replicas import head_locked
from tr_shared.events.base import SERVICES

KILL, CRASH = "service killed", "Postgres crashed"
CUT, PAUSE, LOCK = "connections cut", "service paused", "log locked"
KINDS = (KILL, CRASH, CUT, PAUSE, LOCK)
_EVERY_TEN = (*KINDS, KILL, CUT, KILL, CRASH, PAUSE)


def plan(seed, faults, weights):
    """The faults of each step, given how much of the trouble each step should draw."""
    chance, by_step = random.Random(f"{seed} plan"), defaultdict(list)
    for number, step in enumerate(chance.choices(range(len(weights)), weights, k=faults)):
        by_step[step].append(_EVERY_TEN[number % len(_EVERY_TEN)])
    return by_step


class Saboteur:
    def __init__(self, cluster, wire, seed):
        self._cluster, self._wire = cluster, wire
        self._chance = random.Random(f"{seed} faults")

    async def inject(self, kinds):
        """Faults in the processes overlap those in the database."""
        async with asyncio.TaskGroup() as lanes:
            lanes.create_task(self._in_turn([kind for kind in kinds if kind in (KILL, PAUSE)]))
            lanes.create_task(self._in_turn([kind for kind in kinds if kind not in (KILL, PAUSE)]))

    async def black_out(self, service, seconds):
        """Both replicas stay dead for a while. It is not among the faults that are planned."""
        await self._restart([each for each in self._wire.fleet if each.service == service], seconds)
        self._wire.record.blackouts += 1

    async def _in_turn(self, kinds):
        acts = {
            KILL: self._kill,
            CRASH: self._crash,
            CUT: self._cut,
            PAUSE: self._pause,
            LOCK: self._lock,
        }
        for kind in kinds:
            busy = await self._wire.next_write()
            await asyncio.sleep(self._chance.uniform(0, 0.04))
            await acts[kind](busy)
            self._wire.record.faults[kind] += 1

    def _victims(self, busy):
        """The replica that is taking a write, any other, or both replicas of a service."""
        fleet, service = self._wire.fleet, self._chance.choice(SERVICES)
        both = [each for each in fleet if each.service == service]
        return self._chance.choice([[busy], [busy], [self._chance.choice(fleet)], both])

    async def _kill(self, busy):
        await self._restart(self._victims(busy), 0)

    async def _restart(self, victims, after_seconds):
        for replica in victims:
            replica.kill()
        await asyncio.sleep(after_seconds)
        for replica in victims:
            replica.start()
        for replica in victims:
            await replica.ready(self._wire)

    async def _pause(self, busy):
        victims = self._victims(busy)
        for replica in victims:
            replica.send(signal.SIGSTOP)
        await asyncio.sleep(self._chance.uniform(0.3, 1.5))
        for replica in victims:
            replica.send(signal.SIGCONT)

    async def _crash(self, _busy):
        restart = asyncio.ensure_future(asyncio.to_thread(self._crash_and_start))
        try:
            await asyncio.shield(restart)
        finally:
            await restart  # Or a run that is cut short could leave Postgres starting behind it.

    def _crash_and_start(self):
        self._cluster.crash()
        self._cluster.start()

    async def _cut(self, _busy):
        """Every connection that is in a transaction, and some or all of the rest."""
        await sql(
            self._cluster.url(),
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity "
            "WHERE application_name = 'trmarket' AND (state <> 'idle' OR pid % $1 = 0)",
            self._chance.choice([1, 3, 6]),
        )

    async def _lock(self, _busy):
        """No replica of the service can write or consume meanwhile."""
        async with head_locked(self._cluster.url(), self._chance.choice(SERVICES)):
            await asyncio.sleep(self._chance.uniform(0.3, 1.5))
