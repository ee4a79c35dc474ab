"""What every worker does on its rounds. Any number may do it at once; each step reads only what is due."""

import json

import structlog

from dueshop_store.connection import run_script
from dueshop_store.finishing import finish
from dueshop_store.queue import QUEUES, lines_of
from dueshop_store.store import Store

BATCH = 500

_URGENT_LINES = json.dumps({line: lines_of(queue)[0] for queue in QUEUES for line in lines_of(queue)})

log = structlog.get_logger(__name__)


def reap(store: Store) -> int:
    """Send again each task whose message or worker is lost, and take overdue final steps. Says how many."""
    now, due = run_script(store.redis, "reap", store.settings.lease_seconds, BATCH, _URGENT_LINES)
    for run_id, method in ((run_id.decode(), method.decode()) for run_id, method in due):
        if method:
            log.warning("method queued again", run_id=run_id, method=method)
            store.queue.repeat(run_id, method, float(now))
        else:
            finish(store.redis, run_id)
    return len(due)


def expire(store: Store) -> int:
    """Erase finished runs that are past their retention and owe no webhook. Says how many it looked at."""
    retention = store.settings.retention_seconds
    return int(run_script(store.redis, "expire", retention, BATCH, min(retention, 600)))


def report_alive(store: Store, worker: str, seconds: float) -> None:
    """Count `worker` among the live ones for so many seconds more; 0 signs it off."""
    run_script(store.redis, "report_alive", worker, seconds)
