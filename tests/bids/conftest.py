import pytest

from tests.support.market import IN_WINDOW


@pytest.fixture
async def trader(market):
    """Participant A, with a limit of $9,000, inside an open window."""
    trader = await market.join("A", cash=900)
    await market.announce({"ON-NY": 200, "ON-MAN": 200, "MAN-ON": 200})
    await market.move_clock(IN_WINDOW)
    return trader
