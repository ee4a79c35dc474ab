"""A worker's rounds: say that it is alive, repair what was lost, and erase what has expired."""

import os
import socket
import threading
import uuid
from collections.abc import Callable
from contextlib import suppress

import structlog

from dueshop_store import Store, StoreUnavailable
from dueshop_store.upkeep import BATCH, expire, reap, report_alive

log = structlog.get_logger(__name__)


class Rounds:
    def __init__(self, store: Store, able_to_work: Callable[[], bool]) -> None:
        self._store = store
        self._able_to_work = able_to_work
        self._name = f"{socket.gethostname()}-{os.getpid()}-{uuid.uuid4().hex[:8]}"
        self._trouble: str | None = None
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._go_round, name="rounds", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopped.set()
        self._thread.join()
        with suppress(StoreUnavailable):
            report_alive(self._store, self._name, 0)

    def _go_round(self) -> None:
        pause = 0.0
        while not self._stopped.wait(pause):
            pause = min(1, self._store.settings.lease_seconds / 10)
            try:
                if self._round() == BATCH:
                    pause = 0.01
            except StoreUnavailable as error:
                self._note(f"{error} {error.__cause__}")
            except Exception:
                log.exception("a round of upkeep failed")
            else:
                self._note(None)

    def _round(self) -> int:
        if self._able_to_work():
            report_alive(self._store, self._name, self._store.settings.lease_seconds)
        return max(reap(self._store), expire(self._store))

    def _note(self, trouble: str | None) -> None:
        """One line when the store goes and one when it is back, however long that takes."""
        if trouble and not self._trouble:
            log.error("the store is unavailable", cause=trouble)
        elif self._trouble and not trouble:
            log.info("the store is back")
        self._trouble = trouble
