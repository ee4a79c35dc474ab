"""A run's way to the workers. A message is a hint: it holds ids alone, and may be lost or come twice.

There are two queues, so that searches never hold up the dispatching methods. Each has two lines, which are
lists in Redis: new runs join the ordinary one, and repairs pass them in the urgent one.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import redis
import structlog
from celery import Signature, chord
from kombu.exceptions import OperationalError

from dueshop.methods import SEARCH
from dueshop_store.broker import ORDINARY, SEPARATOR, URGENT, celery_app
from dueshop_store.run import Run
from dueshop_store.settings import Settings

QUEUES = ("methods", "search")
METHOD_TASK = "dueshop.run_method"
FINAL_TASK = "dueshop.keep_cheapest"

# Nobody reads a task's result, and a Redis list needs no declaring: each would cost commands for every task.
_BARE = {"ignore_result": True, "declare": ()}

log = structlog.get_logger(__name__)


def queue_for(method: str) -> str:
    return "search" if method == SEARCH else "methods"


def broker_name(queue: str) -> str:
    return f"dueshop.{queue}"


def lines_of(queue: str) -> tuple[str, str]:
    """The urgent line and the ordinary one, as Kombu names its list for each priority."""
    return broker_name(queue), f"{broker_name(queue)}{SEPARATOR}{ORDINARY}"


def line_for(method: str) -> str:
    return lines_of(queue_for(method))[1]


class Queue:
    def __init__(self, settings: Settings) -> None:
        self.app = celery_app(settings.address, impatient=True)

    def start(self, run: Run) -> None:
        """Send a run's methods as one chord, whose final step keeps the cheapest."""
        joined = run.created_at.timestamp()
        methods = [self._task(run.id, method, ORDINARY, joined) for method in run.methods]
        final = self.app.signature(FINAL_TASK, (run.id,), immutable=True)
        with _left_to_the_reaper(run.id):
            chord(methods, final, app=self.app).delay()

    def repeat(self, run_id: str, method: str, joined: float) -> None:
        """Send one method again, ahead of the runs that have not begun."""
        with _left_to_the_reaper(run_id):
            self._task(run_id, method, URGENT, joined).delay()

    def close(self) -> None:
        self.app.close()

    def _task(self, run_id: str, method: str, priority: int, joined: float) -> Signature:
        return self.app.signature(
            METHOD_TASK,
            (run_id, method),
            queue=broker_name(queue_for(method)),
            priority=priority,
            headers={"joined": joined},  # tells the reaper how far a line has moved
            **_BARE,
        )


@contextmanager
def _left_to_the_reaper(run_id: str) -> Iterator[None]:
    try:
        yield
    except (OperationalError, redis.RedisError, OSError) as error:
        log.warning("message not sent; the reaper will send it", run_id=run_id, cause=type(error).__name__)
