"""Holds a claim while its method works: renews the lease, stores the best so far, notices a stop."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import structlog

from dueshop.schedule import Candidate
from dueshop_store import StoreUnavailable
from dueshop_store.claims import Claim

_ROUND_SECONDS = 0.2

log = structlog.get_logger(__name__)


class Lease:
    def __init__(self, claim: Claim) -> None:
        self.lost = False
        self.best: Candidate | None = None
        self._claim = claim
        self._shown: Candidate | None = None
        self._renewed = time.monotonic()

    def tend(self) -> None:
        try:
            self._check()
            if (best := self.best) and best is not self._shown:
                self._claim.show(best)
                self._shown = best
        except StoreUnavailable:
            pass
        except Exception:  # the keeper must outlive it, for the sake of later leases
            log.exception("lease not kept", run_id=self._claim.run_id, method=self._claim.method)

    def _check(self) -> None:
        now = time.monotonic()
        if now - self._renewed > self._claim.store.settings.lease_seconds / 5:
            self.lost = not self._claim.renew()
            self._renewed = now
        else:
            self.lost = not self._claim.is_held()


class LeaseKeeper:
    """Tends a process's one lease from a thread, so that its method never waits for the store.

    The thread serves task after task: to start and join one costs about as much as to schedule a small shop.
    """

    def __init__(self) -> None:
        self._lease: Lease | None = None
        self._tending = threading.Lock()
        self._thread: threading.Thread | None = None

    @contextmanager
    def hold(self, claim: Claim) -> Iterator[Lease]:
        """Once the block has ended, the keeper writes nothing more for this claim."""
        if self._thread is None:
            self._thread = threading.Thread(target=self._keep, name="lease", daemon=True)
            self._thread.start()
        self._lease = Lease(claim)
        try:
            yield self._lease
        finally:
            with self._tending:
                self._lease = None

    def _keep(self) -> None:
        while True:
            time.sleep(_ROUND_SECONDS)
            with self._tending:
                if self._lease and not self._lease.lost:
                    self._lease.tend()
