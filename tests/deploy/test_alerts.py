"""The alert rules, against the metrics that are really served and against the runbook."""

import re

import yaml
from prometheus_client import generate_latest

from haulage_contracts.api.status import InputStatus, PartitionStatus, ServiceStatus
from haulage_runtime.http.metrics import Figures
from tests.e2e.compose_file import SERVED, TOP

[GROUP] = yaml.safe_load((TOP / "deploy/alerts.yml").read_text())["groups"]
# Labels, ranges, and the lists of labels that follow a keyword.
NOT_METRICS = r"\{.*?\}|\[.*?\]|\b(by|ignoring) \(.*?\)|\band\b|\w+\(|\bsum\b"


def test_alerts_name_only_metrics_that_exist():
    served = re.findall(r"# TYPE (\w+)", generate_latest(Figures().registry).decode())
    for rule in GROUP["rules"]:
        named = set(re.findall(r"\b[a-z]\w+", re.sub(NOT_METRICS, " ", rule["expr"])))
        assert named
        assert named <= {*served, "up"}, rule["alert"]


def test_the_runbook_covers_every_alert():
    runbook = (TOP / "docs/runbook.md").read_text(encoding="utf-8")
    assert re.findall(r"(?m)^\| `(Haulage\w+)`", runbook) == [r["alert"] for r in GROUP["rules"]]


def test_every_service_is_scraped():
    [job] = yaml.safe_load((TOP / "deploy/prometheus.yml").read_text())["scrape_configs"]
    assert job["static_configs"] == [{"targets": list(SERVED)}]


def test_a_partition_that_is_being_rebuilt_is_left_out():
    inputs = [InputStatus(topic="in", position=5, end=12)]
    alike = {"topic": "out", "sequence": 40, "position": 9, "end": 9, "inputs": inputs}
    partitions = [PartitionStatus(partition=n, whole=n == 0, busy=True, **alike) for n in (0, 1)]
    figures = Figures()

    figures.add_status(ServiceStatus(service="s", problems=["rebuilding"], partitions=partitions))

    lines = generate_latest(figures.registry).decode().splitlines()
    assert [line for line in lines if line.startswith("haulage")] == [
        'haulage_ready{service="s"} 0.0',
        'haulage_lag{input="in",partition="0",service="s",topic="out"} 7.0',
        'haulage_events_total{partition="0",service="s",topic="out"} 40.0',
        'haulage_busy{partition="0",service="s",topic="out"} 1.0',
    ]
