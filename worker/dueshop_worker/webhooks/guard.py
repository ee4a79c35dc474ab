"""Which addresses a webhook may reach: public ones, and those the operator has allowed."""

from collections.abc import Iterable
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_network

Address = IPv4Address | IPv6Address

_GLOBAL_UNICAST = IPv6Network("2000::/3")
_NAT64 = IPv6Network("64:ff9b::/96")
# `is_global` is true for parts of these in some Python releases.
_SPECIAL = [ip_network(each) for each in ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "3fff::/20")]


def is_public(address: Address) -> bool:
    address = _unmapped(address)
    if isinstance(address, IPv6Address):
        # A translator or a tunnel passes these on to the IPv4 address inside them.
        if address in _NAT64:
            return is_public(IPv4Address(address.packed[-4:]))
        if address.sixtofour:
            return is_public(address.sixtofour)
        if address not in _GLOBAL_UNICAST:
            return False
    special = address.is_multicast or any(address in network for network in _SPECIAL)
    return address.is_global and not special


def _unmapped(address: Address) -> Address:
    return (address.ipv4_mapped or address) if isinstance(address, IPv6Address) else address


class Guard:
    """`allowed` holds host names, addresses and networks that may be reached though they are not public."""

    def __init__(self, allowed: Iterable[str] = ()) -> None:
        self._networks: list[IPv4Network | IPv6Network] = []
        self._hosts: set[str] = set()
        for entry in allowed:
            try:
                self._networks.append(ip_network(entry, strict=False))
            except ValueError:
                self._hosts.add(_canonical(entry))

    def permits(self, host: str, address: Address) -> bool:
        """Whether `address`, which `host` resolved to, may be connected to."""
        return (
            is_public(address)
            or _canonical(host) in self._hosts
            or any(_unmapped(address) in network for network in self._networks)
        )


def _canonical(host: str) -> str:
    return host.lower().removesuffix(".")
