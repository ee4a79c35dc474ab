"""A bound on requests that keep a thread for long, so that some threads are always left for the rest."""

import math
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from werkzeug.exceptions import TooManyRequests

_ONE_OWNERS_SHARE = 0.75


class Seats:
    """Where there are several owners, none can take every seat."""

    def __init__(self, count: int, several_owners: bool, refusal: str) -> None:
        self._count = count
        self._share = math.ceil(count * _ONE_OWNERS_SHARE) if several_owners else count
        self._refusal = refusal
        self._taken: Counter[str] = Counter()
        self._lock = threading.Lock()

    @contextmanager
    def take(self, owner: str) -> Iterator[None]:
        with self._lock:
            if self._taken.total() >= self._count or self._taken[owner] >= self._share:
                raise TooManyRequests(self._refusal, retry_after=1)
            self._taken[owner] += 1
        try:
            yield
        finally:
            with self._lock:
                self._taken[owner] -= 1
