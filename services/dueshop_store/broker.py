"""Celery, set up alike for those who send and those who work."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any
from urllib.parse import quote

import redis
from celery import Celery, states
from celery.backends.redis import RedisBackend

from dueshop_store.address import Address
from dueshop_store.connection import TIMEOUT, connect, sentinel_options

URGENT, ORDINARY = 0, 1
SEPARATOR = ":"

_WORKER_TIMEOUT = 5.0


def celery_app(address: Address, *, impatient: bool) -> Celery:
    """An `impatient` app, which is a sender's, fails at once when Redis is away. A worker's waits for it."""
    timeout = TIMEOUT if impatient else _WORKER_TIMEOUT
    app = (BatchingCelery if impatient else Celery)("dueshop", set_as_current=False, fixups=[])
    app.backend_cls = ChordCounter
    app.conf.update(
        store_client=connect(address, timeout),
        broker_read_url=_broker_url(address),
        broker_write_url=_broker_url(address),
        broker_use_ssl=address.tls,
        broker_transport_options=_transport_options(address, timeout, impatient),
        broker_pool_limit=32,
        accept_content=["json"],
        task_serializer="json",
        result_serializer="json",
        task_ignore_result=True,
        task_publish_retry=False,
        result_backend_thread_safe=True,
    )
    return app


class BatchingCelery(Celery):  # type: ignore[misc]
    """Sends a chord's messages in one write, which the store syncs to disk once."""

    @contextmanager
    def producer_or_acquire(self, producer: object = None, **options: object) -> Iterator[object]:
        with super().producer_or_acquire(producer, **options) as acquired, acquired.batch():
            yield acquired


class ChordCounter(RedisBackend):  # type: ignore[misc]
    """Celery's backend, used only to join a chord. Results go in the run record instead.

    So does the count: the write that stores a method's answer also says whether it was the last, and the
    task returns that. Celery's own count would repeat it, in writes that each wait for the disk.
    """

    @cached_property
    def client(self) -> redis.Redis:
        client: redis.Redis = self.app.conf.store_client
        return client

    def set_chord_size(self, group_id: str, chord_size: int) -> None:
        pass

    def on_chord_part_return(self, request: Any, state: str, result: object, **details: object) -> None:
        """The last task in runs the chord's final step in place, so that it never waits for a process."""
        if state == states.SUCCESS and result:
            self.app.signature(request.chord).apply()

    # Nobody waits on a result, so nothing subscribes to one. That also lets threads share the backend.
    def add_pending_result(self, result: object, weak: bool = False, start_drainer: bool = True) -> object:
        return result

    def remove_pending_result(self, result: object) -> object:
        return result

    def on_task_call(self, producer: object, task_id: str) -> None:
        pass


def _broker_url(address: Address) -> str:
    login = f"{quote(address.username or '', safe='')}:{quote(address.password or '', safe='')}@"
    if address.socket:
        return f"redis+socket://{login}{quote(address.socket)}?virtual_host={address.database}"
    scheme = "sentinel" if address.master else "redis"
    hosts = ((f"[{host}]" if ":" in host else host, port) for host, port in address.hosts)
    return ";".join(f"{scheme}://{login}{host}:{port}/{address.database}" for host, port in hosts)


def _transport_options(address: Address, timeout: float, impatient: bool) -> dict[str, Any]:
    options: dict[str, Any] = {
        "priority_steps": [URGENT, ORDINARY],
        "sep": SEPARATOR,
        # Leases and the reaper bring back what a dead worker held, so Kombu need keep no copy of its own.
        "ack_emulation": False,
        "socket_timeout": timeout,
        "socket_connect_timeout": timeout,
        "health_check_interval": 5,
    }
    if impatient:
        options["max_retries"] = 0
    if address.master:
        options |= {"master_name": address.master, "sentinel_kwargs": sentinel_options(address)}
    return options
