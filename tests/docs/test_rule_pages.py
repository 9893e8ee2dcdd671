"""The worked examples give the figures on the page, and each rule names its setting and source."""

import re

import pytest

from tests.docs.examples import DOCS, RULE_PAGES, follow
from tr_shared.rulebook import Rulebook

ON_A_SANDBOX = [page for page in RULE_PAGES if "Sandbox()" in page.read_text()]
ON_A_CALCULATOR = [page for page in RULE_PAGES if page not in ON_A_SANDBOX]


def rules():
    """The cells of each row of each table of rules."""
    for page in RULE_PAGES:
        pattern = r"^\| Rule \| Setting \| Source \|\n.*\n((?:\|.*\n)+)"
        for table in re.findall(pattern, page.read_text(), re.M):
            yield from (row.strip("| ").split(" | ") for row in table.splitlines())


@pytest.mark.parametrize("page", ON_A_CALCULATOR, ids=lambda page: page.stem)
async def test_the_examples_on_a_calculator(page, tmp_path):
    await follow(page, tmp_path)


@pytest.mark.parametrize("page", ON_A_SANDBOX, ids=lambda page: page.stem)
async def test_the_examples_on_a_sandbox(page, market, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(DOCS / "rules")
    await follow(page, tmp_path, url=market.host.url, key=market.operator.key)


def test_the_rules_name_every_setting_and_no_other():
    named = {name for _, setting, _ in rules() for name in re.findall(r"`(\w+)`", setting)}
    assert named == set(Rulebook.model_fields)


def test_every_rule_says_what_controls_it_and_whose_it_is():
    for rule, setting, source in rules():
        assert setting in ("Fixed", "Operator") or setting.startswith("`"), rule
        assert source in ("IESO", "Ours"), rule
