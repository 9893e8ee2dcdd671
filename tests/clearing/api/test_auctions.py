from tests.support.market import AFTER_CLOSE, AUCTION, IN_WINDOW, ROUND


async def test_an_auction_clears_and_completes_as_its_window_closes(market):
    maple = await market.join("MAPLE", cash=10_000)
    await market.announce({"ON-NY": 100})
    await market.move_clock(IN_WINDOW)
    await maple.bid("ON-NY", (60, 10))
    await market.move_clock(AFTER_CLOSE)
    auction = await market.public.get(f"clearing/auctions/{AUCTION}")
    assert (auction["state"], auction["rounds"][0]["round"]) == ("complete", ROUND)
    assert (auction["invoice_on"], auction["payment_due"]) == ("2025-08-25", "2025-08-27")
