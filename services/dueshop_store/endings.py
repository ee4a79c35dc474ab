"""Wakes the threads that wait for runs to end, over one subscription for the whole process."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import redis

from dueshop_store import keys


class Endings:
    """A hint only: an announcement made while Redis is being reached again is missed."""

    def __init__(self, client: redis.Redis) -> None:
        self._client = client
        self._lock = threading.Lock()
        self._waiting: dict[threading.Event, bytes] = {}
        self._listener: threading.Thread | None = None
        self._closed = threading.Event()

    @contextmanager
    def of(self, run_id: str) -> Iterator[threading.Event]:
        """An event that is set whenever the run is worth reading again."""
        event = threading.Event()
        with self._lock:
            self._waiting[event] = run_id.encode()
            if self._listener is None:
                self._listener = threading.Thread(target=self._listen, name="endings", daemon=True)
                self._listener.start()
        try:
            yield event
        finally:
            with self._lock:
                del self._waiting[event]

    def close(self) -> None:
        self._closed.set()
        if self._listener:
            self._listener.join()

    def _listen(self) -> None:
        while not self._closed.is_set():
            with suppress(redis.RedisError, OSError), self._client.pubsub() as subscription:
                subscription.subscribe(keys.ENDINGS)
                while not self._closed.is_set():
                    if message := subscription.get_message(timeout=0.5):
                        # On subscribing, wake everyone: any run may have ended just before.
                        self._wake(message["data"] if message["type"] == "message" else None)
            self._closed.wait(0.5)

    def _wake(self, run_id: bytes | None) -> None:
        with self._lock:
            for event, awaited in self._waiting.items():
                if run_id in (None, awaited):
                    event.set()
