"""The counts that the whole service shares. They live in Redis, so they outlive any process.

Every label value is listed here, which bounds the series and lets each start at zero.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from dueshop.methods import METHODS

Count = tuple[str, float]  # a field of the hash `keys.METRICS`, and what to add to it

_SECONDS = (0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 7.5, 10, 15, 30, 60, 120, 300, 600, 1800)


@dataclass(frozen=True, slots=True)
class Metric:
    name: str
    help: str
    label: str | None = None
    values: Sequence[str] = ("",)

    def field(self, value: str, part: object = "") -> str:
        return f"{self.name}|{value}|{part}"


@dataclass(frozen=True, slots=True)
class Counter(Metric):
    def add(self, value: str = "", amount: int = 1) -> list[Count]:
        return [(self.field(value), amount)]


@dataclass(frozen=True, slots=True)
class Histogram(Metric):
    bounds: Sequence[float] = _SECONDS

    def observe(self, amount: float, value: str = "") -> list[Count]:
        bucket = (*self.bounds, "+Inf")[bisect_left(self.bounds, amount)]
        return [(self.field(value, bucket), 1), (self.field(value, "sum"), round(amount, 6))]


_METHODS = tuple(METHODS)

ACCEPTED = Counter("dueshop_runs_accepted_total", "Runs accepted.")
RUNS = Counter("dueshop_runs_total", "Runs that have ended.", "outcome", ("succeeded", "failed"))
METHOD_WINS = Counter("dueshop_method_wins_total", "Runs won by each method.", "method", _METHODS)
METHOD_FAILURES = Counter(
    "dueshop_method_failures_total", "Times that a method gave no schedule.", "method", _METHODS
)
REPAIRS = Counter("dueshop_repairs_total", "Tasks queued again, having been lost or handed back.")
WEBHOOK_DELIVERIES = Counter(
    "dueshop_webhook_deliveries_total",
    "Attempts to deliver a webhook: delivered, failed and to be retried, or failed and abandoned.",
    "outcome",
    ("delivered", "failed", "abandoned"),
)
RUN_DURATION = Histogram("dueshop_run_duration_seconds", "Time from accepting a run to its end.")
METHOD_DURATION = Histogram("dueshop_method_duration_seconds", "Time in each method.", "method", _METHODS)
QUEUE_WAIT = Histogram(
    "dueshop_queue_wait_seconds",
    "Time from accepting a run until a worker takes one of its methods.",
    "queue",
    ("methods", "search"),
)
SEARCH_SAVING = Histogram(
    "dueshop_search_saving_ratio",
    "The share of the best dispatching method's cost that the search saved.",
    bounds=(0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1),
)

COUNTERS = (ACCEPTED, RUNS, METHOD_WINS, METHOD_FAILURES, REPAIRS, WEBHOOK_DELIVERIES)
HISTOGRAMS = (RUN_DURATION, METHOD_DURATION, QUEUE_WAIT, SEARCH_SAVING)
