"""Backups of the embedded store. A backup is one RDB snapshot, taken while runs go on."""

import shutil
import time
from pathlib import Path
from typing import Any

import redis

from dueshop_cli.embedded import EmbeddedStore, lock_data, store_folder, store_in
from dueshop_cli.starting import CannotStart
from dueshop_store import BadSetting, Settings

_BASE = "appendonly.aof.1.base.rdb"


def back_up(settings: Settings, data: Path, file: Path) -> None:
    _require_embedded(settings)
    with store_in(data, settings) as store:
        _take_snapshot(store.redis)
    snapshot = store_folder(data) / "dump.rdb"
    snapshot.chmod(0o600)  # it holds every problem, and the webhook secret
    try:
        # Renamed into place, so that a failure leaves an earlier backup of that name whole.
        Path(shutil.copy(snapshot, f"{file}.part")).replace(file)
    except OSError as error:
        raise OSError(f"Cannot write {file}: {error.strerror}.") from None
    finally:
        snapshot.unlink()


def restore_from(settings: Settings, data: Path, file: Path) -> None:
    _require_embedded(settings)
    with file.open("rb") as backup:
        if not backup.read(6).startswith((b"REDIS", b"VALKEY")):
            raise BadSetting(f"{file} is not a backup. Give a file that `dueshop backup` wrote.")
    with lock_data(data) as lock:
        journal = store_folder(data) / "appendonlydir"
        if journal.exists():
            raise BadSetting(f"{data} already holds a store. Move it away, or choose another --data.")
        # A server that keeps a journal ignores a snapshot beside it, so the snapshot becomes its first part.
        journal.mkdir()
        try:
            shutil.copyfile(file, journal / _BASE)
            (journal / "appendonly.aof.manifest").write_text(f"file {_BASE} seq 1 type b\n")
            with EmbeddedStore(data, settings, lock):
                pass
        except (OSError, CannotStart) as error:
            shutil.rmtree(journal)
            raise CannotStart(f"{file} could not be loaded, so nothing was restored. {error}") from None


def _require_embedded(settings: Settings) -> None:
    if settings.redis_url:
        raise BadSetting("DUESHOP_REDIS_URL is set: use that Redis's own tools, as docs/store.md describes")


def _take_snapshot(client: redis.Redis) -> None:
    def once_idle() -> Any:
        while True:
            state: Any = client.info("persistence")
            if not state["rdb_bgsave_in_progress"] and not state["aof_rewrite_in_progress"]:
                return state
            time.sleep(0.05)

    once_idle()
    client.bgsave(schedule=False)
    if once_idle()["rdb_last_bgsave_status"] != "ok":
        raise OSError("The store could not write a snapshot. Is its disk full?")
