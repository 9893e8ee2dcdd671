"""The demo's month, played once for each test process. Tests get copies of its database."""

from dataclasses import dataclass

from tests.support import databases
from tests.support.market import hosted_market, sandbox_settings
from trmarket._demo import play, prices
from trmarket.client import AsyncClient


@dataclass(frozen=True)
class Played:
    database: str
    keys: dict
    """By firm, or by role for the operator, auditor and subscriber."""
    outcome: object
    story: list
    """The lines that the demo prints as it plays."""


async def play_month(cluster, template):
    name = await databases.create_database(cluster, template)
    generated = prices.choose([], year=False)
    start = play.clock_start(generated)
    settings = sandbox_settings(cluster.url(name), cluster.data_dir, clock_start=start)
    story = []

    def tell(moment, text):
        story.append(f"{moment:%Y-%m-%d %H:%M}  {text}")

    async with (
        hosted_market(settings) as market,
        AsyncClient(market.host.url, market.operator.key) as operator,
    ):
        stage, outcome = await play.play(operator, generated, tell)
        await play.open_a_window(stage)
    return Played(name, stage.keys | {"operator": market.operator.key}, outcome, story)
