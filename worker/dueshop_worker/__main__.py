"""A worker as `dueshop serve` starts it: `python -m dueshop_worker PROCESSES`."""

import sys

from dueshop_store import Settings, configure_logging
from dueshop_worker.worker import run_worker

settings = Settings.from_environment()
configure_logging(settings, part="worker")
run_worker(settings, int(sys.argv[1]))
