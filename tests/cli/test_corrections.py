"""The operator's commands for dry runs, warnings and corrections."""

from datetime import date
from decimal import Decimal

import pytest

from tests.support.commands import trmarket
from tests.support.market import AUCTION, IN_WINDOW
from trmarket._demo import prices

WHY = ("--reason", "Typed wrongly")


@pytest.fixture
def run(market):
    async def as_operator(*arguments, code=0):
        await market.settle()
        finished = await trmarket(*arguments, url=market.host.url, key=market.operator.key)
        assert finished.code == code, finished.err
        return finished

    return as_operator


async def won_100_mw(market):
    """A has a letter of credit, and an open invoice for $5,000."""
    trader = await market.join("A", letter=1000)
    await market.announce({"ON-NY": 100})
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-NY", (100, 50))
    await market.move_clock("2025-08-26T09:00")


async def test_dry_runs_say_what_would_be_recorded_and_leave_every_log_alone(market, run):
    await won_100_mw(market)
    before = dict(market.positions)
    for arguments, event in [
        (("deposit", "A", "5"), "DepositRecorded"),
        (("payment", "A", AUCTION, "5000"), "RightsIssued"),
        (("outage", "ON-NY", "--start", "2025-08-26T08:00"), "OutageRecorded"),
        (("announce", "ST_20251001", "--opens", "2025-09-10", "--offer", "ON-NY=1"), "Announced"),
        (("clock", "2025-12-01T09:00"), "Clock"),
        (("rename", "A", "Alder", *WHY), "ParticipantRenamed"),
        (("lower-step", "A", *WHY), "StandingChanged"),
    ]:
        printed = (await run(*arguments, "--dry-run")).out
        assert event in printed.partition("Dry run: nothing was recorded.")[2], arguments
        assert (await run(*arguments, "--dry-run", "--json")).json()["dry_run"] is True
    assert market.positions == before
    assert (await run("clock", "--json")).json()["now"].startswith("2025-08-26T09:00")


async def test_a_deposit_is_warned_about_listed_corrected_and_refunded(market, run):
    await market.join("A")
    wire = ("deposit", "A", "100", "--reference", "W-1", "--json")
    assert (await run(*wire)).err == ""
    twice = await run(*wire)
    assert twice.err == f"warning: {twice.json()['warnings'][0]}\n"
    await run("correct-deposit", "A", twice.json()["deposit_id"], "0", *WHY)

    expiring = ("--letter-from", "Bank", "--expires-on", "2026-01-01", "--return-after-payment")
    letter = (await run("deposit", "A", "70", *expiring, "--json")).json()["deposit_id"]
    assert "2026-01-01" in (await run("deposits", "A")).out
    assert "Give --expires-on" in (await run("deposit-terms", "A", letter, *WHY, code=2)).err
    await run("deposit-terms", "A", letter, "--expires-on", "none", *WHY)
    listed = (await run("deposits", "A", "--json")).json()["items"]
    assert [(d["left"], d["expires_on"], d["return_after_payment"]) for d in listed] == [
        ("100.00", None, False),
        ("0.00", None, False),
        ("70.00", None, True),
    ]

    await market.operator.post("deposits/participants/A/refunds", {"cash": "40"})
    [waiting] = (await run("refunds", "--json")).json()["items"]
    assert "OUT-1" in (await run("refund-sent", "A", waiting["refund_id"], "--reference=OUT-1")).out
    assert (await run("refunds")).out == "Refunds to send: none\n"
    await run("cancel-refund", "A", waiting["refund_id"], *WHY)
    assert "refused" in (await run("refunds", "A")).out
    assert (await run("account", "A", "--json")).json()["cash"] == "100.00"


async def test_a_payment_is_reversed_and_the_forfeit_that_follows_is_corrected(market, run):
    await won_100_mw(market)
    await run("payment", "A", AUCTION, "5000")
    reversal = await run("reverse-payment", "A", AUCTION, 1, *WHY)
    assert "frozen" in reversal.err
    [payment] = (await run("payments", "A", AUCTION, "--json")).json()["items"]
    assert (payment["number"], payment["reversed"]) == (1, True)

    await run("clock", "2025-08-29T09:00")
    invoice = f"settlement/participants/A/invoices/{AUCTION}"
    await market.operator.post(f"{invoice}/declare-default", {"reason": "Unpaid"})
    lowered = (await run("correct-forfeit", "A", AUCTION, "200", *WHY, "--json")).json()
    assert (lowered["letters"], lowered["multiplier"]) == ("800.00", 8)
    assert (await run("waive-step", "A", *WHY, "--json")).json()["multiplier"] == 10


async def test_a_price_file_is_tried_loaded_and_withdrawn(market, run, tmp_path):
    await won_100_mw(market)
    await run("payment", "A", AUCTION, "5000")
    await run("clock", "2025-09-02T09:00")
    right, wrong = tmp_path / "right.csv", tmp_path / "wrong.csv"
    for file, price in ((right, 5), (wrong, 50)):
        file.write_bytes(prices.one_hour(date(2025, 9, 1), "NY", 18, Decimal(price)))
    await run("load", "prices", right)

    [trial] = (await run("load", "prices", wrong, "--dry-run", "--json")).json()["files"]
    assert (trial["days"], trial["hours_overwritten"]) == (1, 1)
    assert trial["payout_changes"] == {"ON-NY": "4500.00"}
    assert "4500.00" in (await run("load", "prices", wrong, "--dry-run")).out
    assert len((await run("loads", "--json")).json()["items"]) == 1

    await run("load", "prices", wrong)
    latest = (await run("loads", "--json")).json()["items"][-1]
    assert "-4500.00" in (await run("withdraw-load", latest["load_id"], *WHY)).out
    assert "2025-09-01" in (await run("correct-day", "2025-09-01", "--price-cap", "2", *WHY)).out


async def test_several_files_load_once_under_one_idempotency_key(run, tmp_path):
    files = [tmp_path / "1.csv", tmp_path / "2.csv"]
    for day, file in enumerate(files, 1):
        file.write_bytes(prices.one_hour(date(2025, 7, day), "NY", 18, Decimal(5)))
    for _ in range(2):
        await run("load", "prices", *files, "--again", "--idempotency-key", "july")
    assert len((await run("loads", "--json")).json()["items"]) == 2


async def test_correcting_one_reserve_price_keeps_the_others(market, run):
    reserves = {"ON-NY": "500", "ON-MAN": "2", "ON-MIN": "3"}
    await market.announce(dict.fromkeys(reserves, 10), reserve_prices=reserves)
    changes = ("--reserve", "on-ny=5.00", "--reserve", "ON-MIN=none", "--no-coupling")
    found = (await run("correct-auction", AUCTION, *changes, *WHY, "--json")).json()
    assert (found["reserve_prices"], found["coupling"]) == (
        {"ON-NY": "5.00", "ON-MAN": "2.00"},
        False,
    )
    refused = await run("correct-auction", AUCTION, "--reserve", "ON-NY", *WHY, code=2)
    assert "ON-NY=5.00" in refused.err
