"""A reaction that never happens leaves no wrong event behind, only money that does not add up."""

import pytest

from tests.support.commands import trmarket
from tests.support.market import AFTER_CLOSE, IN_WINDOW
from tr_shared.events.clearing import AuctionCompleted
from tr_shared.events.deposits import DepositApplied
from trmarket._host import services


@pytest.mark.parametrize(
    ("service", "event", "detail"),
    [
        ("deposits", AuctionCompleted, "reflects of ST_20250901 is 0.00, but should be 50.00"),
        ("settlement", DepositApplied, "deposits:cash_applied is 0.00, but should be 50.00"),
    ],
)
async def test_money_that_one_service_never_booked_is_found(
    market, monkeypatch, service, event, detail
):
    async def forget(_tx, _event):
        pass

    monkeypatch.setitem(services.load(service).reactions, event, forget)
    trader = await market.join("A", cash=100)
    await market.announce({"ON-NY": 10})
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-NY", (10, 5))
    await market.move_clock(AFTER_CLOSE)
    report = (await trmarket("audit", "--json", database_url=market.settings.database_url)).json()
    [finding] = report["findings"]
    assert (finding["check"], finding["service"]) == ("money", service)
    assert detail in finding["detail"]
