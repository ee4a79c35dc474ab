"""Who may come in.

With keys, the key decides: a browser never adds one by itself, so a foreign page has nothing to borrow.
With none, being able to reach the gateway is the only credential, and a foreign page could borrow that
from its reader's browser, directly or under a name of its own that it points here.
"""

import hashlib
import hmac
from ipaddress import IPv4Address, IPv6Address, ip_address

from flask import g, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, Unauthorized

from dueshop_store import ANONYMOUS, Settings


class Door:
    def __init__(self, settings: Settings) -> None:
        self._keys = [(_digest(key.secret), key.name) for key in settings.api_keys]
        self._beyond_loopback = settings.allow_anonymous
        self._names = {"localhost", *settings.allowed_hosts}

    def admit(self) -> None:
        if not self._keys:
            self._check_peer()
            self._check_host()
            _check_origin()
            g.owner = ANONYMOUS
        elif request.path.startswith("/v1/"):
            g.owner = self._key_holder()

    def _key_holder(self) -> str:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        offered = _digest(secret.strip())
        # Digests of one length, and every key each time, so that the time taken says nothing of any key.
        names = [name for digest, name in self._keys if hmac.compare_digest(digest, offered)]
        if scheme.lower() != "bearer" or not names:
            raise Unauthorized(
                "The API key is missing or unknown. Send its secret as `Authorization: Bearer SECRET`.",
                www_authenticate=WWWAuthenticate("Bearer", {"realm": "dueshop"}),
            )
        return names[0]

    def _check_peer(self) -> None:
        peer = _address(request.remote_addr or "")
        if not self._beyond_loopback and not (peer and peer.is_loopback):
            raise Forbidden("With no API keys, only this machine is served. Set DUESHOP_API_KEYS.")

    def _check_host(self) -> None:
        host = request.host.lower()
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        address = _address(name)
        if name.removesuffix(".") in self._names or (
            address and (self._beyond_loopback or address.is_loopback)
        ):
            return
        raise Forbidden("This Host is not served. Use localhost, or list the name in DUESHOP_ALLOWED_HOSTS.")


def _check_origin() -> None:
    origin = request.headers.get("Origin")
    own = origin is None or origin.lower().partition("://")[2] == request.host.lower()
    # An image or a script comes with no Origin. Following a link here is harmless.
    embedded = (
        request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        and request.headers.get("Sec-Fetch-Dest") != "document"
    )
    if not own or embedded:
        raise Forbidden("A page from another origin may not use this service.")


def _digest(secret: str) -> bytes:
    return hashlib.sha256(secret.encode()).digest()


def _address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return (address.ipv4_mapped or address) if isinstance(address, IPv6Address) else address
