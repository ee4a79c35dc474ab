"""One Celery worker, on one queue: `python -m dueshop_worker.pool QUEUE PROCESSES`."""

import logging
import sys
import time
import warnings
from typing import Any

import structlog
from celery import Celery, Task, signals
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning
from celery.worker.consumer import Consumer
from celery.worker.state import maybe_shutdown

from dueshop import limits
from dueshop.methods import warm_up
from dueshop_store import Settings, Store, configure_logging
from dueshop_store.broker import celery_app
from dueshop_store.connection import takes_writes
from dueshop_store.queue import FINAL_TASK, METHOD_TASK, broker_name
from dueshop_worker.cores import Cores
from dueshop_worker.machine import cores_of_machine
from dueshop_worker.tasks import Tasks

log = structlog.get_logger(__name__)


class PromptConsumer(Consumer):  # type: ignore[misc]
    """Looks every second for a Redis that is away or takes no writes. Celery's own backs off to thirty."""

    def ensure_connected(self, connection: Any) -> Any:
        while not takes_writes(self.app.conf.store_client):
            maybe_shutdown()
            time.sleep(1)
        connection.ensure_connection(interval_start=1, interval_step=0, callback=maybe_shutdown)
        self.first_connection_attempt = False
        return connection


def pool_app(settings: Settings) -> Celery:
    app = celery_app(settings.address, impatient=False)
    app.conf.update(
        worker_consumer=f"{__spec__.name}:{PromptConsumer.__name__}",
        broker_channel_error_retry=True,  # a refused write is then waited out, and does not end the pool
        # Together these two make a pool take a message only when it has a process free.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_proc_alive_timeout=60,
        worker_lost_wait=1,
        # A method that hangs keeps its lease, so only this ends it. It allows for a wait for cores.
        task_time_limit=6 * limits.TIME_LIMIT,
    )
    return app


def work(app: Celery, queue: str, processes: int) -> int:
    """Run until told to stop, and return the exit status."""
    signals.setup_logging.connect(lambda **_: None, weak=False)  # ours is set up already
    logging.getLogger("multiprocessing").handlers = logging.root.handlers  # billiard stops it propagating
    warnings.simplefilter("ignore", SecurityWarning)  # about root, which only pickle makes dangerous
    warnings.simplefilter("ignore", CPendingDeprecationWarning)  # about a setting that we do set
    worker = app.Worker(
        queues=[broker_name(queue)],
        concurrency=processes,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return int(worker.exitcode or 0)


def main(queue: str, processes: int) -> int:
    settings = Settings.from_environment()
    configure_logging(settings, part=f"worker.{queue}")
    cores = cores_of_machine(settings)
    if queue == "search":
        _warm_up(cores)
    tasks, app = Tasks(Store(settings), cores), pool_app(settings)

    @app.task(name=METHOD_TASK, bind=True)  # type: ignore[untyped-decorator]
    def run_method(task: Task, run_id: str, method: str) -> bool:
        last = tasks.run_method(run_id, method)
        if last and not task.request.chord:  # the reaper sent it, with no final step to follow
            tasks.keep_cheapest(run_id)
        return last

    @app.task(name=FINAL_TASK)  # type: ignore[untyped-decorator]
    def keep_cheapest(run_id: str) -> None:
        tasks.keep_cheapest(run_id)

    signals.worker_shutting_down.connect(lambda **_: tasks.leave(), weak=False)
    signals.worker_ready.connect(lambda **_: log.info("pool ready", processes=processes), weak=False)
    return work(app, queue, processes)


def _warm_up(cores: Cores) -> None:
    """Before the pool forks and takes messages, so that its processes start warm and no limit is running."""
    try:
        with cores.alone("compiling"):
            warm_up()
    except Exception:
        log.exception("the search could not be loaded")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], int(sys.argv[2])))
