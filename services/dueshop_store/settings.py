"""Every setting of the service, read from the environment and checked at start. See docs/settings.md."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Annotated, Self, get_args

from dueshop_store import setting_values as read
from dueshop_store.address import Address
from dueshop_store.errors import BadSetting
from dueshop_store.setting_values import ApiKey, Network


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The field `some_name` comes from `DUESHOP_SOME_NAME`, through the reader in its annotation."""

    redis_url: Annotated[str | None, read.redis_url] = field(default=None, repr=False)
    store_memory_mb: Annotated[int, read.whole(8, 2**20)] = 2048
    store_disk_reserve_mb: Annotated[int, read.whole(0, 2**40)] = 64
    retention_seconds: Annotated[float, read.number(1, 10**9)] = 7 * 24 * 3600

    api_keys: Annotated[tuple[ApiKey, ...], read.api_keys] = ()
    allow_anonymous: Annotated[bool, read.flag] = False
    allowed_hosts: Annotated[tuple[str, ...], read.host_names] = ()
    max_queued_runs: Annotated[int, read.whole(1, 10**7)] = 10_000
    max_waits: Annotated[int, read.whole(0, 1000)] = 64  # held in each gateway process
    gateway_processes: Annotated[int, read.whole(1, 64)] = 2

    webhook_secret: Annotated[tuple[str, ...], read.webhook_secrets] = field(default=(), repr=False)
    webhook_allow: Annotated[tuple[str | Network, ...], read.hosts_and_networks] = ()

    cores: Annotated[int | None, read.whole(1, 4096)] = None
    searches: Annotated[int, read.whole(1, 256)] = 4
    lease_seconds: Annotated[float, read.number(1, 3600)] = 10
    max_attempts: Annotated[int, read.whole(1, 100)] = 5
    shutdown_seconds: Annotated[float, read.number(0, 3600)] = 5

    log_level: Annotated[str, read.one_of("debug", "info", "warning", "error")] = "info"
    log_format: Annotated[str, read.one_of("auto", "json", "text")] = "auto"

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        """An empty variable counts as unset. Raises `BadSetting`."""
        values = {}
        for setting in fields(cls):
            variable = f"DUESHOP_{setting.name.upper()}"
            reader: Callable[[str], object] = get_args(setting.type)[1]
            if text := environment.get(variable, "").strip():
                try:
                    values[setting.name] = reader(text)
                except ValueError as error:
                    raise BadSetting(f"{variable} {error}") from None
        return cls(**values)  # type: ignore[arg-type]

    @property
    def address(self) -> Address:
        if self.redis_url is None:
            raise BadSetting("DUESHOP_REDIS_URL is not set: set it, or use `dueshop serve`, which needs none")
        return Address.parse(self.redis_url)
