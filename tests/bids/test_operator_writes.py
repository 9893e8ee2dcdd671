"""What the operator can try out beforehand, and what it is warned of."""

from tests.support.market import AFTER_CLOSE, AUCTION, ROUND
from tr_shared.events.base import SERVICES

WHY = {"reason": "Trial"}
DOWNTIME = {"start": "2025-08-13T16:00", "end": "2025-08-13T16:10", **WHY}


async def positions(market):
    await market.settle()
    return [market.positions[name] for name in SERVICES]


async def test_no_dry_run_enters_a_bid_or_seals_a_book(market, trader):
    await trader.bid("ON-NY", (10, 5))
    url, bid = trader.in_round(), {"steps": [{"mw": 1, "price": "1"}]}
    before = await positions(market)
    for method, path, options, status in (
        ("PUT", "bids/ON-NY", {"body": bid}, 422),
        ("DELETE", "bids/ON-NY", {}, 422),
        ("POST", "portfolio", {"body": {"bids": [{"path": "ON-NY", **bid}]}}, 403),
        ("POST", "portfolio/file", {"content": b"path,price,mw\nON-NY,1,1\n"}, 403),
    ):
        options |= {"dry_run": True, **WHY}
        problem = await market.operator.refused(method, f"{url}/{path}", **options)
        assert problem["status"] == status
        assert "dry" in problem["detail"]
    assert await positions(market) == before

    await market.move_clock("2025-08-13T16:30")
    await market.operator.post("bids/downtime", DOWNTIME)
    await market.move_clock(AFTER_CLOSE)
    problem = await market.operator.refused(
        "POST", f"bids/rounds/{ROUND}/accept", WHY, dry_run=True
    )
    assert "dry_run" in problem["detail"]
    assert (await market.public.get(f"bids/rounds/{ROUND}"))["phase"] == "suspended"


async def test_a_dry_run_leaves_no_trace_and_is_the_same_whatever_has_been_bid(market, trader):
    await market.move_clock("2025-08-13T16:30")
    await market.operator.post(f"clearing/rounds/{ROUND}/hold", WHY)
    writes = {
        f"bids/rounds/{ROUND}/move": {"closes_at": "2025-08-14T12:00", **WHY},
        "bids/downtime": DOWNTIME,
        f"clearing/rounds/{ROUND}/release": WHY,
        f"clearing/rounds/{ROUND}/cancel": WHY,
        f"clearing/auctions/{AUCTION}/cancel": WHY,
        "clearing/clock/move": {"to": "2025-08-20T00:00"},
    }

    def timeless(value):
        if isinstance(value, list):
            return list(map(timeless, value))
        if isinstance(value, dict):
            clock = ("posted_at", "released_at", "cancelled_at", "clock_offset_microseconds")
            return {name: timeless(each) for name, each in value.items() if name not in clock}
        return value

    async def dry_runs():
        before = await positions(market)
        answers = [await market.operator.post(*each, dry_run=True) for each in writes.items()]
        assert await positions(market) == before
        assert all(each["would_change"] for each in answers)
        return timeless(answers)

    with_no_bid = await dry_runs()
    await trader.bid("ON-NY", (77, "83.21"))
    assert await dry_runs() == with_no_bid
    await market.move_clock(AFTER_CLOSE)
    await market.operator.post(f"clearing/rounds/{ROUND}/release", WHY, dry_run=True)
    await market.settle()
    assert (await market.public.get(f"clearing/rounds/{ROUND}"))["state"] == "held"


async def test_downtime_and_moves_say_what_they_do_to_a_round(market, trader):
    operator = market.operator
    await market.move_clock("2025-08-13T16:30")
    early = DOWNTIME | {"start": "2025-07-13T16:00", "end": "2025-07-13T16:10"}
    assert "changes no round" in (await operator.post("bids/downtime", early))["warnings"][0]
    (warning,) = (await operator.post("bids/downtime", DOWNTIME))["warnings"]
    assert warning.startswith(f"{ROUND} will be suspended")
    for closes_at, warnings in (("2025-08-13T18:00", [warning]), ("2025-08-13T18:10", [])):
        moved = await operator.post(f"bids/rounds/{ROUND}/move", {"closes_at": closes_at, **WHY})
        assert moved["warnings"] == warnings


async def test_a_firm_suspended_in_a_window_and_reinstated_can_bid(market, trader):
    await market.operator.post("deposits/participants/A/suspend", {"reason": "Wrong firm"})
    assert "A is suspended" in (await trader.try_bid("ON-NY", (10, 5))).json()["detail"]
    await market.operator.post("deposits/participants/A/reinstate", {"reason": "Our mistake"})
    assert (await trader.bid("ON-NY", (10, 5)))["exposure"] == "50.00"
