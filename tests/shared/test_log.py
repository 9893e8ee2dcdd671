"""The log and its write path, against the traps that event stores are known to fall into."""

import asyncio
import hashlib
import json
from urllib.parse import urlsplit

import asyncpg
import pytest

from tests.support.databases import sql
from tests.support.market import IN_WINDOW, hosted_market
from tests.support.replicas import blocked_sessions, head_locked, second_replica, until
from tr_shared.events.deposits import ParticipantRegistered
from tr_shared.refusal import Refusal
from tr_shared.store.transaction import Origin


def register(caller, name, **options):
    return caller.request(
        "POST", "deposits/participants", {"participant": name, "name": name}, **options
    )


async def known_to_bids(market):
    await market.settle()
    return [
        row["key"] for row in await sql(market.settings.database_url, "TABLE bids.participants")
    ]


async def test_the_database_refuses_to_change_a_log(market):
    for statement in ("UPDATE {} SET actor = 'x'", "DELETE FROM {}", "TRUNCATE {}"):
        with pytest.raises(asyncpg.RaiseError, match="append-only"):
            await sql(market.settings.database_url, statement.format("deposits.events"))


async def test_the_chain_can_be_checked_from_its_documented_form_alone(market):
    await market.join("A", cash=5)
    previous = "0" * 64
    for row in await sql(market.settings.database_url, "TABLE deposits.events ORDER BY position"):
        *envelope, data, stored = row
        envelope[6] = envelope[6].isoformat()
        text = previous + json.dumps(envelope, separators=(",", ":")) + data
        previous = hashlib.sha256(text.encode()).hexdigest()
        assert previous == stored
    assert previous == (await market.operator.get("deposits/status"))["hash"]


async def test_an_append_held_open_is_not_skipped_by_a_later_one(market):
    started, release = asyncio.Event(), asyncio.Event()

    async def slow(tx):
        await tx.emit(ParticipantRegistered(participant="SLOW", name="-", authorised_at=tx.now))
        started.set()
        await release.wait()

    async with second_replica(market, "deposits") as on_other:
        writer = market.host.replicas["deposits"].store.writer
        first = asyncio.create_task(writer.execute(slow, Origin("test", "test")))
        await started.wait()
        second = asyncio.create_task(register(on_other(market.operator), "QUICK"))
        await until(lambda: blocked_sessions(market.settings.database_url))
        release.set()
        await asyncio.gather(first, second)
    events = await market.events("deposits", "ParticipantRegistered")
    assert [(each["position"], each["participant"]) for each in events] == [
        (2, "SLOW"),
        (3, "QUICK"),
    ]
    assert sorted(await known_to_bids(market)) == ["QUICK", "SLOW"]


async def test_a_rollback_and_an_idle_transaction_stall_no_reader(market):
    async def changes_its_mind(tx):
        await tx.emit(ParticipantRegistered(participant="GONE", name="-", authorised_at=tx.now))
        await tx.connection.exec_driver_sql("SELECT 1 / 0")

    idle = await asyncpg.connect(market.settings.database_url)
    await idle.execute("BEGIN; SELECT txid_current()")
    with pytest.raises(Exception, match="division by zero"):
        await market.host.replicas["deposits"].store.writer.execute(
            changes_its_mind, Origin("t", "t")
        )
    assert (await register(market.operator, "A")).headers["Log-Position"] == "deposits=2"
    assert await known_to_bids(market) == ["A"]
    await idle.close()


async def test_one_bad_command_does_not_fail_its_batch(market):
    def command(name, trouble=None):
        async def run(tx):
            await tx.emit(ParticipantRegistered(participant=name, name="-", authorised_at=tx.now))
            if isinstance(trouble, Exception):
                raise trouble
            if trouble:
                await tx.connection.exec_driver_sql(trouble)

        return market.host.replicas["deposits"].store.writer.execute(run, Origin("test", "test"))

    await asyncio.gather(
        command("A"),
        command("REFUSED", Refusal("no", "No.")),
        command("BUG", KeyError()),
        command("B"),
        return_exceptions=True,
    )
    await asyncio.gather(command("SQL", "SELECT 1 / 0"), command("C"), return_exceptions=True)
    assert sorted(await known_to_bids(market)) == ["A", "B", "C"]
    assert [each["position"] for each in await market.events("deposits")] == [1, 2, 3, 4]


async def test_listening_resumes_after_its_backend_is_terminated(market):
    url = market.settings.database_url

    async def listeners():
        query = "SELECT pid FROM pg_stat_activity WHERE datname = current_database()"
        rows = await sql(
            url, query + " AND (query LIKE 'LISTEN%' OR query = $$SELECT 'listening'$$)"
        )
        return {row["pid"] for row in rows}

    before = await until(listeners)
    await sql(url, "SELECT pg_terminate_backend(pid) FROM unnest($1::int[]) pid", before)
    await register(market.operator, "A")
    assert await known_to_bids(market) == ["A"]

    async def all_back():
        return len(await listeners() - before) == 4

    await until(all_back)
    change = market.host.replicas["bids"].consumers["deposits"].notifier.next_change()
    await sql(url, "NOTIFY trmarket_deposits, 'KeyIssued'")
    await change.wait()


async def test_a_commit_that_fails_is_never_answered_with_success(market):
    url = market.settings.database_url
    await sql(
        url,
        "CREATE CONSTRAINT TRIGGER fail AFTER INSERT ON deposits.events INITIALLY DEFERRED"
        " FOR EACH ROW EXECUTE FUNCTION deposits.refuse_change()",
    )
    same_key = {"Idempotency-Key": "once"}
    assert (await register(market.operator, "A", headers=same_key)).status_code == 500
    await sql(url, "DROP TRIGGER fail ON deposits.events")
    assert await market.operator.items("deposits/participants") == []
    assert (await register(market.operator, "A", headers=same_key)).status_code == 201


async def test_a_client_that_disconnects_in_mid_append_leaks_no_transaction(market):
    url, body = market.settings.database_url, b'{"participant": "GONE", "name": "-"}'
    async with head_locked(url, "deposits"):
        _, connection = await asyncio.open_connection("127.0.0.1", urlsplit(market.host.url).port)
        connection.write(
            b"POST /v1/deposits/participants HTTP/1.1\r\nHost: x\r\n"
            b"Content-Type: application/json\r\n"
            b"Authorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s"
            % (market.operator.key.encode(), len(body), body)
        )
        await until(lambda: blocked_sessions(url))
        connection.transport.abort()
    assert (await register(market.operator, "NEXT")).status_code == 201
    assert "NEXT" in await known_to_bids(market)


async def test_twenty_simultaneous_copies_under_one_idempotency_key_have_one_effect(market):
    trader = await market.join("A")
    url, same_key = "deposits/participants/A/deposits", {"Idempotency-Key": "wire-1"}
    body = {"kind": "cash", "amount": "10"}
    copies = [market.operator.post(url, body, headers=same_key) for _ in range(20)]
    answers = await asyncio.gather(*copies)
    assert answers == [answers[0]] * 20
    assert (await trader.account())["cash"] == "10.00"

    other = await market.operator.refused("POST", url, body | {"amount": "11"}, headers=same_key)
    assert other["code"] == "idempotency_conflict"
    await (await market.key("operator")).post(url, body, headers=same_key)
    assert (await trader.account())["cash"] == "20.00"


async def test_a_repeat_gets_the_first_refusal_and_never_the_first_secret(market):
    operator, body = market.operator, {"role": "trader", "participant": "A", "label": "Desk"}
    refusal = await operator.refused(
        "POST", "deposits/keys", body, headers={"Idempotency-Key": "1"}
    )
    await register(operator, "A")
    assert (
        await operator.refused("POST", "deposits/keys", body, headers={"Idempotency-Key": "1"})
        == refusal
    )

    first = await operator.post("deposits/keys", body, headers={"Idempotency-Key": "2"})
    again = await operator.post("deposits/keys", body, headers={"Idempotency-Key": "2"})
    assert again == first | {"secret": None}
    for table in ("answers", "events", "api_keys"):
        assert first["secret"] not in str(
            [
                tuple(row)
                for row in await sql(market.settings.database_url, f"TABLE deposits.{table}")
            ]
        )


async def test_a_deadline_that_passed_while_all_was_down_fires_once_on_two_replicas(settings):
    async with hosted_market(settings) as market:
        await market.announce({"ON-NY": 10})
        await market.move_clock(IN_WINDOW)
    offset = "(data::json->>'clock_offset_microseconds')::bigint"
    for service in market.urls:  # As if two days had gone by.
        later = f"jsonb_build_object('clock_offset_microseconds', {offset} + 172800000000)"
        await sql(
            settings.database_url, f"UPDATE {service}.market SET data = data::jsonb || {later}"
        )
    key = market.operator.key
    async with hosted_market(settings, key) as market, hosted_market(settings, key):
        await market.settle()
        assert len(await market.events("bids", "BookSealed")) == 1
        assert len(await market.events("clearing", "AuctionCompleted")) == 1
