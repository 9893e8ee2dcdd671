"""Reads and writes reach their routes in the same way, through FastAPI."""

import dataclasses
from typing import Annotated

import pytest
from fastapi import Depends

from tr_deposits import service as deposits
from tr_shared.http.call import Call
from tr_shared.roles import OPERATOR
from tr_shared.routes import Router

router = Router("Trial")


async def whose_desk(call: Call, floor: int = 1) -> str:
    return f"{call.caller.role} on floor {floor}"


@router.get("/trial", allow=OPERATOR)
async def read_trial(call: Call, desk: Annotated[str, Depends(whose_desk)]) -> dict[str, str]:
    return {"desk": desk}


@router.post("/trial", allow=OPERATOR)
async def write_trial(call: Call, desk: Annotated[str, Depends(whose_desk)]) -> dict[str, str]:
    return {"desk": desk}


@pytest.fixture
def settings(settings, monkeypatch):
    routers = (*deposits.SERVICE.routers, router)
    monkeypatch.setattr(deposits, "SERVICE", dataclasses.replace(deposits.SERVICE, routers=routers))
    return settings


async def test_a_dependency_is_solved_behind_the_gate_and_no_caller_can_supply_it(market):
    for method in ("GET", "POST"):
        answer = await market.operator.ok(method, "deposits/trial", floor=3)
        assert answer == {"desk": "operator on floor 3"}
        assert (await market.public.refused(method, "deposits/trial"))["code"] == "no_key"
    problem = await market.operator.refused("POST", "deposits/trial", desk="mine")
    assert (
        problem["detail"] == "This route has no query parameter 'desk'. It takes: dry_run, floor."
    )


async def test_a_refused_write_names_the_field_as_the_first_release_did(market):
    async def fields(path, body, **query):
        problem = await market.operator.refused("POST", path, body, **query)
        return [fault["field"] for fault in problem["figures"]["faults"]]

    deposit = {"kind": "cash", "amount": "-1"}
    assert await fields("deposits/participants/a b/deposits", deposit) == [
        "participant",
        "body.amount",
    ]
    assert await fields("deposits/trial", None, floor="top") == ["floor"]
    assert await fields("settlement/outages/O-1/end", 1.5) == ["body"]
    every_fault = await fields("deposits/participants/MAPLE/reinstate", {}, in_error="perhaps")
    assert sorted(every_fault) == ["body.reason", "in_error"]


async def test_a_write_that_is_not_clearly_a_dry_run_or_clearly_real_is_refused(market):
    body = {"participant": "MAPLE", "name": "Maple"}
    for unclear in (["true", "false"], "ture", ""):
        problem = await market.operator.refused(
            "POST", "deposits/participants", body, dry_run=unclear
        )
        assert "dry_run" in problem["detail"]
    assert await market.operator.items("deposits/participants") == []
