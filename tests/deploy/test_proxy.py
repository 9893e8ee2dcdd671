"""The real nginx configuration, in front of stand-ins that fail as replicas can."""

import asyncio
import ssl
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial

import httpx
import pytest

from tests.deploy.compose import Compose
from tests.deploy.programs import program, succeed
from tests.support.databases import reachable_folder
from tr_shared import bounds
from tr_shared.problems import MEDIA_TYPE, Problem

ROUTE = "/v1/bids/anything"
DIES, STARTING, WORKS = None, 503, 200


@pytest.fixture
def folder():
    with reachable_folder() as folder:
        yield folder


async def stand_in(status, received, reader, writer):
    lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().splitlines()
    headers = {name.lower(): value for name, value in (line.split(": ") for line in lines[1:])}
    body = await reader.readexactly(int(headers.get("content-length", 0)))
    received.append(headers | {"body": body})
    if status is not DIES:
        writer.write(b"HTTP/1.1 %d -\r\nContent-Length: 0\r\nConnection: close\r\n\r\n" % status)
    writer.close()


@asynccontextmanager
async def proxy(compose, *replicas, **client):
    """Yields a client of nginx, and the requests that reach the bids replicas."""
    received = []
    async with AsyncExitStack() as stack:
        for number, status in enumerate(replicas, 1):
            answer, port = partial(stand_in, status, received), compose.ports[f"bids-{number}"]
            await stack.enter_async_context(await asyncio.start_server(answer, "127.0.0.1", port))
        stack.callback(compose.down)
        compose.start("nginx")
        await compose.until_listening("nginx")
        options = {"base_url": compose.url("nginx"), "verify": False, "timeout": 60} | client
        async with httpx.AsyncClient(trust_env=False, **options) as http:
            yield http, received


@pytest.mark.parametrize("failure", [DIES, STARTING])
async def test_a_write_goes_to_the_other_replica_only_under_the_same_key(folder, failure):
    keys = []
    async with proxy(Compose(folder), failure, WORKS) as (http, received):
        for headers in ({}, {}, {"Idempotency-Key": "mine"}):
            while len(received) < 2:  # Until the failing replica has been the first to be tried.
                received.clear()
                assert (await http.post(ROUTE, content=b"bid", headers=headers)).status_code == 200
            first, second = received
            assert first == second
            keys.append(first["idempotency-key"])
            received.clear()
    assert (len(set(keys)), keys[-1]) == (3, "mine")


async def test_a_503_shuts_no_replica_out(folder):
    async with proxy(Compose(folder), STARTING, STARTING) as (http, received):
        for _ in range(5):
            await http.get(ROUTE)
    assert len(received) == 10


async def test_with_no_replica_the_answer_is_a_problem_that_says_to_retry(folder):
    async with proxy(Compose(folder)) as (http, _):
        answer = await http.put(ROUTE, content=b"bid")
    problem = Problem.model_validate_json(answer.content)
    assert (answer.status_code, problem.status, problem.code) == (503, 503, "unreachable")
    assert (answer.headers["Content-Type"], answer.headers["Retry-After"]) == (MEDIA_TYPE, "1")


async def test_the_largest_upload_passes_and_one_byte_more_does_not(folder):
    async with proxy(Compose(folder), WORKS, WORKS) as (http, received):
        await http.post(ROUTE, content=bytes(bounds.FILE_BYTES))
        answer = await http.post(ROUTE, content=bytes(bounds.FILE_BYTES + 1))
    assert [len(request["body"]) for request in received] == [bounds.FILE_BYTES]
    problem = Problem.model_validate_json(answer.content)
    assert (answer.status_code, problem.figures) == (413, {"most_bytes": bounds.FILE_BYTES})


async def test_a_caller_cannot_choose_the_address_that_it_is_known_by(folder):
    async with proxy(Compose(folder), WORKS, WORKS) as (http, received):
        await http.get(ROUTE, headers={"X-Forwarded-For": "someone-else"})
    assert received[0]["x-forwarded-for"] == "127.0.0.1"


async def test_one_setting_switches_tls_on(folder):
    compose, tls = Compose(folder, PROXY_SCHEME="https"), folder / "deploy/secrets/tls"
    succeed(
        *(program("openssl"), "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=test"),
        *("-addext", "subjectAltName=IP:127.0.0.1"),
        *("-keyout", tls / "key.pem", "-out", tls / "certificate.pem"),
    )
    trust = ssl.create_default_context(cafile=tls / "certificate.pem")
    async with proxy(compose, WORKS, WORKS, verify=trust) as (http, received):
        secure = await http.get(compose.url("nginx").replace("http:", "https:") + ROUTE)
        plain = await http.get(ROUTE)
    assert (secure.status_code, plain.status_code) == (200, 400)
    assert "max-age" in secure.headers["Strict-Transport-Security"]
    assert [request["x-forwarded-proto"] for request in received] == ["https"]
