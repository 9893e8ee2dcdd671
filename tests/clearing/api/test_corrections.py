from tests.support.commands import trmarket
from tests.support.market import AFTER_CLOSE, AUCTION, IN_WINDOW, ROUND

URL = f"clearing/auctions/{AUCTION}"
REPORT = f"clearing/reports/pre-auction/{AUCTION}"
INVOICES = "settlement/participants/MAPLE/invoices"
WHY = {"reason": "Mistyped"}


async def test_a_reserve_of_500_is_corrected_to_5_and_participants_are_told(market):
    maple, operator = await market.join("MAPLE", cash=1000), market.operator
    await market.announce({"ON-NY": 100}, reserve_prices={"ON-NY": "500"})
    await market.move_clock("2025-08-12T08:56")
    body = {"reserve_prices": {"on-ny": "5.00"}, **WHY}
    assert (await operator.put(URL, body))["reserve_prices"] == {"ON-NY": "5.00"}
    assert "has these terms already" in (await operator.put(URL, body))["further_warnings"][0]
    (advisory,) = await market.public.items("clearing/advisories")
    assert "The reserve price of ON-NY is now $5.00." in advisory["message"]
    await market.move_clock(IN_WINDOW)
    assert (await maple.bid("ON-NY", (100, 5)))["exposure"] == "500.00"
    assert (await operator.refused("PUT", URL, body))["code"] == "window_opened"


async def test_a_cancelled_month_is_sold_again_and_invoiced(market):
    maple, operator = await market.join("MAPLE", letter=10_000), market.operator
    await market.announce({"ON-NY": 100}, opens=["2025-08-06"], reserve_prices={"ON-NY": "500"})
    await market.move_clock("2025-08-06T10:00")
    await maple.bid("ON-NY", (100, 900))
    await operator.post(f"{URL}/cancel", WHY)
    proposal = await operator.get("clearing/calendar/proposal", year=2025)
    assert AUCTION in [each["auction"] for each in proposal["auctions"]]

    (round_,) = (await market.announce({"ON-NY": 80}))["rounds"]
    assert round_["round"] == f"{AUCTION}-R2"
    await market.move_clock(IN_WINDOW)
    assert (await market.public.get(f"clearing/rounds/{ROUND}"))["state"] == "cancelled"
    reports = [await market.public.get(REPORT, version=number) for number in (1, 2)]
    assert [each["offers"][0]["mw"] for each in reports] == [100, 80]
    assert (await maple.try_bid("ON-NY", (80, 600))).status_code == 422
    await maple.bid("ON-NY", (80, 600), round_=round_["round"])
    await market.move_clock("2025-08-25T12:00")

    (invoice,) = await operator.items(INVOICES)
    assert (invoice["amount"], invoice["due_on"]) == ("48000.00", "2025-08-27")
    results = await market.public.get(f"clearing/reports/post-auction/{AUCTION}")
    assert (results["complete"], results["cancelled_rounds"]) == (True, [ROUND])
    audit = await trmarket("audit", database_url=market.settings.database_url)
    assert audit.code == 0, audit.out + audit.err


async def test_a_forfeit_share_amended_on_opening_day_does_not_reach_the_bidders(market):
    maple, operator = await market.join("MAPLE", letter=60_000), market.operator
    await market.announce({"ON-NY": 100})
    await market.move_clock(IN_WINDOW)
    await maple.bid("ON-NY", (100, 500))
    await market.move_clock("2025-08-12T16:00")
    amendment = {"effective_on": "2025-08-12", "changes": {"forfeit_share": 1}, **WHY}
    (warning,) = (await operator.post("clearing/rulebook/amendments", amendment))["warnings"]
    assert warning.startswith(f"Bidding in {AUCTION} has opened.")
    await market.move_clock(AFTER_CLOSE)
    await market.move_clock("2025-08-29T12:00")
    (invoice,) = await operator.items(INVOICES)
    await operator.post(f"{INVOICES}/{invoice['invoice']}/declare-default", WHY)
    await market.settle()
    (forfeit,) = await market.events("deposits", "DepositForfeited")
    assert (forfeit["data"]["from_letters"], forfeit["data"]["still_owed"]) == ("5000.00", "0.00")


async def test_a_doubtful_write_warns_and_a_repeated_one_says_why_it_changes_nothing(market):
    async def warnings(method, path, body):
        answer = await market.operator.ok(method, path, body)
        return " ".join(answer.get("further_warnings", answer["warnings"]))

    (warning,) = (await market.announce({"ON-MAN": 100}))["further_warnings"]
    assert warning.startswith("ON-MAN has no capability recorded")
    path, start = "clearing/paths/ON-NY", "2025-09-01T00:00"
    amendment = {"effective_on": "2025-08-01", "changes": {"max_bid_steps": 5}, **WHY}
    outage = {"kind": "outage", "atc_mw": 900, "start": start}
    move = {"closes_at": "2025-08-13T18:00", **WHY}
    for method, url, body, first in (
        ("PUT", f"{URL}/offers/MAN-ON", {"mw": 9, **WHY}, "MAN-ON has no capability"),
        ("PUT", path, {"summer_atc_mw": 900, "winter_atc_mw": 900}, ""),
        ("POST", f"{path}/reset-limit", {"month": "2025-09", "limit_mw": 50, **WHY}, ""),
        ("PUT", f"{path}/restrictions/X", outage, "X lowers no offer"),
        ("POST", "clearing/rulebook/amendments", amendment, ""),
        ("PUT", "clearing/holidays/2025-08-13", {"name": "Storm"}, f"The window of {ROUND}"),
        ("PUT", "clearing/zones/NY", {"location": "NY.X", "flow_name": "X"}, "Files that are"),
        ("POST", f"bids/rounds/{ROUND}/move", move, ""),
    ):
        said = await warnings(method, url, body)
        assert said.startswith(first) if first else not said
        assert " changed, because " in await warnings(method, url, body)
