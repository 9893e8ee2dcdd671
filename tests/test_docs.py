"""The guides run as written. Their `sh` and `python` blocks make one script, and each line of a
`text` block must be in what it prints."""

import asyncio
import os
import re
import sys
from pathlib import Path

import pytest

from tests.support import processes
from tr_shared.settings import Settings
from trmarket._demo import prices

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


async def follow(guide, folder, **settings):
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs" / guide).read_text(), re.M | re.S)
    runnable = {"sh": "{}", "python": "python - <<'PYTHON'\n{}PYTHON\n"}
    script = "".join(runnable[kind].format(text) for kind, text in blocks if kind in runnable)
    path = {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    shell = await asyncio.create_subprocess_exec(
        *("bash", "-euo", "pipefail", "-c", script),
        cwd=folder,
        env=processes.environment(**settings) | path,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.STDOUT,
    )
    printed = (await shell.communicate())[0].decode()
    assert shell.returncode == 0, printed[-3000:]
    promised = [line for kind, text in blocks if kind == "text" for line in text.splitlines()]
    assert promised
    for line in promised:
        assert line in " ".join(printed.split()), printed


async def test_the_participants_guide(played, played_market, tmp_path):
    await follow("participants.md", tmp_path, url=played_market.host.url, key=played.keys["MAPLE"])


async def test_the_subscribers_guide(played, played_market, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    await follow(
        "subscribers.md", tmp_path, url=played_market.host.url, key=played.keys["subscriber"]
    )


async def test_the_operators_guide(market, tmp_path):
    (tmp_path / "prices.csv").write_bytes(prices.choose([], year=False).files[0].content)
    await follow("operators.md", tmp_path, url=market.host.url, key=market.operator.key)


async def test_the_recovery_guide(played_settings, tmp_path):
    await follow("recovery.md", tmp_path, database_url=played_settings.database_url)


def test_every_setting_is_documented():
    page = (ROOT / "docs" / "settings.md").read_text()
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_within_the_project_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [each for each in targets if not (page.parent / each).exists()] == []
