import asyncio

import pytest

from tests.support.market import IN_WINDOW, Caller, hosted_market
from tests.support.replicas import head_locked
from tr_shared import bounds
from tr_shared.store import writer
from trmarket._records.rebuild import rebuild_service

JSON = {"Content-Type": "application/json"}
DEPOSITS = "deposits/participants/A/deposits"
BAD_BODIES = [
    (b'{"kind": "cash", "amount": "5", "reference": "a\\u0000b"}', "bad_text"),
    (b'{"kind": "cash", "amount": "5", "reference": "\\ud800"}', "bad_text"),
    (b'{"kind": "cash", "amount": "5", "\\ud800": 1}', "bad_text"),
    (b'{"kind": "cash", "amount": "5", "reference": "a\\r\\nb"}', "invalid_request"),
    (b'{"kind": "cash", "amount": NaN}', "bad_json"),
    (b'{"kind": "cash", "amount": "NaN"}', "invalid_request"),
    (b'{"kind": "cash", "amount": 1e999999999}', "invalid_request"),
    (b'{"kind": "cash", "amount": "1000000000000.00"}', "invalid_request"),
    (b'{"kind": "cash", "amount": "5.001"}', "invalid_request"),
    (b'{"kind": "cash", "amount": "5", "recieved_on": "2025-07-01"}', "invalid_request"),
    (b'{"kind": "cash", "amount": ' + b"9" * 5000 + b"}", "bad_json"),
    (b'{"kind": "cash", "amount": "5", "amount": "6"}', "bad_json"),
    (b'{"kind": "cash",', "bad_json"),
    (b"\xff\xfe", "bad_json"),
    (b"", "invalid_request"),
    (b"[" * 33 + b"]" * 33, "too_deep"),
    (b"[" * 100_000, "too_deep"),
    (b'{"kind": "cash", "amount": "5.%s"}' % (b"0" * 4999), "too_long"),
    (b'{"kind": "cash", "amount": 5.%s}' % (b"0" * 4999), "too_long"),
    (b"[%s0]" % (b"0," * 5000), "too_many_items"),
    (b"{%s}" % b",".join(b'"%d":0' % number for number in range(5001)), "too_many_items"),
    (b"[" * 120_001, "too_many_items"),
    (b" " * (bounds.JSON_BYTES + 1), "too_large"),
]


async def test_a_bad_request_gets_a_problem_that_names_the_cause_and_changes_nothing(market):
    await market.join("A")
    operator, before = market.operator, await market.events("deposits")
    for body, code in BAD_BODIES:
        answer = await operator.request("POST", DEPOSITS, content=body, headers=JSON)
        assert answer.headers["Content-Type"] == "application/problem+json"
        assert (answer.is_client_error, answer.json()["code"]) == (True, code), body[:80]
        assert "sys." not in answer.text
    for caller, method, path, options, code in [
        (operator, "POST", DEPOSITS, {"content": b"kind=cash"}, "not_json"),
        (operator, "GET", "deposits/participants/NOBODY", {}, "not_found"),
        (operator, "GET", "deposits/participants", {"cursor": "a\x00"}, "bad_text"),
        (operator, "GET", "deposits/nowhere", {}, "no_route"),
        (operator, "PUT", "deposits/participants", {}, "method_not_allowed"),
        (operator, "GET", "deposits/events", {"type": "Nothing"}, "unknown_event_type"),
        (operator, "GET", "deposits/events", {"headers": {"Wait-For": "soon"}}, "bad_header"),
        (market.public, "GET", "deposits/participants", {}, "no_key"),
        (Caller(market, "trk_wrong"), "GET", "deposits/participants", {}, "bad_key"),
    ]:
        assert (await caller.refused(method, path, **options))["code"] == code
    assert await market.events("deposits") == before


@pytest.mark.parametrize("spelling", [b'"999999999999.99"', b"999999999999.99"])
async def test_the_largest_amount_survives_request_log_replay_and_response(market, spelling):
    trader = await market.join("A")
    await market.announce({"ON-NY": 1})
    body = b'{"kind": "cash", "amount": %s}' % spelling
    await market.operator.post(DEPOSITS, content=body, headers=JSON)
    assert (await market.events("deposits", "DepositRecorded"))[0]["data"][
        "amount"
    ] == "999999999999.99"
    await rebuild_service(market.settings, "deposits")
    assert (await trader.account())["cash"] == "999999999999.99"
    assert (await trader.exposure())["rounds"][0]["limit"] == "10000000000000.00"


async def test_one_participants_flood_is_turned_away_while_another_bids(settings):
    async with hosted_market(settings.model_copy(update={"requests_per_second": 20})) as market:
        flooder, other = await market.join("A", cash=100), await market.join("B", cash=100)
        await market.announce({"ON-NY": 10})
        await market.move_clock(IN_WINDOW)
        async with head_locked(settings.database_url, "bids"):
            flood = [asyncio.create_task(flooder.try_bid("ON-NY", (1, 1))) for _ in range(80)]
            refused = await next(asyncio.as_completed(flood))
            modest = asyncio.create_task(other.try_bid("ON-NY", (1, 1)))
        assert (refused.status_code, refused.headers["Retry-After"]) == (429, "1")
        assert (await modest).status_code == 200
        assert {answer.status_code for answer in await asyncio.gather(*flood)} == {200, 429}


async def test_a_full_write_queue_answers_503_and_loses_nothing_it_took(market, monkeypatch):
    await market.join("A")
    monkeypatch.setattr(writer, "QUEUE_JOBS", 3)
    body = {"kind": "cash", "amount": "1"}
    async with head_locked(market.settings.database_url, "deposits"):
        sent = [
            asyncio.create_task(market.operator.request("POST", DEPOSITS, body)) for _ in range(12)
        ]
        refused = await next(asyncio.as_completed(sent))
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "1")
    taken = sum(answer.is_success for answer in await asyncio.gather(*sent))
    assert len(await market.events("deposits", "DepositRecorded")) == taken > 0


async def test_requests_that_wait_for_a_position_count_against_their_own_caller_alone(market):
    flooder, other = await market.join("A"), await market.join("B")
    never = {"Wait-For": "bids=99999"}
    flood = [
        asyncio.create_task(flooder.request("GET", "bids/events", headers=never)) for _ in range(70)
    ]
    assert (await next(asyncio.as_completed(flood))).status_code == 429
    await market.deposit("B", 5)
    assert len(await market.events("bids", "LimitApplied", caller=other)) == 1
    for request in flood:
        request.cancel()


async def test_anonymous_callers_cannot_take_every_thread_with_the_slowest_report(market):
    month = {"start": "2025-06-01", "end": "2025-06-30"}
    asked = [market.public.request("GET", "settlement/reports/hourly", **month) for _ in range(8)]
    assert {answer.status_code for answer in await asyncio.gather(*asked)} == {200, 503}
    assert (await market.public.get("settlement/reports/hourly", **month))["end"] == "2025-06-30"
