import json
import subprocess
import sys
from pathlib import Path

from tests.support.processes import environment


def test_a_month_with_every_kind_of_fault_loses_nothing_and_doubles_nothing():
    command = [
        "-m",
        "tests.simulation",
        "--seed",
        "1",
        "--faults",
        "5",
        "--seconds",
        "240",
        "--json",
    ]
    run = subprocess.run(
        [sys.executable, *command],
        cwd=Path(__file__).parents[2],
        env=environment(),
        capture_output=True,
        text=True,
    )

    assert run.returncode == 0, run.stderr
    report = json.loads(run.stdout)
    assert set(report["failures"].values()) == {0}
    assert all(report["faults"].values()), report
    assert all(report["writes"].values()), report
    for event in ("BidAccepted", "RoundCleared", "WindowMoved", "RoundCancelled", "DaySettled"):
        assert report["market"][event], report
