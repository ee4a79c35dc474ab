"""What is checked before any part starts, so that a mistake costs one line and leaves nothing running."""

import errno
import ipaddress
import os
import socket
import time
from contextlib import closing

import redis
import structlog

from dueshop_store import BadSetting, Settings, Store
from dueshop_store.durability import risks

# What a service that was killed a moment ago still holds is released well within this.
PREDECESSOR_SECONDS = 1.5

log = structlog.get_logger(__name__)


class CannotStart(Exception):
    """The message is one line that says what to do."""


def listen(settings: Settings, host: str, port: int) -> socket.socket:
    """Take the port. It is held while the gateway restarts, so clients wait and are not refused."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise BadSetting(f"--host {host} is neither an address nor a known name") from None
    family, _, _, _, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    if not (ipaddress.ip_address(address[0]).is_loopback or settings.api_keys or settings.allow_anonymous):
        raise BadSetting(
            f"--host {host} would let in anyone who can reach it. "
            "Set DUESHOP_API_KEYS, or DUESHOP_ALLOW_ANONYMOUS=true if that is what you want."
        )
    deadline = time.monotonic() + PREDECESSOR_SECONDS
    while True:
        try:
            return socket.create_server(address, family=family, backlog=2048)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise CannotStart(
                    f"Cannot listen on {host}:{port}: {os.strerror(error.errno or 0)}."
                ) from None
            if time.monotonic() > deadline:
                raise CannotStart(f"Port {port} is in use. Choose another with --port.") from None
            time.sleep(0.1)


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def inspect_store(settings: Settings) -> bool:
    """Warn if an outside Redis can lose runs, and say whether it answered. It may yet be on its way up."""
    with closing(Store(settings)) as store:
        try:
            found = risks(store)
        except redis.RedisError as error:
            log.warning("Redis does not answer; waiting for it", at=str(settings.address), cause=str(error))
            return False
    for risk in found:
        log.warning(risk)
    return True
