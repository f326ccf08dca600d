"""Prometheus metrics. Several workers share theirs through files in PROMETHEUS_MULTIPROC_DIR."""

import os
from pathlib import Path

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector, mark_process_dead

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_BUCKETS = (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 60)


class Metrics:
    def __init__(self) -> None:
        self._registry = registry = CollectorRegistry()
        self._requests = Counter(
            "revsynth_requests", "Requests answered", ("route", "status"), registry=registry
        )
        self._seconds = Histogram(
            "revsynth_request_seconds",
            "Time from a request's head to its reply",
            ("route",),
            buckets=_BUCKETS,
            registry=registry,
        )
        self.unproven = Counter(
            "revsynth_unproven", "Circuits returned with optimal: false", registry=registry
        )
        self.lane_jobs = Gauge(
            "revsynth_lane_jobs",
            "Jobs waiting or running",
            ("lane",),
            multiprocess_mode="livesum",
            registry=registry,
        )
        self.ready_workers = Gauge(
            "revsynth_ready_workers",
            "Workers with a verified table",
            multiprocess_mode="livesum",
            registry=registry,
        )
        self._series: dict[tuple[str, int], tuple[Counter, Histogram]] = {}

    def count_request(self, route: str, status: int, seconds: float) -> None:
        series = self._series.get((route, status))
        if series is None:  # Finding a series by its labels costs more than updating it.
            series = self._requests.labels(route, status), self._seconds.labels(route)
            self._series[route, status] = series
        series[0].inc()
        series[1].observe(seconds)

    def render_blocking(self) -> bytes:
        folder = os.environ.get("PROMETHEUS_MULTIPROC_DIR")
        if folder is None:
            return generate_latest(self._registry)
        registry = CollectorRegistry()
        MultiProcessCollector(registry, folder)  # type: ignore[no-untyped-call]
        _forget_dead_workers(folder)
        return generate_latest(registry)


def _forget_dead_workers(folder: str) -> None:
    """Drops their gauges. Their counts stay, because a counter must never fall."""
    for file in Path(folder).glob("gauge_live*.db"):
        pid = int(file.stem.rpartition("_")[2])
        try:
            os.kill(pid, 0)
        except (ProcessLookupError, PermissionError):
            try:
                mark_process_dead(pid, folder)  # type: ignore[no-untyped-call]
            except FileNotFoundError:  # Another worker was first.
                continue
