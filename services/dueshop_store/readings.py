"""The state of the whole service at one moment, in a number of commands that no amount of runs changes."""

from dataclasses import dataclass
from typing import Any

from dueshop_store import keys
from dueshop_store.connection import run_script, store_errors
from dueshop_store.errors import StoreFull
from dueshop_store.queue import QUEUES, lines_of
from dueshop_store.store import Store


@dataclass(frozen=True, slots=True)
class Readings:
    writable: bool
    memory_used: int
    memory_limit: int
    workers: int
    webhooks: int
    runs: dict[str, int]
    depths: dict[str, int]
    waits: dict[str, float]
    counts: dict[str, float]


def take_readings(store: Store) -> Readings:
    memory_used, memory_limit, workers = run_script(store.redis, "vitals")
    with store_errors():
        asking = store.redis.pipeline(transaction=False)
        asking.hgetall(keys.METRICS)
        for key in (keys.OUTBOX, keys.FINISHED, keys.unfinished("queued"), keys.unfinished("running")):
            asking.zcard(key)
        counts, webhooks, finished, queued, running = asking.execute()
    backlogs = {queue: _backlog(store, queue) for queue in QUEUES}
    return Readings(
        writable=_writable(store),
        memory_used=memory_used,
        memory_limit=memory_limit,
        workers=workers,
        webhooks=webhooks,
        runs={"queued": queued, "running": running, "finished": finished},
        depths={queue: depth for queue, (depth, _) in backlogs.items()},
        waits={queue: wait for queue, (_, wait) in backlogs.items()},
        counts={field.decode(): float(amount) for field, amount in counts.items()},
    )


def _backlog(store: Store, queue: str) -> tuple[int, float]:
    """How many tasks wait in a queue, and for how many seconds the oldest has."""
    answer: Any = run_script(store.redis, "backlog", *map(keys.waiting, lines_of(queue)))
    return answer[0], float(answer[1])


def _writable(store: Store) -> bool:
    try:
        store.check_ready()
    except StoreFull:
        return False
    return True
