"""Each file gives its right result in the console, and its warnings are shown before Confirm."""

import pytest
import pytest_asyncio
from playwright.async_api import expect

from tests.console.tab import csv_file
from tests.files.cases import PATHS, PRICES, cases
from tests.files.test_uploads import standing
from tests.settlement.desk import REASON, load, payouts
from tests.support import databases
from tests.support.market import IN_WINDOW, hosted_market, sandbox_settings

__all__ = ["cases"]
pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest_asyncio.fixture(loop_scope="module")
async def maple(cluster, template):
    """A trader in a market of its own, whose window is open."""
    async with (
        databases.copy_of(cluster, template) as url,
        hosted_market(sandbox_settings(url, cluster.data_dir)) as market,
    ):
        trader = await market.join("MAPLE", cash=100_000)
        await market.announce(dict.fromkeys((*PATHS, "ON-NY"), 100))
        await market.move_clock(IN_WINDOW)
        yield trader


async def test_bids(visit, maple, cases):
    tab = await visit(maple.key, "participants/MAPLE/bids", at=maple.market)
    alert = tab.main.get_by_role("alert")
    for case in cases("bids"):
        await tab.page.get_by_label("Portfolio file").set_input_files(csv_file(*case[:2]))
        await tab.button("Submit file").click()
        if case.says:
            await expect(alert).to_contain_text(case.says)
            assert await standing(maple) == {}, case.name
        if case.result:
            if case.says:
                await tab.button("Confirm").click()
            await expect(alert).to_contain_text("recorded, with signed receipts")
            steps = await standing(maple)
            assert {path: sum(mw for mw, _ in steps[path]) for path in steps} == case.result
            for path in steps:
                await maple.delete(f"{maple.in_round()}/bids/{path}")


async def test_prices_outages_and_flows(visit, maple, cases):
    market = maple.market
    await maple.bid("ON-NY", (10, 1))
    await market.move_clock("2025-09-10T10:00")
    tab = await visit(market.operator.key, "market-data", at=market)
    for case in cases("prices", "outages", "flows"):
        if case.kind != "prices":
            await load(market, PRICES)
        await tab.fill_in(f"Load {case.kind}", {"File": csv_file(*case[:2])})
        await expect(tab.dialog).to_contain_text(case.says or "as soon as you confirm")
        if case.result is None:
            await expect(tab.button("Confirm")).to_have_count(0)
            await tab.page.keyboard.press("Escape")
            continue
        if case.kind == "flows":
            await expect(tab.rows("Dollars by path")).to_contain_text(["ON-NY$1,600.00"])
        await tab.confirm(f"{case.name} is loaded")
        if case.kind != "flows":
            assert await payouts(market) == {"MAPLE": case.result}, case.name
        for each in await market.operator.items("settlement/loads"):
            if not each["withdrawn"]:
                await market.operator.post(f"settlement/loads/{each['load_id']}/withdraw", REASON)


async def test_a_template_is_downloaded_and_uploaded_again(visit, maple):
    await maple.bid("ON-NY", (10, "7.25"))
    tab = await visit(maple.key, "participants/MAPLE/bids", at=maple.market)
    async with tab.page.expect_download() as saving:
        await tab.button("Template (XLSX)").click()
    await maple.delete(f"{maple.in_round()}/bids/ON-NY")
    await tab.page.get_by_label("Portfolio file").set_input_files(await (await saving.value).path())
    await tab.button("Submit file").click()
    await tab.button("Confirm").click()
    await expect(tab.rows("Standing bids")).to_contain_text(["10 MW at $7.25"])
    await expect(tab.main.get_by_role("alert")).to_contain_text("1 bid recorded")
    assert await standing(maple) == {"ON-NY": [(10, "7.25")]}
