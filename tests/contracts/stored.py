"""The committed snapshots and logs."""

import json
from pathlib import Path

import yaml

SNAPSHOTS = Path(__file__).with_name("snapshots")
LOGS = Path(__file__).with_name("logs")
_HEADING = (
    "# Written by `python -m tests.contracts`. tests/contracts/surface.py has the notation.\n"
)


def snapshots():
    files = sorted(SNAPSHOTS.glob("*.yaml"))
    return {file.stem: yaml.load(file.read_text("utf-8"), yaml.CSafeLoader) for file in files}


def save_snapshots(surfaces):
    SNAPSHOTS.mkdir(exist_ok=True)
    for file in SNAPSHOTS.glob("*.yaml"):
        file.unlink()
    for name, surface in surfaces.items():
        text = yaml.safe_dump(surface, width=1000)
        (SNAPSHOTS / f"{name}.yaml").write_text(_HEADING + text, "utf-8")


def logs():
    return sorted(manifest.parent for manifest in LOGS.glob("*/manifest.json"))


def rows(log):
    files = sorted(log.glob("*.jsonl"))
    return [json.loads(line) for file in files for line in file.read_bytes().splitlines()]


def next_log():
    return LOGS / f"{max((int(log.name) for log in logs()), default=0) + 1:03}"
