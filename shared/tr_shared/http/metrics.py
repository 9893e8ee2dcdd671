"""Prometheus metrics. They count requests and events, and never show a bid's price or MW."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial

from prometheus_client import CollectorRegistry, Histogram, ProcessCollector, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from tr_shared.routes import Route
from tr_shared.status import Status

_BUCKETS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)


class Metrics:
    def __init__(self, service: str) -> None:
        self._registry = CollectorRegistry()
        ProcessCollector(registry=self._registry)
        requests = Histogram(
            "trmarket_request_seconds",
            "Time to answer a request.",
            ("service", "method", "route", "status"),
            buckets=_BUCKETS,
            registry=self._registry,
        )
        self._series = cache(partial(requests.labels, service))

    def observe(self, route: Route, status: int, seconds: float) -> None:
        self._series(route.method, route.path, status).observe(seconds)

    def text(self, status: Status, descriptions: Mapping[str, str]) -> bytes:
        return generate_latest(self._registry) + generate_latest(_Gauges(status, descriptions))


@dataclass
class _Gauges(Collector):
    status: Status
    descriptions: Mapping[str, str]

    def collect(self) -> Iterator[GaugeMetricFamily]:
        status = self.status
        late = (status.now - status.deadlines[0].at).total_seconds() if status.deadlines else 0
        yield self._gauge("log_position", "Events in the service's log.", status.position)
        yield self._gauge("writes_waiting", "Commands queued for a commit.", status.writes_waiting)
        yield self._gauge(
            "deadline_late_seconds", "Age of the oldest unfired deadline.", max(late, 0)
        )
        for name, value in status.gauges.items():
            yield self._gauge(name, self.descriptions[name], value)

        labels = ["service", "producer"]
        lag = GaugeMetricFamily("trmarket_consumer_lag", "Events not yet read.", labels=labels)
        halted = GaugeMetricFamily("trmarket_consumer_halted", "1 if halted.", labels=labels)
        cut_off = GaugeMetricFamily(
            "trmarket_consumer_cut_off", "1 if the producer's log is out of reach.", labels=labels
        )
        for consumer in status.consumers:
            values = [status.service, consumer.producer]
            lag.add_metric(values, consumer.lag or 0)
            halted.add_metric(values, consumer.halted is not None)
            cut_off.add_metric(values, consumer.lag is None)
        yield from (lag, halted, cut_off)

    def _gauge(self, name: str, description: str, value: float) -> GaugeMetricFamily:
        gauge = GaugeMetricFamily(f"trmarket_{name}", description, labels=["service"])
        gauge.add_metric([self.status.service], value)
        return gauge
