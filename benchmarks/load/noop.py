"""The yardstick: a chord of four tasks that do nothing, with our own Celery settings, and no gateway.

Like ours it stores no results, and its final step tells the client over Redis that it is done.
"""

import sys
import uuid

from celery import Celery, chord

from dueshop_store import Settings, Store
from dueshop_store.broker import ORDINARY, URGENT
from dueshop_store.queue import broker_name
from dueshop_worker.pool import pool_app, work

QUEUE = "noop"


def solve(store: Store) -> None:
    app, reply = store.queue.app, uuid.uuid4().hex
    options = {"queue": broker_name(QUEUE), "ignore_result": True}
    parts = [app.signature("part", (reply,), priority=ORDINARY, **options) for _ in range(4)]
    chord(parts, app.signature("end", (reply,), immutable=True, priority=URGENT, **options), app=app).delay()
    while not store.redis.blpop([reply], timeout=1):
        pass


def _register(app: Celery) -> Celery:
    @app.task(name="part")
    def part(reply: str) -> None:
        pass

    @app.task(name="end")
    def end(reply: str) -> None:
        app.backend.client.lpush(reply, "done")

    return app


if __name__ == "__main__":
    sys.exit(work(_register(pool_app(Settings.from_environment())), QUEUE, int(sys.argv[1])))
