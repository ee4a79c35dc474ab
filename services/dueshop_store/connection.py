"""The way to Redis: a client that gives up quickly, our scripts, and Redis's errors as our own."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.resources import files
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.commands.core import Script
from redis.retry import Retry

from dueshop_store.address import Address
from dueshop_store.errors import StoreFull, StoreUnavailable
from dueshop_store.run import FORMAT

# A gateway must say within 2 s that the store is away, even when the store only hangs.
TIMEOUT = 1.5
SENTINEL_TIMEOUT = 0.4

_CANNOT_WRITE = ("MISCONF", "NOREPLICAS", "FULL")


def connect(address: Address, timeout: float = TIMEOUT) -> redis.Redis:
    """A client that threads may share. It opens no connection until it is used."""
    options: dict[str, Any] = {
        "db": address.database,
        "username": address.username,
        "password": address.password,
        "socket_timeout": timeout,
        "socket_connect_timeout": timeout,
        "retry": Retry(NoBackoff(), 0),
        "max_connections": 10_000,
        "protocol": 2,
        **_tls_options(address),
    }
    if address.socket:
        return redis.Redis(unix_socket_path=address.socket, **options)
    if address.master:
        sentinels = redis.Sentinel(address.hosts, sentinel_kwargs=sentinel_options(address))
        master: redis.Redis = sentinels.master_for(address.master, **options)
        return master
    return redis.Redis(*address.hosts[0], **options)


def sentinel_options(address: Address) -> dict[str, Any]:
    return {
        "password": address.sentinel_password,
        "socket_timeout": SENTINEL_TIMEOUT,
        "socket_connect_timeout": SENTINEL_TIMEOUT,
        "retry": Retry(NoBackoff(), 0),
        **_tls_options(address),
    }


def _tls_options(address: Address) -> dict[str, Any]:
    return {"ssl": True, **address.tls} if address.tls else {}


@contextmanager
def store_errors() -> Iterator[None]:
    """Raise `StoreUnavailable` or `StoreFull` for what Redis raises when it is away or takes no writes."""
    try:
        yield
    except (redis.ConnectionError, redis.TimeoutError, redis.exceptions.MasterDownError) as error:
        raise StoreUnavailable("The store does not answer. Try again shortly.") from error
    except redis.ResponseError as error:
        words = str(error).split()
        refused = isinstance(error, redis.OutOfMemoryError | redis.ReadOnlyError)
        if refused or any(word in words for word in _CANNOT_WRITE):
            raise StoreFull("The store is full or cannot write. Stored runs can still be read.") from error
        if "BUSY" in words:
            raise StoreUnavailable("The store is busy. Try again shortly.") from error
        raise


def takes_writes(client: redis.Redis) -> bool:
    """Redis refuses even an empty script, unless it says no-writes, whenever it would refuse a write."""
    try:
        client.eval("#!lua\n", 0)
    except redis.RedisError:
        return False
    return True


def run_script(client: redis.Redis, name: str, *arguments: str | bytes | float) -> Any:
    """Run scripts/`name`.lua, as one atomic step."""
    with store_errors():
        return _script(name)(args=arguments, client=client)


@cache
def _script(name: str) -> Script:
    folder = files(__package__) / "scripts"
    flags, body = (folder / f"{name}.lua").read_text("utf-8").split("\n", 1)
    common = (folder / "common.lua").read_text("utf-8")
    source = f"{flags}\nlocal FORMAT = '{FORMAT}'\n{common}\n{body}"
    return Script(redis.Redis(), source.encode())
