"""A run's final step: keep the cheapest candidate, count the result and owe the webhook, all at once."""

import json
from collections.abc import Iterator

import redis
import structlog

from dueshop.methods import SEARCH
from dueshop_store import keys, metrics
from dueshop_store.connection import run_script, store_errors
from dueshop_store.run import FORMAT, Run, Status

log = structlog.get_logger(__name__)


def finish(client: redis.Redis, run_id: str) -> None:
    """End a run whose methods have all answered. At any other time, or a second time, do nothing."""
    with store_errors():
        reading = client.pipeline(transaction=False)
        reading.hgetall(keys.run(run_id))
        reading.time()
        record, (seconds, microseconds) = reading.execute()
    # A candidate is final once no method is left, so what is read here cannot change before it is used.
    if record.get(b"format") != b"%d" % FORMAT or record.get(b"left") != b"0":
        return
    run = Run.decode(run_id, record)
    status = Status.SUCCEEDED if run.best else Status.FAILED
    reasons = dict.fromkeys(candidate.error for candidate in run.candidates if candidate.error)
    error = "" if run.best else json.dumps("No method found a schedule: " + "; ".join(reasons))
    took = max(0.0, seconds + microseconds / 1e6 - run.created_at.timestamp())
    counts = json.dumps(list(_counts(run, status, took)))
    if run_script(client, "finish", run_id, status, error, int(bool(run.webhook_url)), counts):
        log.info("run ended", run_id=run_id, status=status.value, method=run.method, seconds=round(took, 3))


def _counts(run: Run, status: Status, seconds: float) -> Iterator[metrics.Count]:
    yield from metrics.RUNS.add(status)
    yield from metrics.RUN_DURATION.observe(seconds)
    if run.method:
        yield from metrics.METHOD_WINS.add(run.method)
    costs = {each.method: each.cost for each in run.candidates if each.cost is not None}
    searched = costs.pop(SEARCH, None)
    if searched is not None and costs:
        dispatched = min(costs.values())
        saving = 1 - searched / dispatched if 0 <= searched < dispatched else 0
        yield from metrics.SEARCH_SAVING.observe(float(saving))
