"""Each case edits a real document, so the boiling down is tested along with the comparison."""

import copy
from typing import Annotated

import pytest
import typer

from tests.contracts import changes, surface
from tr_shared.events import asyncapi
from trmarket import client

ACCOUNT = "paths /v1/deposits/participants/{participant}/account"
NEW, RECORDED = "components schemas NewDeposit", "components schemas DepositRecorded"
TEXT, GONE = {"type": "string"}, object()
QUERY = {"name": "on", "in": "query", "schema": TEXT}


def edited(document, place, value):
    """A list is added to, and anything else replaced."""
    parent = document = copy.deepcopy(document)
    *parents, last = place.split()
    for name in parents:
        parent = parent[name]
    if value is GONE:
        del parent[last]
    elif isinstance(parent.get(last), list) and not isinstance(value, list):
        parent[last].append(value)
    else:
        parent[last] = value
    return document


def verdict(before, after):
    assert before != after
    return " ".join(changes.breaking(before, after)) or "compatible"


@pytest.mark.parametrize(
    ("place", "value", "expected"),
    [
        (ACCOUNT, GONE, "/account: removed"),
        (f"{ACCOUNT} get operationId", "read_account", "name: was `get_account`"),
        (f"{ACCOUNT} get x-roles", ["operator"], "roles: was"),
        ("paths /v1/deposits/ready get x-roles", ["operator"], "roles: was `anyone`"),
        (f"{ACCOUNT} get parameters", QUERY | {"required": True}, "on: newly required"),
        (f"{RECORDED} properties amount", GONE, "out amount: removed"),
        (f"{RECORDED} properties amount", {"type": "number"}, "out amount: was"),
        (f"{RECORDED} properties amount", {"anyOf": [TEXT, {"type": "null"}]}, "out amount: was"),
        (f"{RECORDED} properties too_late_for items", {"type": "integer"}, "too_late_for: was"),
        (f"{RECORDED} properties kind enum", ["cash"], "out kind: was"),
        (f"{RECORDED} required", [], "out amount: was `required"),
        (f"{NEW} properties bank", GONE, "in bank: removed"),
        (f"{NEW} properties kind enum", ["cash"], "in kind: was"),
        (f"{NEW} properties return_excess", TEXT, "in return_excess: was"),
        (f"{NEW} required", "bank", "in bank: newly required"),
        ("components schemas NewParticipant properties name maxLength", 3, "in name: was"),
        ("components schemas NewParticipant properties name maxLength", 99999, "compatible"),
        (f"{ACCOUNT} get x-roles", "subscriber", "compatible"),
        (f"{ACCOUNT} get x-roles", [], "compatible"),
        (f"{ACCOUNT} get parameters", QUERY, "compatible"),
        (f"{RECORDED} properties note", TEXT, "compatible"),
        (f"{NEW} properties note", TEXT, "compatible"),
        (f"{NEW} properties kind enum", "bond", "compatible"),
        (f"{NEW} required", ["kind"], "compatible"),
    ],
)
def test_changes_to_the_api(place, value, expected):
    documents = (api := surface.openapi("deposits")), edited(api, place, value)
    assert expected in verdict(*map(surface.of_openapi, documents))


@pytest.mark.parametrize(
    ("place", "value", "expected"),
    [
        ("components messages RefundPaid", GONE, "RefundPaid (received): removed"),
        ("components schemas RefundPaid properties amount", GONE, "out amount: removed"),
        ("components schemas Limits properties by_due_date", TEXT, "out by_due_date: was"),
        ("components schemas RefundPaid properties note", TEXT, "compatible"),
    ],
)
def test_changes_to_events(place, value, expected):
    documents = asyncapi.document("deposits"), edited(asyncapi.document("deposits"), place, value)
    assert expected in verdict(*map(surface.of_events, documents))


def original(port: int = 0): ...
def without_flag(): ...
def retyped(port: bool = False): ...
def demanding(port: Annotated[int, typer.Option()]): ...
def extended(port: int = 0, host: str = ""): ...


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (without_flag, "--port: removed"),
        (retyped, "--port: was"),
        (demanding, "--port: newly required"),
        (extended, "compatible"),
    ],
)
def test_changes_to_commands(command, expected):
    before, after = typer.Typer(add_completion=False), typer.Typer(add_completion=False)
    before.command()(original)
    after.command()(command)
    assert expected in verdict(surface.of_commands(before), surface.of_commands(after))


def test_changes_to_the_client(monkeypatch):
    before = surface.of_client(client)
    monkeypatch.delattr(client.models, "Invoice")
    monkeypatch.setattr(client.Client, "get_bids", lambda self, round, participant: None)
    found = verdict(before, surface.of_client(client))
    assert "models, Invoice: removed" in found
    assert "Client.get_bids, in round: was `required #2`" in found
