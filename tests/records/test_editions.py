"""Correcting a rule as CONTRIBUTING.md describes: here, by rounding book value down, not up."""

import math

import pytest

from tests.support.commands import trmarket
from tests.support.market import hosted_market
from tr_deposits import checks
from tr_deposits.domain import limits
from tr_shared import editions
from tr_shared.events.deposits import LimitChanged

RELEASED, CORRECTED = editions.CURRENT, editions.CURRENT + 1
released_rule, released_check = limits.book_value, checks.CHECKS[LimitChanged]


def corrected_rule(account, received_by=None):
    return math.floor(account.balance("cash"))


def check_by_edition(state, event):
    with pytest.MonkeyPatch.context() as patch:
        if state.edition < CORRECTED:
            patch.setattr(limits, "book_value", released_rule)
        return list(released_check(state, event))


async def findings(settings):
    report = (await trmarket("audit", "--json", database_url=settings.database_url)).json()
    return [each["detail"] for each in report["findings"]]


async def test_each_decision_is_judged_by_the_edition_that_made_it(settings, monkeypatch):
    async with hosted_market(settings) as market:
        before = await market.join("A", cash="10.50")
        assert (await before.account())["limit"] == "110.00"
        await market.settle()
        monkeypatch.setattr(limits, "book_value", corrected_rule)
        monkeypatch.setattr(editions, "CURRENT", CORRECTED)
        after = await market.join("B", cash="10.50")
        assert (await after.account())["limit"] == "100.00"
        await market.settle()

    assert len(await findings(settings)) == 1  # With the old rule gone, A's limit looks wrong.
    monkeypatch.setitem(checks.CHECKS, LimitChanged, check_by_edition)
    assert await findings(settings) == []

    monkeypatch.setattr(editions, "CURRENT", RELEASED)
    assert "Audit it with a newer release." in (await findings(settings))[0]


async def test_an_event_cannot_go_back_to_an_earlier_edition(settings, monkeypatch):
    async with hosted_market(settings) as market:
        monkeypatch.setattr(editions, "CURRENT", CORRECTED)
        await market.join("A")
        with monkeypatch.context() as forged:
            forged.setattr(editions, "CURRENT", RELEASED)
            await market.operator.post("deposits/participants", {"participant": "B", "name": "B"})
    assert f"after an event of edition {CORRECTED}." in (await findings(settings))[0]
