from tests.support.market import AFTER_CLOSE, IN_WINDOW, ROUND, Caller


async def test_a_late_deposit_is_told_so_and_counts_only_for_later_rounds(market):
    trader = await market.join("A", cash=100)
    await market.announce({"ON-NY": 10})
    await market.announce({"ON-NY": 10}, "ST_20251001", ["2025-09-10"])
    await market.move_clock("2025-08-06T09:00")
    assert (await market.deposit("A", 900))["too_late_for"] == [ROUND]
    assert [each["limit"] for each in (await trader.account())["rounds"]] == ["1000.00", "10000.00"]
    assert [each["limit"] for each in (await trader.exposure())["rounds"]] == [
        "1000.00",
        "10000.00",
    ]


async def test_excess_cash_is_paid_back_when_asked_once_no_round_needs_it(market):
    trader = await market.join("A")
    await market.deposit("A", 1000, return_excess=True)
    await market.announce({"ON-NY": 10})
    await market.announce({"ON-NY": 10}, "LT_20251001", ["2025-08-14", "2025-08-19"])
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-NY", (10, 30))
    await market.move_clock(AFTER_CLOSE)
    assert await trader.items("deposits/participants/A/refunds") == []
    await market.move_clock("2025-08-20T17:00")
    [refund] = await trader.items("deposits/participants/A/refunds")
    assert (refund["amount"], refund["status"]) == ("700.00", "paid")
    assert (await trader.account())["cash"] == "0.00"


async def test_a_participant_rotates_its_own_keys_and_nobody_elses(market):
    old, other = await market.join("A"), await market.join("B")
    issued = await old.post("deposits/keys", {"role": "trader", "label": "New"})
    new, old_id = (
        Caller(market, issued["secret"], "A"),
        (await old.get("deposits/identity"))["key_id"],
    )
    await old.exposure()
    assert (await other.refused("DELETE", f"deposits/keys/{old_id}"))["status"] == 404
    await new.delete(f"deposits/keys/{old_id}")
    assert (await old.refused("GET", "bids/participants/A/exposure"))["code"] == "bad_key"
    limit = {"own_limit": "5"}
    assert (await old.refused("PUT", "bids/participants/A/own-limit", limit))["code"] == "bad_key"
    listed = {
        (key["participant"], key["issued_by"].split(":")[0])
        for key in await new.items("deposits/keys")
    }
    assert listed == {("A", "operator"), ("A", "trader")}
    for wanted in ({"role": "operator"}, {"role": "trader", "participant": "B"}):
        problem = await new.refused("POST", "deposits/keys", wanted | {"label": "More"})
        assert problem["code"] in ("role_and_participant", "not_yours")


async def test_the_last_operator_key_cannot_be_revoked(market):
    key_id = (await market.operator.get("deposits/identity"))["key_id"]
    problem = await market.operator.refused("DELETE", f"deposits/keys/{key_id}")
    assert problem["code"] == "last_operator_key"


async def test_amended_multipliers_reach_the_limits_on_their_day(market):
    trader = await market.join("A", cash=100)
    await market.announce({"ON-NY": 10})
    amendment = {"effective_on": "2025-07-10", "changes": {"multipliers": [4, 2]}, "reason": "Test"}
    await market.operator.post("clearing/rulebook/amendments", amendment)
    for day, limit in (("2025-07-09T23:59", "1000.00"), ("2025-07-10T00:00", "400.00")):
        await market.move_clock(day)
        assert (await trader.exposure())["rounds"][0]["limit"] == limit


async def test_an_amendment_in_mid_window_does_not_raise_the_stakes_of_a_bid(market):
    trader = await market.join("A", letter=1000)
    await market.announce({"ON-NY": 10})
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-NY", (10, 500))
    changes = {"letter_hold_share": "0.2", "forfeit_share": "0.2"}
    amendment = {"effective_on": "2025-08-13", "changes": changes, "reason": "Test"}
    await market.operator.post("clearing/rulebook/amendments", amendment)
    await market.move_clock(AFTER_CLOSE)
    [applied] = await market.events("deposits", "DepositApplied")
    assert (applied["data"]["held"], applied["data"]["forfeit_at_stake"]) == ("500.00", "500.00")
