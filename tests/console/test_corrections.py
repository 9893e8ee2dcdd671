"""Seeing a mistake at the review, and putting one right afterwards."""

import pytest
from playwright.async_api import expect

from tests.console.story import STATEMENT, prices_csv
from tests.console.tab import csv_file
from tests.support.market import AUCTION, Caller

pytestmark = pytest.mark.asyncio(loop_scope="module")

MINUS = "\N{MINUS SIGN}"


async def test_a_refusal_is_shown_at_the_review_and_there_is_nothing_to_confirm(visit, market):
    tab = await visit("operator", "participants/BIRCH/deposit")
    await tab.fill_in("Request a refund", {"Cash": "500"})
    await expect(tab.dialog.get_by_role("alert")).to_contain_text("$0.00 in cash, not $500.00")
    await expect(tab.button("Confirm")).to_have_count(0)
    [write] = [each.url for each in tab.requests if each.method == "POST"]
    assert write.endswith("/BIRCH/refunds?dry_run=true")


async def test_a_warning_is_shown_at_the_review_and_again_after_the_write(visit, market):
    await market.join("ELM")
    await market.join("FIR")
    await market.deposit("ELM", 700, reference="WIRE-7", received_on="2025-09-02")
    tab = await visit("operator", "participants/FIR/deposit")
    again = {"Amount": "700", "Reference": "WIRE-7", "Received on": "2025-09-02"}
    await tab.fill_in("Record a deposit", again)
    await expect(tab.warnings).to_contain_text("ELM")
    await expect(tab.changes).to_contain_text("FIR · $700.00 in cash")
    await expect(tab.changes).to_contain_text("A limit of $7,000.00")
    assert await market.operator.items("deposits/participants/FIR/deposits") == []

    await tab.button("Confirm").click()
    await expect(tab.dialog).to_contain_text("$700.00 is recorded for FIR")
    await expect(tab.warnings).to_contain_text("WIRE-7")


async def test_a_write_that_changes_nothing_claims_no_success(visit):
    tab = await visit("operator", "participants/CEDAR/deposit")
    await tab.fill_in("Correct deposit", {"Reason": "No change"})
    await expect(tab.changes).to_have_text("What would changeNothing.")
    await tab.button("Confirm").click()
    await expect(tab.changes).to_have_count(0)
    await expect(tab.warnings).to_contain_text("Nothing changed")
    await expect(tab.dialog).not_to_contain_text("is now for")


async def test_a_corrected_deposit_reopens_the_invoice_that_it_had_paid(own_market, visit):
    tab = await visit("operator", "participants/MAPLE/deposit", at=own_market)
    await tab.fill_in("Correct deposit", {"True amount": "1,000", "Reason": "One zero too many"})
    await expect(tab.changes).to_contain_text("$1,000.00, not $10,000.00")
    await expect(tab.warnings).to_contain_text("$1,400.00 more")  # 60 MW x $40, less $1,000
    await tab.confirm("is now for $1,000.00")
    await expect(tab.rows("Deposits")).to_contain_text(
        "$10,000.00To $1,000.00 on 15 Sep 2025One zero too many$0.00"
    )

    await own_market.settle()
    await tab.open(f"participants/MAPLE/invoices/{AUCTION}")
    await expect(tab.figure("Still owed")).to_have_text("$1,400.00")
    await tab.open("participants/MAPLE/holdings")
    await expect(tab.rows("Holdings")).to_contain_text("Frozen")
    await tab.open("events?participant=MAPLE")
    await expect(tab.rows("Events").filter(has_text="Account restated")).to_contain_text(
        f"$0.00 left on deposit, $1,400.00 less cash applied to {AUCTION}"
    )


async def test_a_reversed_payment_is_owed_again_and_freezes_the_rights(own_market, visit):
    invoice = f"participants/BIRCH/invoices/{AUCTION}"
    tab = await visit("operator", invoice, at=own_market)
    await tab.fill_in("Reverse payment 1", {"Reason": "The wire bounced"})
    # Two business days from Monday 15 September.
    await expect(tab.changes).to_contain_text("$1,600.00, is owed again by 17 Sep 2025")
    await expect(tab.changes).to_contain_text("ON-MICH frozen")
    await tab.confirm("The payment is reversed")
    await expect(tab.figure("Still owed")).to_have_text("$1,600.00")
    await expect(tab.rows("Payments")).to_contain_text("Reversed")
    await expect(tab.button("Reverse payment")).to_have_count(0)

    await tab.open(f"participants/BIRCH/statements/{AUCTION}-adjustment-1")
    await expect(tab.main).to_contain_text("was reversed: The wire bounced")

    holder = await visit("BIRCH", "participants/BIRCH/holdings", at=own_market)
    await expect(holder.rows("Holdings")).to_contain_text("Frozen")
    await expect(holder.button("Assign")).to_have_count(0)


async def test_a_price_file_shows_its_dollars_and_can_be_withdrawn(own_market, visit):
    payouts = "participants/MAPLE/payouts?path=ON-MICH&start=2025-09-01&end=2025-09-01"
    wrong = csv_file("wrong.csv", prices_csv("2025-09-01", "25"))
    tab = await visit("operator", "market-data", at=own_market)
    await tab.fill_in("Load prices", {"File": wrong})
    await expect(tab.dialog).to_contain_text("1 day, 1 Sep 2025")
    await expect(tab.dialog).to_contain_text("Hours overwritten24")
    # 21 hours x ($25 - $2.50) x 100 MW
    await expect(tab.rows("Dollars by path")).to_contain_text(["ON-MICH$47,250.00"])
    await tab.confirm("wrong.csv is loaded")
    await tab.open(payouts)
    await expect(tab.figure("Payouts")).to_have_text("$31,500.00")  # 21 x $25 x 60 MW

    await tab.open("market-data")
    await tab.fill_in("Withdraw the file wrong.csv", {"Reason": "A slipped decimal point"})
    await expect(tab.rows("Dollars by path")).to_have_text([f"ON-MICH{MINUS}$47,250.00"])
    await tab.confirm("wrong.csv is withdrawn")
    await expect(tab.rows("Files loaded").filter(has_text="wrong.csv")).to_contain_text("Withdrawn")
    await tab.open(payouts)
    await expect(tab.figure("Payouts")).to_have_text("$3,150.00")


async def test_a_letter_has_terms_and_its_refund_waits_to_be_sent(visit, market):
    await market.join("OAK")
    tab = await visit("operator", "participants/OAK/deposit")
    letter = {"Kind": "letter", "Amount": "900", "Bank": "Harbour", "Received on": "2025-09-02"}
    terms = {"Letter expires on": "2026-03-31", "Return the letter": True}
    await tab.act("Record a deposit", letter | terms)
    await expect(tab.rows("Deposits")).to_contain_text("31 Mar 2026Goes back after payment")
    no_terms = {"Letter expires on": "", "Return the letter": False, "Reason": "Renewed"}
    await tab.act("Change terms", no_terms)
    await expect(tab.rows("Deposits")).to_contain_text("Letter of credit—Harbour")

    [deposit] = await market.operator.items("deposits/participants/OAK/deposits")
    refunds, waiting = "deposits/participants/OAK/refunds", tab.rows("Refunds to send")
    for action, fields in (("Cancel refund", {"Reason": "Kept"}), ("Record as sent", {"Ref": "R"})):
        await market.operator.post(refunds, {"letter": deposit["deposit_id"]})
        await market.settle()
        await tab.open("participants")
        await expect(waiting).to_contain_text("$900.00")
        await tab.act(action, fields)
        await expect(waiting).to_have_count(0)
    await tab.open("participants/OAK/deposit")
    await expect(tab.rows("Refunds")).to_contain_text(["Sent on 15 Sep 2025", "Kept"])


async def test_a_name_and_a_suspension_are_put_right(visit, market):
    await market.join("ASH")
    before = await market.operator.get("deposits/participants/ASH")
    await market.operator.post("deposits/participants/ASH/suspend", {"reason": "Wrong firm"})
    tab = await visit("operator", "participants")
    await tab.act("Rename ASH", {"Legal name": "Ash Energy", "Reason": "Misspelt"})
    await tab.act("Reinstate ASH", {"Reason": "Our mistake", "was a mistake": True})
    await expect(tab.rows("Participants").filter(has_text="Ash Energy")).to_contain_text("Active")
    after = await market.operator.get("deposits/participants/ASH")
    assert after["authorised_at"] <= before["authorised_at"]


async def test_a_forfeit_its_payment_and_the_multiplier_are_corrected(own_market, visit):
    """December's auction takes all of PINE's cash, so its forfeit on the year's auction is owed."""
    pine = await own_market.join("PINE", cash=1000)
    await own_market.announce({"ON-PQAT": 100}, "LT_20260101", ["2025-11-06", "2025-11-20"])
    await own_market.announce({"ON-PQAT": 100}, "ST_20251201", ["2025-11-12"])
    await own_market.move_clock("2025-11-06T10:00")
    await pine.bid("ON-PQAT", (10, 500), round_="LT_20260101-R1")
    await own_market.move_clock("2025-11-12T10:00")
    await pine.bid("ON-PQAT", (10, 100), round_="ST_20251201-R1")
    await own_market.move_clock("2025-12-15T10:00")
    default = "settlement/participants/PINE/invoices/LT_20260101/declare-default"
    await own_market.operator.post(default, {"reason": "Unpaid"})
    await own_market.settle()

    tab = await visit("operator", "participants/PINE/deposit", at=own_market)
    await expect(tab.main).to_contain_text("A forfeit of $500.00 is owed")  # 10% of $5,000
    await tab.fill_in("Record a payment of the debt", {"Amount": "400"})
    await tab.confirm("PINE owes $100.00")
    await tab.fill_in("Reverse forfeit payment 1", {"Reason": "It bounced"})
    await tab.confirm("reversed, and PINE owes $500.00")
    await expect(tab.rows("Forfeit payments")).to_contain_text("$400.00Reversed")
    await tab.fill_in("Correct forfeit", {"True forfeit": "200", "Reason": "Appeal"})
    await expect(tab.changes).to_contain_text("$300.00 less owed in forfeits")
    await tab.confirm("is corrected")
    await expect(tab.main).to_contain_text("A forfeit of $200.00 is owed")
    await tab.act("Waive a step", {"Reason": "Its first default"})
    await expect(tab.main).to_contain_text("Multiplier 10")
    await tab.act("Lower a step", {"Reason": "Not its first"})
    await expect(tab.main).to_contain_text("Multiplier 8")


async def test_cash_that_was_refunded_but_never_deposited_is_a_debt(own_market, visit):
    operator = own_market.operator
    await own_market.join("YEW")
    deposit = await own_market.deposit("YEW", 1000)
    await operator.post("deposits/participants/YEW/refunds", {"cash": "1000"})
    await own_market.settle()
    correct = f"deposits/participants/YEW/deposits/{deposit['deposit_id']}/correct"
    await operator.post(correct, {"amount": "100", "reason": "One zero too many"})
    tab = await visit("operator", "participants", at=own_market)
    await expect(tab.rows("Participants").filter(has_text="YEW")).to_contain_text("Owes $900.00")
    await expect(tab.rows("Refunds to send")).to_contain_text("Owes $900.00")
    await tab.open("participants/YEW/deposit")
    await expect(tab.main).to_contain_text("$900.00 was refunded but never deposited")
    await tab.fill_in("Record a payment of the debt", {"Amount": "400"})
    await tab.confirm("YEW owes $500.00")
    await expect(tab.main).to_contain_text("$500.00 was refunded but never deposited")


async def test_terms_of_an_auction_and_of_a_day_and_a_ruling_are_corrected(
    own_market, visit, story
):
    await own_market.announce({"ON-NY": 30}, "ST_20251201", ["2025-11-04"], coupling=False)
    tab = await visit("operator", "auctions/ST_20251201", at=own_market)
    await tab.fill_in("Correct terms", {"Reserve price of ON-NY": "5", "Reason": "Left out"})
    await expect(tab.changes).to_contain_text("ON-NY reserve $5.00")
    await tab.confirm("terms of ST_20251201 are corrected")
    await expect(tab.rows("Offers")).to_contain_text("$5.00")

    other = prices_csv("2025-09-01", "3.50").replace(b"MI.LUDINGTON_MISI", b"MI.OTHER_MISI")
    await own_market.operator.post("settlement/prices", content=other)
    await tab.open("market-data")
    terms = {"Day": "2025-09-01", "Zone": "MICH", "True pricing location": "MI.OTHER_MISI"}
    await tab.fill_in("Correct a day's terms", terms | {"Reason": "Wrong location"})
    # 21 hours x ($3.50 - $2.50) x 100 MW
    await expect(tab.rows("Dollars by path")).to_have_text(["ON-MICH$2,100.00"])
    await tab.confirm("terms of 1 day are corrected")

    notices = "settlement/participants/MAPLE/disagreements"
    maple = Caller(own_market, story.keys["MAPLE"])
    await maple.post(notices, {"statement": STATEMENT, "reason": "No outage"})
    await tab.open("settlement")
    await tab.act("Resolve", {"Outcome": "upheld", "Resolution": "Agreed", "Adjustment": "450"})
    await tab.fill_in("Withdraw ruling", {"Reason": "The outage did happen"})
    await expect(tab.changes).to_contain_text("$450.00 is taken back")
    await tab.confirm("The ruling is withdrawn")
    await expect(tab.rows("Disagreements")).to_contain_text("Open")
