"""How the text of a setting becomes its value. Each reader raises `ValueError` with what to do."""

import base64
import ipaddress
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from dueshop_store.address import Address

Network = ipaddress.IPv4Network | ipaddress.IPv6Network

_HOST_NAME = re.compile(r"(?![\d.]+$)[a-z0-9_]([a-z0-9_.-]*[a-z0-9])?")


@dataclass(frozen=True, slots=True)
class ApiKey:
    """`name` owns the runs. Two keys may share one, so that a secret can be replaced with an overlap."""

    name: str
    secret: str = field(repr=False)


def listed(text: str) -> tuple[str, ...]:
    entries = tuple(entry.strip() for entry in text.split(",") if entry.strip())
    if not entries:
        raise ValueError("lists nothing; leave it unset, or separate its entries with commas")
    return entries


def number(least: float, most: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        if not re.fullmatch(r"\d*\.?\d+", text) or not least <= float(text) <= most:
            raise ValueError(f"must be a number from {least} to {most}, not {text!r}")
        return float(text)

    return read


def whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise ValueError(f"must be a whole number from {least} to {most}, not {text!r}")
        return int(text)

    return read


def one_of(*choices: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"must be one of {', '.join(choices)}, not {text!r}")
        return text.lower()

    return read


def flag(text: str) -> bool:
    return one_of("true", "false", "yes", "no", "1", "0")(text) in ("true", "yes", "1")


def redis_url(text: str) -> str:
    Address.parse(text)
    return text


def api_keys(text: str) -> tuple[ApiKey, ...]:
    keys: list[ApiKey] = []
    for place, entry in enumerate(listed(text), start=1):
        match = re.fullmatch(r"([A-Za-z0-9_.@-]{1,64}):([!-~]+)", entry)
        if not match:
            raise ValueError(f"needs name:secret, in ASCII without spaces, but entry {place} is not that")
        if any(key.secret == match[2] for key in keys):
            raise ValueError(f"repeats a secret in entry {place}; give each key its own")
        keys.append(ApiKey(match[1], match[2]))
    return tuple(keys)


def webhook_secrets(text: str) -> tuple[str, ...]:
    secrets = listed(",".join(text.split()))
    for secret in secrets:
        encoded = secret.removeprefix("whsec_")
        try:
            key = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
        except ValueError:
            key = b""
        if encoded == secret or len(key) < 16:
            raise ValueError("must be whsec_ and then 16 or more bytes in base64: openssl rand -base64 32")
    return secrets


def host_names(text: str) -> tuple[str, ...]:
    names = listed(text.lower())
    for name in names:
        if not _HOST_NAME.fullmatch(name):
            raise ValueError(f"has {name!r}, which is no host name; leave out the scheme and the port")
    return names


def hosts_and_networks(text: str) -> tuple[str | Network, ...]:
    return tuple(map(_host_or_network, listed(text.lower())))


def _host_or_network(entry: str) -> str | Network:
    if _HOST_NAME.fullmatch(entry):
        return entry
    try:
        return ipaddress.ip_network(entry, strict=False)
    except ValueError:
        raise ValueError(f"has {entry!r}, which is no host name, address or network (10.0.0.0/8)") from None
