"""The yardsticks: chords of four tasks that do nothing, sent straight to Celery with no gateway.

The plain one is Celery as its users know it: results in Redis, and `get()` for the last of them. The bare
one has our pools' tuning and stores no result. Having no run record, it is counted in by Celery.
"""

import sys
import uuid

from celery import Celery, chord
from celery.backends.redis import RedisBackend

from dueshop_store import Settings
from dueshop_store.broker import ChordCounter
from dueshop_store.queue import broker_name
from dueshop_worker.pool import pool_app, work


def nothing(*results: object) -> None:
    pass


class PlainChord:
    name = "plain"

    def __init__(self, settings: Settings) -> None:
        self.app = Celery(broker=settings.redis_url, backend=settings.redis_url, set_as_current=False)
        self.app.conf.update(
            task_default_queue=broker_name(self.name), task_acks_late=True, worker_prefetch_multiplier=1
        )
        self._part = self.app.task(name="part", shared=False)(nothing)
        self._end = self.app.task(name="end", shared=False)(nothing)

    def solve(self) -> None:
        chord([self._part.s() for _ in range(4)], self._end.s(), app=self.app).delay().get(timeout=60)


class CeleryCounter(ChordCounter):
    set_chord_size = RedisBackend.set_chord_size
    on_chord_part_return = RedisBackend.on_chord_part_return


class BareChord:
    name = "bare"

    def __init__(self, settings: Settings) -> None:
        self.app = pool_app(settings)
        self.app.backend_cls = CeleryCounter
        self._redis = self.app.backend.client
        self._part = self.app.task(name="part", shared=False)(nothing)

        def end(reply: str) -> None:
            self._redis.lpush(reply, "done")

        self._end = self.app.task(name="end", shared=False)(end)

    def solve(self) -> None:
        reply, options = uuid.uuid4().hex, {"queue": broker_name(self.name), "declare": ()}
        parts = [self._part.s().set(**options) for _ in range(4)]
        chord(parts, self._end.si(reply).set(**options), app=self.app).delay()
        while not self._redis.blpop([reply], timeout=1):
            pass


CHORDS = {kind.name: kind for kind in (PlainChord, BareChord)}

if __name__ == "__main__":
    name, processes = sys.argv[1:]
    sys.exit(work(CHORDS[name](Settings.from_environment()).app, name, int(processes)))
