"""What `/metrics` answers.

Series named `dueshop_http_*` are one gateway's own: add gateways up with `sum`. They are kept outside the
store, so that errors are counted while it is down. Every other series describes the whole service and
reads the same at each gateway: take `max without (instance)`.
"""

import os
from collections.abc import Iterator, Mapping
from itertools import accumulate

import prometheus_client as prometheus
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from dueshop_store import metrics
from dueshop_store.errors import StoreUnavailable
from dueshop_store.readings import Readings, take_readings
from dueshop_store.store import Store

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_VERBS = frozenset({"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"})

prometheus.disable_created_metrics()  # type: ignore[no-untyped-call]
_this_process = prometheus.CollectorRegistry()
_requests = prometheus.Counter(
    "dueshop_http_requests_total", "Requests answered.", ("method", "route", "status"), registry=_this_process
)
_request_duration = prometheus.Histogram(
    "dueshop_http_request_duration_seconds",
    "Time to answer a request, a held wait included.",
    ("route",),
    buckets=(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30),
    registry=_this_process,
)


def count_request(method: str, route: str, status: int, seconds: float) -> None:
    """`route` must be a pattern, such as `/v1/runs/{id}`, and never a path that a client chose."""
    _requests.labels(method if method in _VERBS else "other", route, str(status)).inc()
    _request_duration.labels(route).observe(seconds)


def expose(store: Store) -> bytes:
    """Every metric, in Prometheus's text format. With the store down it says so, and does not raise."""
    registry = prometheus.CollectorRegistry()
    registry.register(_Service(store))
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    else:
        registry.register(_this_process)
    return prometheus.generate_latest(registry)


class _Service(Collector):
    def __init__(self, store: Store) -> None:
        self._store = store

    def collect(self) -> Iterator[Metric]:
        try:
            readings = take_readings(self._store)
        except StoreUnavailable:
            readings = None
        yield _gauge("store_up", "Whether the store answers.", readings is not None)
        if readings:
            yield from _gauges(readings)
            yield from (_counter(counter, readings.counts) for counter in metrics.COUNTERS)
            yield from (_histogram(histogram, readings.counts) for histogram in metrics.HISTOGRAMS)


def _gauges(now: Readings) -> Iterator[Metric]:
    yield _gauge("store_writable", "Whether the store takes new runs.", now.writable)
    yield _gauge("store_memory_used_bytes", "Memory that the store uses.", now.memory_used)
    yield _gauge("store_memory_limit_bytes", "Memory that the store may use; 0 if unset.", now.memory_limit)
    yield _gauge("workers", "Live workers.", now.workers)
    yield _gauge("webhooks_pending", "Webhooks neither delivered nor abandoned.", now.webhooks)
    yield _gauges_by("status", "stored_runs", "Runs in the store.", now.runs)
    yield _gauges_by("queue", "queue_depth", "Tasks that wait for a worker.", now.depths)
    yield _gauges_by("queue", "queue_oldest_wait_seconds", "How long the oldest task has waited.", now.waits)


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"dueshop_{name}", meaning, value)


def _gauges_by(label: str, name: str, meaning: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(f"dueshop_{name}", meaning, labels=[label])
    for value, amount in values.items():
        family.add_metric([value], amount)
    return family


def _counter(counter: metrics.Counter, counts: Mapping[str, float]) -> Metric:
    family = CounterMetricFamily(counter.name, counter.help, labels=_labels(counter))
    for value in counter.values:
        family.add_metric([value] if value else [], counts.get(counter.field(value), 0))
    return family


def _histogram(histogram: metrics.Histogram, counts: Mapping[str, float]) -> Metric:
    family = HistogramMetricFamily(histogram.name, histogram.help, labels=_labels(histogram))
    bounds = (*histogram.bounds, "+Inf")
    names = [*(str(float(bound)) for bound in histogram.bounds), "+Inf"]
    for value in histogram.values:
        totals = accumulate(counts.get(histogram.field(value, bound), 0) for bound in bounds)
        total = counts.get(histogram.field(value, "sum"), 0)
        family.add_metric([value] if value else [], list(zip(names, totals, strict=True)), total)
    return family


def _labels(metric: metrics.Metric) -> list[str]:
    return [metric.label] if metric.label else []
