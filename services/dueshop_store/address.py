"""Where Redis is: one URL, read once, for the store's own client and for Celery's."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self
from urllib.parse import SplitResult, parse_qsl, unquote, urlsplit

_DEFAULT_PORTS = {"redis": 6379, "rediss": 6379, "sentinel": 26379, "sentinels": 26379}
_TLS_FILES = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile")


@dataclass(frozen=True, slots=True)
class Address:
    """`hosts` are the sentinels when there is a `master`, and empty when there is a `socket`."""

    hosts: tuple[tuple[str, int], ...] = ()
    socket: str | None = None
    master: str | None = None
    database: int = 0
    username: str | None = None
    password: str | None = field(default=None, repr=False)
    sentinel_password: str | None = field(default=None, repr=False)
    tls: dict[str, Any] | None = None

    @classmethod
    def parse(cls, url: str) -> Self:
        """Raises `ValueError`, with a message that repeats no part of the URL that may be a password."""
        try:
            parts = urlsplit(url)
        except ValueError:
            raise ValueError("is not a URL; percent-encode any punctuation in its password") from None
        if parts.scheme != "unix" and parts.scheme not in _DEFAULT_PORTS:
            raise ValueError("must begin with redis://, rediss://, unix://, sentinel:// or sentinels://")
        query = dict(parse_qsl(parts.query))
        place = _socket(parts, query) if parts.scheme == "unix" else _servers(parts, query)
        if query or parts.fragment:
            raise ValueError("has an option that does not go with its scheme; see docs/store.md")
        username, password = unquote(parts.username or ""), unquote(parts.password or "")
        return cls(username=username or None, password=password or None, **place)

    def __str__(self) -> str:
        hosts = ",".join(f"{host}:{port}" for host, port in self.hosts)
        return self.socket or (f"{hosts} (master {self.master})" if self.master else hosts)


def _socket(parts: SplitResult, query: dict[str, str]) -> dict[str, Any]:
    if parts.hostname or not parts.path.startswith("/"):
        raise ValueError("needs the socket's whole path, as in unix:///run/redis.sock")
    return {"socket": unquote(parts.path), "database": _database(query.pop("db", ""))}


def _servers(parts: SplitResult, query: dict[str, str]) -> dict[str, Any]:
    names = parts.netloc.rpartition("@")[2].split(",")
    place: dict[str, Any] = {"hosts": tuple(_host(name, _DEFAULT_PORTS[parts.scheme]) for name in names)}
    path = parts.path.strip("/")
    if parts.scheme.startswith("sentinel"):
        master, _, path = path.partition("/")
        if not master:
            raise ValueError("needs the master's name, as in sentinel://one:26379,two:26379/mymaster")
        place |= {"master": unquote(master), "sentinel_password": query.pop("sentinel_password", None)}
    elif len(names) > 1:
        raise ValueError("names several hosts, which only sentinel:// may")
    if parts.scheme in ("rediss", "sentinels"):
        place["tls"] = _tls(query)
    return place | {"database": _database(path)}


def _host(text: str, default_port: int) -> tuple[str, int]:
    try:
        parts = urlsplit(f"//{text}")
        if parts.hostname:
            return parts.hostname, parts.port or default_port
    except ValueError:
        pass
    raise ValueError("needs a host and a port up to 65535; percent-encode any punctuation in its password")


def _database(text: str) -> int:
    if text and not text.isdecimal():
        raise ValueError("must end in a database number, as in redis://localhost:6379/0")
    return int(text or 0)


def _tls(query: dict[str, str]) -> dict[str, Any]:
    files = {name: query.pop(name) for name in _TLS_FILES if name in query}
    for name, path in files.items():
        if not Path(path).is_file():
            raise ValueError(f"has {name}={path!r}, which is not a file")
    checking = query.pop("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if checking not in ("required", "none"):
        raise ValueError("must have ssl_cert_reqs=required or ssl_cert_reqs=none")
    return files | {"ssl_cert_reqs": checking, "ssl_check_hostname": checking == "required"}
