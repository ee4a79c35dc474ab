"""`dueshop serve`: the store, the gateway and the workers on one machine, each restarted if it dies."""

import ipaddress
import os
import socket
import threading
import time
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from dueshop_cli.demo import show_demo
from dueshop_cli.embedded import EmbeddedStore, lock_data
from dueshop_cli.starting import inspect_store, listen, url_of
from dueshop_cli.terminal import tell
from dueshop_store import Settings
from dueshop_worker.parts import Part, StopSignals, python, stop_all
from dueshop_worker.worker import TIDYING_SECONDS, default_concurrency


def serve_all(settings: Settings, *, host: str, port: int, data: Path, workers: int, demo: bool) -> None:
    stop = StopSignals()
    with ExitStack() as stack:
        lock = None if settings.redis_url else stack.enter_context(lock_data(data))
        listener = stack.enter_context(listen(settings, host, port))
        embedded = stack.enter_context(EmbeddedStore(data, settings, lock)) if lock else None
        if embedded:
            settings = replace(settings, redis_url=embedded.settings.redis_url)
        else:
            inspect_store(settings)
        parts = _parts(settings, listener, workers)
        # On the way out this comes before the store stops, so that workers can hand back what they hold.
        stack.callback(stop_all, parts, settings.shutdown_seconds + 2 * TIDYING_SECONDS)
        kept = f"in {data}" if embedded else f"in Redis at {settings.address}"
        threading.Thread(target=_greet, args=(settings, listener, kept, demo), daemon=True).start()
        while not stop.received:
            if embedded:
                embedded.keep_running()
            for part in parts:
                part.keep_running()
            time.sleep(0.1)
        tell("Stopping.")


def _parts(settings: Settings, listener: socket.socket, workers: int) -> list[Part]:
    environment = {**os.environ, "DUESHOP_REDIS_URL": str(settings.redis_url)}
    if ipaddress.ip_address(listener.getsockname()[0]).is_loopback:
        allowed = (*settings.webhook_allow, "127.0.0.0/8", "::1")
        environment["DUESHOP_WEBHOOK_ALLOW"] = ",".join(map(str, allowed))
    gateway = python("dueshop_cli.gateway_server", listener.fileno())
    worker = python("dueshop_worker", default_concurrency(settings, workers))
    return [
        Part("gateway", gateway, environment, keep_open=[listener.fileno()]),
        *(Part(f"worker {number}", worker, environment) for number in range(1, workers + 1)),
    ]


def _greet(settings: Settings, listener: socket.socket, kept: str, demo: bool) -> None:
    """Say where the service is, once the gateway answers."""
    try:
        with socket.create_connection(listener.getsockname()[:2]) as connection:
            connection.sendall(b"GET /healthz HTTP/1.0\r\nHost: localhost\r\n\r\n")
            connection.makefile("rb").read()
        url = url_of(listener)
    except OSError:
        return
    tell(f"Dueshop is at {url}, and keeps its runs {kept}. Ctrl-C stops it.")
    if demo:
        show_demo(settings, url)
