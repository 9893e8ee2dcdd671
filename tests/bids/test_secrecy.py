"""Until a round is sealed nobody but its owner sees a bid. After that, staff do too."""

from tests.support.market import AFTER_CLOSE, IN_WINDOW, ROUND
from tr_shared.events.base import SERVICES

# Two bids that lose and one that is rejected, and the exposure that they make.
BETRAYING = ("83.21", "61.37", "6407.17", "6652.65", "97531.86")


async def everything_readable(caller):
    routes = [f"{name}/{each}" for name in SERVICES for each in ("events", "status", "metrics")]
    routes += [f"bids/rounds/{ROUND}", f"bids/rounds/{ROUND}/book", "deposits/accounts"]
    routes += [f"bids/participants/A/{each}" for each in ("exposure", "history")]
    routes += [f"bids/participants/A/rounds/{ROUND}/bids", f"clearing/rounds/{ROUND}/certificate"]
    return "".join([(await caller.request("GET", route)).text for route in routes])


async def who_sees_bids(callers):
    seen = {name: await everything_readable(caller) for name, caller in callers.items()}
    return {name for name, text in seen.items() if any(f'"{each}"' in text for each in BETRAYING)}


async def test_a_bid_is_seen_by_its_owner_then_by_staff_and_never_by_others(market, capfd):
    owner, rival = await market.join("A", cash=900), await market.join("B", cash=9000)
    callers = {"owner": owner, "rival": rival, "public": market.public}
    callers |= {role: await market.key(role) for role in ("operator", "auditor", "subscriber")}
    await market.announce({"ON-NY": 100})
    await market.move_clock(IN_WINDOW)
    await owner.bid("ON-NY", (77, "83.21"))
    await owner.bid("ON-NY", (77, "83.21"), (4, "61.37"))
    await owner.try_bid("ON-NY", (1, "97531.86"))
    await rival.bid("ON-NY", (100, 90))

    assert await who_sees_bids(callers) == {"owner"}
    await market.move_clock(AFTER_CLOSE)
    assert await who_sees_bids(callers) == {"owner", "operator", "auditor"}
    logged = "".join(capfd.readouterr())
    assert "/bids/{path}" in logged
    assert not any(figure in logged for figure in BETRAYING)


async def test_no_feed_shows_a_key_hash(market):
    [issued] = await market.events("deposits", "KeyIssued")
    assert issued["withheld"] == "key_hash"
    assert "key_hash" not in issued["data"]
