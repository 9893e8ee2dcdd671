import asyncio

from tests.support import databases
from tests.support.commands import trmarket
from tests.support.market import AFTER_CLOSE, IN_WINDOW, Caller, hosted_market, sandbox_settings
from tr_shared.events.base import SERVICES
from trmarket._host import postgres


async def test_a_backup_under_load_restores_into_a_new_cluster_and_carries_on(
    cluster, template, data_dir, tmp_path
):
    urls = {
        f"{name}_database_url": cluster.url(await databases.create_database(cluster, template))
        for name in SERVICES
    }
    async with hosted_market(sandbox_settings(None, tmp_path, **urls)) as market:
        traders = [await market.join(name, cash=10_000) for name in "AB"]
        await market.announce({"ON-NY": 100})
        await market.move_clock(IN_WINDOW)
        once = {"headers": {"Idempotency-Key": "before-the-backup"}}
        first = await traders[0].bid("ON-NY", (10, 5), **once)
        backing_up = asyncio.create_task(trmarket("backup", tmp_path / "backup", "--json", **urls))

        async def load(act):
            while not backing_up.done():
                await act()

        await asyncio.gather(
            load(lambda: traders[1].bid("ON-NY", (20, 7))), load(lambda: market.deposit("B", 1))
        )
        backed_up = (await backing_up).json()["events"]
        assert backed_up["bids"] < market.positions["bids"]

    assert (await trmarket("restore", tmp_path / "backup", "--data-dir", data_dir)).code == 0
    with postgres.running(data_dir) as restored:
        assert (await trmarket("audit", "--json", "--data-dir", data_dir)).json()[
            "events"
        ] == backed_up
        settings = sandbox_settings(restored.url(), tmp_path)
        async with hosted_market(settings, market.operator.key) as market:
            trader = Caller(market, traders[0].key, "A")
            assert await trader.bid("ON-NY", (10, 5), **once) == first
            await trader.bid("ON-NY", (100, 9))
            await market.move_clock(AFTER_CLOSE)
            assert (await trader.account())["cash"] == "9100.00"
        assert (await trmarket("audit", "--data-dir", data_dir)).code == 0


async def test_restore_refuses_a_damaged_backup_and_a_database_in_use(
    played_settings, database_url, tmp_path
):
    in_use, folder = played_settings.database_url, tmp_path / "backup"
    await trmarket("backup", folder, database_url=in_use)
    refused = await trmarket("restore", folder, database_url=in_use)
    assert (refused.code, "already has" in refused.err) == (2, True)

    damaged = folder / "settlement.events.csv.gz"
    damaged.write_bytes(damaged.read_bytes()[:-9])
    refused = await trmarket("restore", folder, database_url=database_url)
    assert (refused.code, f"{damaged} is missing or damaged" in refused.err) == (2, True)
    assert await databases.sql(database_url, "TABLE clearing.events") == []
