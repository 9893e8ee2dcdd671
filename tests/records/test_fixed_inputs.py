"""A decision rests on the log and on our own code, never on what happens to be installed."""

import hashlib
import json
import os
import subprocess
import sys
from datetime import UTC, datetime

import grimp

from tests.contracts import stored
from tests.support.processes import TRMARKET, environment
from tr_shared.default_holidays import default_holidays
from tr_shared.events.base import SERVICES
from tr_shared.events.record import chain_hash
from tr_shared.rulebook import Rulebook

LIBRARIES_THAT_RULES_MAY_USE = {
    "pydantic": "It reads and writes values, and decides nothing.",
    "cryptography": "Ed25519 is a fixed standard.",
    "ortools": "Its answer is made exact, and the audit checks the result with no solver.",
}
CHANGING_PARTS_OF_PYTHON = {"locale", "os", "random", "secrets", "time", "uuid", "zoneinfo"}


def test_the_rules_use_no_library_whose_answers_could_change():
    packages = ["tr_shared", *(f"tr_{name}" for name in SERVICES)]
    graph = grimp.build_graph(*packages, include_external_packages=True, cache_dir=None)
    reached = {
        module.partition(".")[0]
        for name in SERVICES
        for module in graph.find_upstream_modules(f"tr_{name}.domain", as_package=True)
    }
    assert reached - {*packages, *sys.stdlib_module_names} == set(LIBRARIES_THAT_RULES_MAY_USE)
    assert reached.isdisjoint(CHANGING_PARTS_OF_PYTHON)


def test_the_default_holidays_are_those_of_the_first_release():
    """The digest is of release 0.1.0's list, which came from the holidays package, 0.111."""
    days = (each for year in range(1999, 2101) for each in default_holidays(year).items())
    text = "\n".join(f"{day} {name}" for day, name in days)
    assert hashlib.sha256(text.encode()).hexdigest() == (
        "e7ab8b0b3c53189dd6d93ed63720fc7b214259897755131e0d28c1c325e65bcf"
    )


def test_a_setting_keeps_its_default_since_older_markets_did_not_record_it():
    today = Rulebook().model_dump(mode="json")
    for log in stored.logs():
        [opened] = [row for row in stored.rows(log) if row["type"] == "MarketOpened"]
        assert json.loads(opened["data"])["rulebook"].items() <= today.items()


def test_the_chain_hash_is_over_exactly_these_bytes():
    for microsecond, fraction in ((0, ""), (120, ".000120")):
        time = datetime(2025, 7, 2, 13, 0, 0, microsecond, UTC)
        fields = (1, "i", "s", 1, "T", 1, time, "a", 'c"\\/', "", "", "", "{}", "salt", "{é}")
        envelope = (
            f'[1,"i","s",1,"T",1,"2025-07-02T13:00:00{fraction}+00:00",'
            r'"a","c\"\\/","","","","{}","salt"]'
        )
        assert chain_hash("00", fields) == hashlib.sha256(f"00{envelope}{{é}}".encode()).hexdigest()


def test_the_verdict_is_the_same_with_other_holidays_time_zone_and_order_of_sets(tmp_path):
    (tmp_path / "holidays.py").write_text("def country_holidays(*_, **__): return {}")
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    elsewhere = {"PYTHONPATH": path, "TZ": "Pacific/Kiritimati", "PYTHONHASHSEED": "7"}
    audit = subprocess.run(
        [*TRMARKET, "audit", "--export", stored.LOGS / "001", "--json"],
        env=environment() | elsewhere,
        capture_output=True,
    )
    assert json.loads(audit.stdout)["findings"] == []
