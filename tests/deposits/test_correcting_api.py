"""Corrections, refunds and warnings through HTTP. Each market must then pass the audit."""

import pytest

from tests.support.commands import trmarket
from tests.support.market import AFTER_CLOSE, AUCTION, IN_WINDOW, ROUND

A = "deposits/participants/A"
WHY = {"reason": "Typed wrongly"}


@pytest.fixture(autouse=True)
async def audited(market):
    yield
    await market.settle()
    report = await trmarket("audit", "--json", database_url=market.settings.database_url)
    assert report.json()["findings"] == []


async def correct(market, deposit, amount, **query):
    path = f"deposits/participants/{deposit['participant']}/deposits/{deposit['deposit_id']}"
    return await market.operator.post(f"{path}/correct", {"amount": amount, **WHY}, **query)


async def limit_in_bids(trader):
    return (await trader.exposure())["rounds"][0]["limit"]


async def test_a_deposit_on_the_wrong_firm_is_voided_and_recorded_again_with_its_true_date(market):
    wrong, right = await market.join("A"), await market.join("B")
    await market.announce({"ON-NY": 10})
    deposit = await market.deposit("A", 1000, reference="W 17")
    await market.move_clock(IN_WINDOW)
    again = {"reference": "w17", "received_on": deposit["received_on"]}
    body = {"kind": "cash", "amount": "1000", **again}
    trial = await market.operator.post("deposits/participants/B/deposits", body, dry_run=True)
    assert "already on record for A" in trial["warnings"][0]

    [warning] = (await correct(market, deposit, "0"))["warnings"]
    assert "Any bids that A has made stand" in warning
    assert (await market.deposit("B", 1000, **again))["warnings"] == []
    assert [await limit_in_bids(each) for each in (wrong, right)] == ["0.00", "10000.00"]
    [listed] = await wrong.items(f"{A}/deposits")
    assert [listed[name] for name in ("first_amount", "amount", "left")] == [
        "1000.00",
        "0.00",
        "0.00",
    ]
    [seen] = await market.events("deposits", "DepositCorrected", caller=wrong)
    assert seen["data"]["reason"] == WHY["reason"]
    assert await market.events("deposits", "DepositCorrected", caller=right) == []


async def test_a_dry_run_and_a_write_that_changes_nothing_both_leave_the_log_alone(market):
    trader = await market.join("A")
    deposit = await market.deposit("A", 1000)
    operator, before = market.operator, await market.events("deposits")

    trial = await correct(market, deposit, "10", dry_run=True)
    assert (trial["left"], trial["would_change"][0]["event"]) == ("10.00", "DepositCorrected")
    for answer, why in [
        (await correct(market, deposit, "1000"), "is already for $1,000.00"),
        (await operator.post(f"{A}/deposits/{deposit['deposit_id']}/terms", WHY), "these terms"),
        (await operator.put(f"{A}/cash-only", {"cash_only": False, **WHY}), "is not required"),
        (await operator.post(f"{A}/set-off"), "no cash beside a debt"),
        (await operator.put(f"{A}/name", {"name": "A Energy", **WHY}), "already"),
    ]:
        [warning] = answer["warnings"]
        assert warning.startswith("Nothing changed")
        assert why in warning
    assert await market.events("deposits") == before
    assert (await trader.account())["cash"] == "1000.00"

    await operator.put(f"{A}/name", {"name": "Alder Energy", **WHY})
    assert (await trader.get(A))["name"] == "Alder Energy"


async def test_a_refund_waits_in_the_list_until_it_is_sent_or_cancelled(market):
    trader, operator = await market.join("A"), market.operator
    deposit = await market.deposit("A", 1000)
    for cash in ("300", "600"):
        await trader.post(f"{A}/refunds", {"cash": cash})
        await market.settle()
    first, second = await operator.items("deposits/refunds-to-send")
    sent = f"{A}/refunds/{first['refund_id']}/sent"
    assert (await operator.refused("POST", sent, {"sent_on": "2030-01-01"}))["code"] == "bad_date"
    assert (await operator.post(sent, {"reference": "OUT-1"}))["status"] == "paid"
    await market.move_clock("2025-07-04T09:00")
    assert "already sent on 2025-07-02" in (await operator.post(sent, {}))["warnings"][0]
    assert (await operator.post(sent, {"sent_on": "2025-07-03"}))["reference"] == "OUT-1"

    warnings = " ".join((await correct(market, deposit, "100"))["warnings"])
    assert f"Refund {second['refund_id']} has not been sent" in warnings
    [waiting] = await operator.items("deposits/refunds-to-send")
    assert (waiting["amount"], waiting["participant_owes"]) == ("600.00", "800.00")
    await operator.post(f"{A}/refunds/{second['refund_id']}/cancel", WHY)
    assert await operator.items("deposits/refunds-to-send") == []

    await market.deposit("A", 50, "letter")
    account = await trader.account()
    assert (account["refund_owed"], account["limit"]) == ("200.00", "0.00")
    account = await operator.post(f"{A}/forfeit-payments", {"amount": "200"})
    assert (account["refund_owed"], account["limit"]) == ("0.00", "500.00")


async def test_a_letter_backs_bids_only_if_it_lasts_until_payment_and_then_goes_back(market):
    trader = await market.join("A")
    await market.announce({"ON-NY": 10})
    terms = {"expires_on": "2025-08-26", "return_after_payment": True}
    letter = await market.deposit("A", 1000, "letter", **terms)
    assert f"does not count for {AUCTION}" in letter["warnings"][0]
    await market.move_clock(IN_WINDOW)
    assert (await trader.try_bid("ON-NY", (10, 500))).is_client_error

    extended = {"expires_on": "2025-08-27", **WHY}
    await market.operator.post(f"{A}/deposits/{letter['deposit_id']}/terms", extended)
    await trader.bid("ON-NY", (10, 500))
    await market.move_clock("2025-08-26T09:00")
    assert await trader.items(f"{A}/refunds") == []
    payments = f"settlement/participants/A/invoices/{AUCTION}/payments"
    await market.operator.post(payments, {"amount": "5000"})
    await market.settle()
    [refund] = await market.operator.items("deposits/refunds-to-send")
    assert (refund["kind"], refund["amount"]) == ("letter", "1000.00")


async def test_excess_cash_that_waited_for_another_invoice_goes_back_when_that_is_paid(market):
    trader = await market.join("A", letter=1000)
    await market.announce({"ON-NY": 10})
    await market.announce({"ON-NY": 10}, "LT_20251001", ["2025-08-21", "2025-08-25"])
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-NY", (10, 500))
    await market.move_clock("2025-08-14T09:00")
    await market.deposit("A", 700, return_excess=True)
    await market.move_clock("2025-08-26T18:00")
    assert await trader.items(f"{A}/refunds") == []
    payments = f"settlement/participants/A/invoices/{AUCTION}/payments"
    await market.operator.post(payments, {"amount": "5000"})
    await market.settle()
    [refund] = await trader.items(f"{A}/refunds")
    assert (refund["amount"], refund["status"]) == ("700.00", "paid")


async def test_cash_that_backs_two_defaults_leaves_no_cash_and_no_debt(market):
    trader = await market.join("A", cash=10_000)
    await market.announce({"ON-NY": 10})
    await market.announce({"ON-MICH": 40}, "LT_20251001", ["2025-08-12", "2025-08-19"])
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-NY", (10, 5000))
    await trader.bid("ON-MICH", (10, 5000), round_="LT_20251001-R1")
    await market.move_clock(AFTER_CLOSE)
    await market.move_clock("2025-09-15T09:00")
    for auction in (AUCTION, "LT_20251001"):
        invoice = f"settlement/participants/A/invoices/{auction}"
        await market.operator.post(f"{invoice}/declare-default", {"reason": "Unpaid"})
    await market.settle()
    account = await trader.account()
    assert (account["cash"], account["forfeit_owed"]) == ("0.00", "0.00")

    waived = {"amount": "0", **WHY}
    account = await market.operator.post(f"{A}/forfeits/LT_20251001/correct", waived)
    assert (account["cash"], account["warnings"]) == ("5000.00", [])


async def test_a_suspension_is_lifted_without_costing_a_window_only_if_it_was_an_error(market):
    trader, operator = await market.join("A", cash=1000), market.operator

    async def can_bid():
        return (await trader.try_bid("ON-NY", (1, 5))).is_success

    await market.announce({"ON-NY": 10})
    await operator.post(f"{A}/suspend", WHY)
    await market.move_clock(IN_WINDOW)
    [warning] = (await operator.post(f"{A}/reinstate", WHY))["warnings"]
    assert f"cannot bid in {ROUND}" in warning
    assert not await can_bid()
    await operator.post(f"{A}/reinstate", WHY, in_error=True)
    assert await can_bid()
    again = await operator.refused("POST", f"{A}/reinstate", WHY, in_error=True)
    assert again["code"] == "not_suspended"

    await operator.post(f"{A}/suspend", WHY)
    assert not await can_bid()
    await operator.post(f"{A}/reinstate", WHY)
    assert await can_bid()


async def test_a_second_suspension_does_not_give_back_a_window_that_the_first_cost(market):
    trader = await market.join("A", cash=1000)
    await market.announce({"ON-NY": 10})
    await market.operator.post(f"{A}/suspend", WHY)
    await market.move_clock(IN_WINDOW)
    for action in ("reinstate", "suspend", "reinstate"):
        await market.operator.post(f"{A}/{action}", WHY)
    assert (await trader.try_bid("ON-NY", (1, 5))).is_client_error
