"""Holds a claim while its method works: renews the lease, stores the best so far, notices a stop."""

import threading
import time
from contextlib import suppress
from typing import Self

from dueshop.schedule import Candidate
from dueshop_store import StoreUnavailable
from dueshop_store.claims import Claim

_ROUND_SECONDS = 0.2


class Lease:
    """It has a thread of its own, so the method never waits for the store, and works on while it is away."""

    def __init__(self, claim: Claim) -> None:
        self.lost = False
        self.best: Candidate | None = None
        self._claim = claim
        self._shown: Candidate | None = None
        self._renewed = time.monotonic()
        self._released = threading.Event()
        self._thread = threading.Thread(target=self._hold, name="lease", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._released.set()
        self._thread.join()

    def _hold(self) -> None:
        while not self.lost and not self._released.wait(_ROUND_SECONDS):
            with suppress(StoreUnavailable):
                self._round()

    def _round(self) -> None:
        now = time.monotonic()
        if now - self._renewed > self._claim.store.settings.lease_seconds / 5:
            self.lost = not self._claim.renew()
            self._renewed = now
        else:
            self.lost = not self._claim.is_held()
        if (best := self.best) and best is not self._shown:
            self._claim.show(best)
            self._shown = best
