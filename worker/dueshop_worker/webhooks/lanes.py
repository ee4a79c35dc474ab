"""Shares out connections, so that a slow receiver holds up its own webhooks alone."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

from dueshop import limits


class Lanes:
    """A webhook takes a place at its URL, then at its host, then among all. Waiting takes no wider place."""

    def __init__(self) -> None:
        self._places: dict[tuple[str, ...], asyncio.Semaphore] = {}
        self._users: Counter[tuple[str, ...]] = Counter()

    def is_crowded(self, url: str) -> bool:
        return self._users[_host_and_path(url)] >= limits.WEBHOOK_BACKLOG

    @asynccontextmanager
    async def turn(self, url: str) -> AsyncIterator[None]:
        host, path = _host_and_path(url)
        async with (
            self._place((host, path), limits.WEBHOOKS_TO_A_URL),
            self._place((host,), limits.WEBHOOKS_TO_A_HOST),
            self._place((), limits.WEBHOOKS_AT_ONCE),
        ):
            yield

    @asynccontextmanager
    async def _place(self, lane: tuple[str, ...], width: int) -> AsyncIterator[None]:
        self._users[lane] += 1
        try:
            async with self._places.setdefault(lane, asyncio.Semaphore(width)):
                yield
        finally:
            self._users[lane] -= 1
            if not self._users[lane]:
                del self._users[lane], self._places[lane]


def _host_and_path(url: str) -> tuple[str, str]:
    parts = urlsplit(url)
    return parts.netloc.rpartition("@")[2].lower(), parts.path
