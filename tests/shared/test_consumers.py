import pytest

from tests.support.databases import sql
from tests.support.replicas import NO_WAIT, second_replica, until
from tr_bids.service import SERVICE as BIDS
from tr_shared.events.base import EVENT_TYPES
from tr_shared.events.deposits import LimitChanged, ParticipantSuspended
from tr_shared.events.record import decode


async def halt_of(market, service, producer):
    async def reason():
        status = await market.operator.get(f"{service}/status", headers=NO_WAIT)
        return next(each for each in status["consumers"] if each["producer"] == producer)["halted"]

    return await until(reason)


async def test_each_event_takes_effect_once_with_two_replicas_consuming(market):
    await market.join("A")
    async with second_replica(market, "bids"):
        for _ in range(30):
            await market.deposit("A", 1)
        await market.settle()
    causes = [each["id"] for each in await market.events("deposits", "LimitChanged")]
    assert [each["causationid"] for each in await market.events("bids", "LimitApplied")] == causes
    assert len(causes) == 30


async def test_a_consumer_halts_at_an_event_it_cannot_handle_and_resumes_once_mended(
    market, monkeypatch
):
    react = BIDS.reactions[LimitChanged]

    async def faulty(tx, event):
        await react(tx, event)
        if event.participant == "B":
            raise KeyError

    with monkeypatch.context() as patch:
        patch.setitem(BIDS.reactions, LimitChanged, faulty)
        for name in "ABC":
            await market.join(name, cash=1)
        assert "(LimitChanged) could not be applied" in await halt_of(market, "bids", "deposits")
        applied = await market.events("bids", "LimitApplied", headers=NO_WAIT)
        assert [each["participant"] for each in applied] == ["A"]
        metrics = await market.operator.request("GET", "bids/metrics", headers=NO_WAIT)
        assert 'trmarket_consumer_halted{producer="deposits",service="bids"} 1.0' in metrics.text

    async def resumed():
        return (await market.operator.request("GET", "bids/status")).is_success

    await until(resumed)
    assert [each["participant"] for each in await market.events("bids", "LimitApplied")] == list(
        "ABC"
    )


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        ("DELETE FROM deposits.events WHERE position > 1", "log is behind"),
        (
            "UPDATE deposits.events SET hash = 'another history' WHERE position > 1",
            "log is different",
        ),
    ],
)
async def test_a_consumer_halts_on_a_log_that_is_not_the_one_it_read(market, damage, said):
    await market.join("A", cash=1)
    await market.settle()
    await sql(
        market.settings.database_url, "ALTER TABLE deposits.events DISABLE TRIGGER append_only"
    )
    await sql(market.settings.database_url, damage)
    assert said in await halt_of(market, "bids", "deposits")


def test_an_old_version_of_an_event_is_upcast_and_a_newer_one_refused():
    class Renamed(ParticipantSuspended):
        __module__ = ParticipantSuspended.__module__
        schema_version = 2

        @classmethod
        def upcast(cls, data, version):
            return {"participant": data["participant"], "reason": data["why"]}

    try:
        assert decode("Renamed", 1, '{"participant": "A", "why": "Late"}').reason == "Late"
        with pytest.raises(ValueError, match="newer release"):
            decode("Renamed", 3, "{}")
    finally:
        del EVENT_TYPES["Renamed"]


async def test_a_key_works_at_every_service_as_soon_as_it_is_issued(market):
    market.host.replicas["bids"].consumers["deposits"].notifier._topics = set()  # Deaf to NOTIFY.
    for _ in range(3):
        auditor = await market.key("auditor")
        assert (await auditor.request("GET", "bids/status", headers=NO_WAIT)).status_code == 200
