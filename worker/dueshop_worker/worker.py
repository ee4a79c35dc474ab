"""A worker: a pool for the dispatching methods, a pool for searches, its rounds and its courier."""

import time

import structlog

from dueshop_store import Settings, Store
from dueshop_worker.machine import cores_of_machine, show_life
from dueshop_worker.parts import Part, StopSignals, python, stop_all
from dueshop_worker.rounds import Rounds
from dueshop_worker.webhooks import Courier

# On top of `shutdown_seconds`, for storing what was finished or handed back.
TIDYING_SECONDS = 10

_MOST_PROCESSES_BY_DEFAULT = 8

log = structlog.get_logger(__name__)


def default_concurrency(settings: Settings, workers: int = 1) -> int:
    """A process for each core, the machine's cores being divided among so many workers."""
    return max(1, min(cores_of_machine(settings).count // workers, _MOST_PROCESSES_BY_DEFAULT))


def run_worker(settings: Settings, concurrency: int) -> None:
    """Work until Ctrl-C or SIGTERM. The pools read `settings` from the environment, as the caller did."""
    stop = StopSignals()
    searches = min(concurrency, settings.searches, cores_of_machine(settings).count)
    methods = Part("methods pool", python("dueshop_worker.pool", "methods", concurrency))
    pools = [methods, Part("search pool", python("dueshop_worker.pool", "search", searches))]
    store = Store(settings)
    rounds, courier = Rounds(store, able_to_work=lambda: methods.running), Courier(settings, store)
    rounds.start()
    courier.start()
    log.info("worker started", concurrency=concurrency, searches=searches)
    try:
        while not stop.received:
            for pool in pools:
                pool.keep_running()
            show_life(settings)
            time.sleep(0.2)
    finally:
        stop_all(pools, settings.shutdown_seconds + TIDYING_SECONDS)
        rounds.stop()
        courier.stop()
    log.info("worker stopped")
