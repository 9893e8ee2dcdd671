import base64
import hmac
import json

import pytest

from tests.support.market import hosted_market
from tests.support.receiver import receiving
from tests.support.replicas import second_replica, until
from tr_shared.refusal import Invalid
from tr_shared.runtime.webhooks import check_url
from tr_shared.settings import Settings
from trmarket._records.rebuild import rebuild_service


@pytest.fixture
async def receiver():
    async with receiving() as receiver:
        receiver.hook = {"url": receiver.url, "types": ["ParticipantRegistered"]}
        yield receiver


@pytest.fixture
def settings(settings, receiver):
    return settings.model_copy(update={"webhook_hosts": receiver.host})


async def delivered(market):
    async def caught_up():
        [hook] = await market.operator.items("deposits/webhooks")
        return hook["position"] == market.positions["deposits"] and hook

    return await until(caught_up)


async def test_a_delivery_is_signed_as_standard_webhooks_says(market, receiver):
    secret = (await market.operator.post("deposits/webhooks", receiver.hook))["secret"]
    await market.join("A")
    headers, body = await receiver.requests.get()
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.digest(base64.b64decode(secret.removeprefix("whsec_")), signed, "sha256")
    assert headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"
    assert headers["webhook-id"] == json.loads(body)["id"]
    assert (await delivered(market))["secret"] is None


async def test_a_refused_delivery_is_retried_before_any_later_one(market, receiver):
    receiver.statuses = [307]
    async with second_replica(market, "deposits"):
        await market.operator.post("deposits/webhooks", receiver.hook)
        await market.join("A")
        await market.join("B")
        assert [await receiver.next_participant() for _ in range(3)] == ["A", "A", "B"]
        assert (await delivered(market))["failures"] == 0
    assert receiver.requests.empty()


async def test_neither_a_restart_nor_a_rebuild_delivers_anything_again(settings, receiver):
    async with hosted_market(settings) as market:
        await market.operator.post("deposits/webhooks", receiver.hook)
        await market.join("A")
        await delivered(market)
    await rebuild_service(settings, "deposits")
    async with hosted_market(settings, market.operator.key) as market:
        await market.join("B")
        assert [await receiver.next_participant() for _ in range(2)] == ["A", "B"]


async def test_a_participants_webhook_is_its_own_and_carries_only_its_own(market, receiver):
    rival, trader = await market.join("A"), await market.join("B")
    hook = await trader.post("deposits/webhooks", receiver.hook | {"after": 0})
    assert await receiver.next_participant() == "B"
    assert await rival.items("deposits/webhooks") == []
    assert (await rival.refused("DELETE", f"deposits/webhooks/{hook['webhook_id']}"))[
        "status"
    ] == 404
    await trader.delete(f"deposits/webhooks/{hook['webhook_id']}")
    assert await trader.items("deposits/webhooks") == []


@pytest.mark.parametrize(
    "url",
    [
        "https://other.example/",
        "https://hooks.example.other.example/",
        "https://hooks.example@other.example/",
        "https://ports.example:8444/",
        "ftp://hooks.example/",
        "not a url",
    ],
)
def test_only_hosts_that_the_operator_lists_pass_the_check(url):
    settings = Settings(webhook_hosts="hooks.example, ports.example:8443")
    check_url(settings, "https://HOOKS.example/in")
    check_url(settings, "https://ports.example:8443/in")
    with pytest.raises(Invalid):
        check_url(settings, url)
