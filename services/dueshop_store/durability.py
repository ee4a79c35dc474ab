"""Whether a Redis that someone else runs can keep the promise of a 202. See docs/guarantees.md."""

from typing import Any

import redis

from dueshop_store.errors import BadSetting
from dueshop_store.store import Store

_OLDEST_VERSION = 7

_SAFE = {
    "appendonly": ("yes", "a crash loses every run since the last snapshot"),
    "appendfsync": ("always", "a power cut loses the runs accepted just before it"),
    "no-appendfsync-on-rewrite": ("no", "a power cut during a rewrite loses the runs accepted meanwhile"),
    "maxmemory-policy": ("noeviction", "runs are thrown away when memory is full"),
}


def risks(store: Store) -> list[str]:
    """How this Redis can lose runs. Raises `BadSetting` if it can never work, or `redis.RedisError`."""
    try:
        store.redis.ping()
    except (redis.AuthenticationError, redis.exceptions.NoPermissionError):
        raise BadSetting("DUESHOP_REDIS_URL has a user or password that Redis does not accept") from None
    except redis.ResponseError as error:
        raise BadSetting(f"DUESHOP_REDIS_URL was refused by Redis: {error}") from None
    try:
        server: Any = store.redis.info("server")
        version = str(server["redis_version"])
        if int(version.partition(".")[0]) < _OLDEST_VERSION:
            raise BadSetting(f"DUESHOP_REDIS_URL leads to Redis {version}; Dueshop needs {_OLDEST_VERSION}+")
        found: Any = store.redis.config_get(*_SAFE)
    except redis.ResponseError:
        needs = ", ".join(f"{name} {safe}" for name, (safe, _) in _SAFE.items())
        return [f"Redis does not show its settings. It can lose runs unless it has {needs}."]
    return [
        f"Redis has {name} {found[name]}, so {harm}. Set it to {safe}."
        for name, (safe, harm) in _SAFE.items()
        if found.get(name, safe) != safe
    ]
