"""The commands that call a running market. The guides' examples cover their everyday use."""

from tests.support.commands import trmarket
from tests.support.market import IN_WINDOW, ROUND


async def test_a_refusal_exits_2_with_its_cause_and_nothing_on_standard_output(market, tmp_path):
    trader = await market.join("A", cash=900)
    await market.announce({"ON-NY": 100})
    await market.move_clock(IN_WINDOW)
    bids = tmp_path / "bids.csv"
    bids.write_text("path,price,mw\nON-NY,100,100\nON-XX,1,1\n")
    operator = market.operator.key
    for key, arguments, cause in [
        (trader.key, ("bids", "submit", ROUND, bids), "bids.csv, row 3, column path"),
        (trader.key, ("bids", "submit", ROUND, bids, "--dry-run"), "headroom -1000.00"),
        (trader.key, ("bids", "submit", ROUND, tmp_path / "none.csv"), "none.csv"),
        (trader.key, ("deposit", "A", "5"), "needs the role operator"),
        ("trk_wrong", ("limit",), "unknown or has been revoked"),
        ("", ("limit",), "Set TRMARKET_KEY"),
        (operator, ("results", ROUND), "give --participant"),
        (operator, ("deposit", "A", "5.001"), "finer than a cent"),
        (
            operator,
            ("announce", "ST_20251001", "--opens", "2025-09-10", "--offer", "ON-NY"),
            "ON-NY=100",
        ),
        (operator, ("load", "prices", bids), "bids.csv"),
    ]:
        finished = await trmarket(*arguments, "--json", url=market.host.url, key=key)
        assert (finished.code, finished.out) == (2, ""), arguments
        assert cause in finished.err


async def test_a_command_run_twice_under_one_idempotency_key_has_one_effect(market):
    trader = await market.join("A")
    for _ in range(2):
        where = {"url": market.host.url, "key": market.operator.key}
        assert (
            await trmarket("deposit", "A", "5", "--idempotency-key", "wire-1", **where)
        ).code == 0
    assert (await trader.account())["cash"] == "5.00"
