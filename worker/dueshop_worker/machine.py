"""What the workers of one service share on one machine: its cores, and a sign of life for probes."""

import time
from contextlib import suppress
from pathlib import Path

from dueshop.cores import usable_cores
from dueshop_store import Settings
from dueshop_worker.cores import Cores
from dueshop_worker.folders import scratch_folder

_SILENT_TOO_LONG = 60


def cores_of_machine(settings: Settings) -> Cores:
    return Cores(_folder(settings), settings.cores or usable_cores())


def show_life(settings: Settings) -> None:
    with suppress(OSError):  # a full disk is for the probe to report, and no reason to stop working
        (_folder(settings) / "alive").touch()


def shows_life(settings: Settings) -> bool:
    sign = _folder(settings) / "alive"
    return sign.exists() and time.time() - sign.stat().st_mtime < _SILENT_TOO_LONG


def _folder(settings: Settings) -> Path:
    return scratch_folder(f"workers of {settings.address} {settings.address.database}")
