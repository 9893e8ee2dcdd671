"""The metrics that the dashboard and the alert rules ask for."""

import json
import re

import yaml

from tests.deploy.programs import ROOT

FOLDER = ROOT / "deploy/monitoring"
_NOT_A_METRIC = re.compile(r"\{.*?\}|\[.*?\]|\bby \(.*?\)|\w+(?=\()")


def dashboard_queries():
    panels = json.loads((FOLDER / "dashboard.json").read_text())["panels"]
    return [target["expr"] for panel in panels for target in panel["targets"]]


def alert_rules():
    groups = yaml.safe_load((FOLDER / "alerts.yml").read_text())["groups"]
    return [rule for group in groups for rule in group["rules"]]


def metrics_in(queries):
    """Without `up`, which Prometheus adds itself."""
    words = re.findall(r"[a-z_]+", _NOT_A_METRIC.sub(" ", " ".join(queries)))
    return set(words) - {"sum", "min", "max", "count", "up"}
