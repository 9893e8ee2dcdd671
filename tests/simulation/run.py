"""One simulation, from an empty cluster to its report."""

import asyncio
import json
import sys
import time
from collections import Counter

import httpx

from tests.simulation import checker, faults, fleet, limits
from tests.simulation.record import Record
from tests.simulation.story import CLOCK_START, Story
from tests.simulation.wire import Wire
from tests.support import commands, databases, processes
from tr_shared.events.base import SERVICES
from tr_shared.settings import Settings
from trmarket._host.operator_keys import issue_at_database

_TOLD_OF = (
    *("BidAccepted", "BidRejected", "RoundCleared", "WindowSuspended", "WindowMoved"),
    *("RoundCancelled", "RefundPaid", "RefundRefused", "PaymentRecorded", "DefaultDeclared"),
    *("AssignmentApproved", "DaySettled", "OutageRecorded"),
)


async def simulate(seed, fault_count, months, seconds):
    """Returns the counts, and the failures by kind."""
    record, failures = Record(), {"unfinished": []}
    with databases.new_cluster() as cluster:
        settings = processes.sandbox_environment(
            cluster.data_dir,
            database_url=cluster.url(),
            clock_start=CLOCK_START,
            print_first_key=False,
            log_level="warning",
        )
        with fleet.running(cluster.data_dir, settings) as replicas:
            async with httpx.AsyncClient(timeout=60, trust_env=False, verify=False) as http:
                wire = Wire(http, replicas, record, seed)
                try:
                    async with asyncio.timeout(seconds):
                        await _play(cluster, wire, seed, fault_count, months)
                except* (RuntimeError, TimeoutError) as stopped:
                    failures["unfinished"] += map(repr, stopped.exceptions)
            ended = [f"{each.service} ended by itself" for each in replicas if not each.running]
        failures["server errors"] = record.server_errors + ended
        failures["server errors"] += [line for each in replicas for line in each.failures()]
        logs = {name: await _read_log(cluster, name) for name in SERVICES}
        failures |= _check(record, logs) | await _inspect(cluster)
    return _counts(record, logs), failures


async def _play(cluster, wire, seed, fault_count, months):
    for replica in wire.fleet:
        await replica.ready(wire)
    key = await issue_at_database(Settings(database_url=cluster.url()), "Simulation")
    wire.operator_key = key.secret
    wire.saw("deposits", (await wire.get("deposits/status"))["position"])
    saboteur = faults.Saboteur(cluster, wire, seed)
    story = Story(wire, saboteur, seed)
    agenda = await story.open_market(months)
    plan = faults.plan(seed, fault_count, [step.weight for step in agenda])
    started = time.monotonic()
    for number, step in enumerate(agenda):
        async with asyncio.TaskGroup() as tasks:
            trouble = tasks.create_task(saboteur.inject(plan[number]))
            await asyncio.sleep(0.001)
            tasks.create_task(step.act(step.at))
            await story.bustle()
            while not trouble.done():
                await asyncio.sleep(0.2)
                await story.bustle()
        done = f"{wire.record.faults.total()} faults, {len(wire.record.writes)} writes"
        print(f"{time.monotonic() - started:5.0f} s  {step.at:%Y-%m-%d}  {done}", file=sys.stderr)
    for replica in wire.fleet:
        await replica.ready(wire)
    await wire.settle()


async def _read_log(cluster, service):
    columns = ", ".join(checker.Logged._fields)
    rows = await databases.sql(cluster.url(), f"SELECT {columns} FROM {service}.events ORDER BY 1")
    return [checker.Logged(*row[:4], json.loads(row[4]), json.loads(row[5])) for row in rows]


def _check(record, logs):
    lost, doubled, unasked = checker.writes(record.writes, logs)
    return {
        "lost": lost,
        "doubled": doubled,
        "refused or unknown, yet stored": unasked,
        "repeats answered differently": record.changed_answers,
        "wrong sealed books": checker.books(record.writes, logs),
        "limit breaches": limits.breaches(logs),
    }


async def _inspect(cluster):
    halted = []
    for name in SERVICES:
        query = f"SELECT halted FROM {name}.checkpoints WHERE halted IS NOT NULL"
        halted += [f"{name}: {row[0]}" for row in await databases.sql(cluster.url(), query)]
    audit = await commands.trmarket("audit", "--json", database_url=cluster.url())
    findings = [str(each) for each in audit.json()["findings"]]
    return {"halted consumers": halted, "audit findings": findings}


def _counts(record, logs):
    outcomes = Counter(write.outcome for write in record.writes)
    types = Counter(event.type for log in logs.values() for event in log)
    return {
        "faults": {"in all": record.faults.total()} | {k: record.faults[k] for k in faults.KINDS},
        "writes": {name: outcomes[name] for name in ("acknowledged", "refused", "abandoned")}
        | {"repeated": record.repeats, "retries": record.retries},
        "market": {"months delivered": record.months, "events": types.total()}
        | {"blackouts of bidding": record.blackouts}
        | {name: types[name] for name in _TOLD_OF},
    }
