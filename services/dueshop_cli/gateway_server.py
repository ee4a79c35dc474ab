"""The gateway under gunicorn. `dueshop serve` starts it as `python -m dueshop_cli.gateway_server SOCKET`."""

import os
import shutil
import socket
import sys
from functools import partial
from math import ceil
from pathlib import Path
from typing import Any

import structlog
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from dueshop import limits
from dueshop_cli.starting import url_of
from dueshop_store import Settings, configure_logging
from dueshop_worker.folders import scratch_folder

# Held waits and large bodies have limits of their own, so these threads are always there for other requests.
_FREE_THREADS = 16

log = structlog.get_logger(__name__)


def run_gateway(settings: Settings, listener: socket.socket) -> None:
    """Serve until SIGTERM or Ctrl-C."""
    counts = _share_request_counts(url_of(listener))
    log.info("gateway listening", url=url_of(listener))
    _Gunicorn(settings, listener.detach(), counts).run()


def _share_request_counts(url: str) -> Path:
    """Have all of this gateway's processes count in one folder. prometheus-client looks as it is imported."""
    folder = scratch_folder(f"gateway at {url}")
    for left_over in folder.iterdir():
        left_over.unlink()
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = str(folder)
    return folder


class _OurLogs(Logger):  # type: ignore[misc]
    def setup(self, config: object) -> None:
        self.error_log.propagate = True


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, settings: Settings, descriptor: int, counts: Path) -> None:
        from dueshop_gateway.app import create_app

        self._create_app = partial(create_app, settings)
        self._options = {
            "bind": f"fd://{descriptor}",
            "workers": settings.gateway_processes,
            "worker_class": "dueshop_gateway.http_worker.HttpWorker",
            "threads": settings.max_waits + limits.LARGE_BODIES + _FREE_THREADS,
            "graceful_timeout": max(1, ceil(settings.shutdown_seconds)),
            "timeout": 120,
            "keepalive": 75,
            "logger_class": _OurLogs,
            "control_socket_disable": True,
            "on_exit": lambda _: shutil.rmtree(counts, ignore_errors=True),
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        return self._create_app()


if __name__ == "__main__":
    given = Settings.from_environment()
    configure_logging(given, part="gateway")
    run_gateway(given, socket.socket(fileno=int(sys.argv[1])))
