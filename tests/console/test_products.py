"""Peak products, resale and shared limits, from the announcement to the invoice."""

import pytest
from playwright.async_api import expect

from tests.products import scenes
from tests.support import databases
from tests.support.market import hosted_market, sandbox_settings

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def enter_bid(tab, product, side, price, mw):
    await tab.main.get_by_label("Path", exact=True).select_option(product)
    await tab.main.get_by_label("Side").select_option(side)
    await tab.main.get_by_label("Price of step 1").fill(price)
    await tab.main.get_by_label("MW of step 1").fill(mw)
    await tab.button("Submit bid").click()
    await expect(tab.rows("Standing bids")).to_contain_text([side.title()])


async def test_a_holder_resells_to_a_buyer_of_peak_hours(visit, cluster, template):
    async with (
        databases.copy_of(cluster, template) as url,
        hosted_market(sandbox_settings(url, cluster.data_dir)) as market,
    ):
        [holder] = await scenes.holders(market, H=50)
        buyer = await market.join("A", cash=60_000)
        operator = await visit(market.operator.key, "auctions", at=market)
        limit = {"Name": "East", "MW": "30", "Shares": "on-ny 0.5\nON-MICH 1"}
        await operator.act("Define a shared limit", limit)
        await expect(operator.rows("Shared limits")).to_contain_text("ON-MICH 1, ON-NY 0.5")
        announcement = {
            "First day of delivery": "2025-11-01",
            "Window opens on": "2025-10-07",
            "Paths": "ON-NY 100",
            "Products": "all on-peak off-peak",
            "Let holders offer their rights": True,
        }
        await operator.fill_in("Announce an auction", announcement)
        await expect(operator.dialog).to_contain_text("Holders can offer their rights")
        await operator.confirm("is announced")
        await market.move_clock(scenes.IN_WINDOW)

        selling = await visit(holder.key, "participants/H/bids", at=market)
        await expect(selling.main.get_by_label("Path", exact=True)).to_contain_text(
            "can sell 50 MW"
        )
        await enter_bid(selling, "ON-NY", "sell", "300", "30")
        buying = await visit(buyer.key, "participants/A/bids", at=market)
        await enter_bid(buying, "ON-NY.on-peak", "buy", "400", "25")
        await market.move_clock(scenes.AFTER_CLOSE)
        await market.move_clock(scenes.INVOICED)

        # East has 5 MW free, which is 10 MW of ON-NY, so the holder supplies the other 15 MW.
        await selling.open(f"participants/H/results/{scenes.ROUND}")
        await expect(selling.figure("Proceeds of sales")).to_have_text("$4,500.00")
        await expect(selling.rows("Steps to sell ON-NY")).to_contain_text("Sold 15 of 30 MW")
        await expect(selling.rows("Limits that set the price of ON-NY")).to_contain_text("$600.00")
        await selling.open("participants/H/holdings")
        await expect(selling.rows("Resold")).to_contain_text("November 202515")
        for page, shown in (
            (f"statements/{scenes.NOVEMBER}-final", "$4,500.00"),
            (f"invoices/{scenes.NOVEMBER}", "Payable by the operator"),
        ):
            await selling.open(f"participants/H/{page}")
            await expect(selling.main).to_contain_text(shown)
        await operator.open(f"auctions/{scenes.NOVEMBER}")
        await expect(operator.rows(f"Shared limits of {scenes.ROUND}")).to_have_count(2)
        await expect(operator.main).to_contain_text("Resold by holders")
        await operator.open("auctions")
        await operator.act("Withdraw the limit East")
        await expect(operator.main).to_contain_text("No limit is shared")
        for tab in (operator, selling, buying):
            await tab.page.goto("about:blank")
