"""The two tasks of a run's chord: run one method, and keep the cheapest. Either may safely come twice."""

import mmap
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

import structlog

from dueshop.methods import SEARCH, run_method
from dueshop.model import Problem
from dueshop.schedule import Candidate, Schedule
from dueshop.watch import Watch
from dueshop_store import Store, StoreUnavailable
from dueshop_store.claims import Claim, claim
from dueshop_store.finishing import finish
from dueshop_worker.cores import Cores, Share
from dueshop_worker.lease import Lease, LeaseKeeper

T = TypeVar("T")

_RETRY_SECONDS = 0.25

log = structlog.get_logger(__name__)


class Tasks:
    """Made before the pool forks. It opens no connection and starts no thread until a task runs."""

    def __init__(self, store: Store, cores: Cores) -> None:
        self._store = store
        self._cores = cores
        self._keeper = LeaseKeeper()
        self._leaving = mmap.mmap(-1, 1)  # shared with every process of the pool

    def leave(self) -> None:
        """Have the pool's processes finish what they hold, or hand it back."""
        self._leaving[0] = 1

    def run_method(self, run_id: str, method: str) -> bool:
        """True if this gave the run's last answer."""
        holder = uuid.uuid4().hex
        with (
            structlog.contextvars.bound_contextvars(run_id=run_id, method=method),
            suppress(StoreUnavailable),
        ):
            if held := self._patiently(lambda: claim(self._store, run_id, method, holder)):
                return self._work(held)
        return False

    def keep_cheapest(self, run_id: str) -> None:
        with suppress(StoreUnavailable):
            self._patiently(lambda: finish(self._store.redis, run_id))

    def _work(self, held: Claim) -> bool:
        with self._keeper.hold(held) as lease:
            candidate = self._answer(held, lease)
        if lease.lost:
            log.info("method no longer wanted")
        elif candidate:
            last = self._patiently(lambda: held.settle(candidate))
            seconds, found = round(candidate.seconds, 3), candidate.error is None
            log.info("method ended", attempt=held.attempt, seconds=seconds, found=found)
            return last
        else:
            if lease.best:
                held.show(lease.best)
            held.hand_back()
            log.info("method handed back")
        return False

    def _answer(self, held: Claim, lease: Lease) -> Candidate | None:
        """None if the method should be handed back."""
        try:
            problem = held.problem()
            return self._search(problem, lease) if held.method == SEARCH else run_method(held.method, problem)
        except Exception as error:
            log.exception("method could not begin")
            return Candidate(held.method, 0, error=f"could not begin: {type(error).__name__}")

    def _search(self, problem: Problem, lease: Lease) -> Candidate | None:
        options = problem.options
        # A limit on work promises the same result every time, whoever else is searching.
        with self._cores.share(options.threads, fixed=options.work_limit is not None) as share:
            if not share.wait(give_up=lambda: lease.lost or bool(self._leaving[0])):
                return None
            log.info("search began", threads=share.rebalance())
            return self._follow(replace(problem, options=replace(options, threads=share.most)), lease, share)

    def _follow(self, problem: Problem, lease: Lease, share: Share) -> Candidate | None:
        began = time.monotonic()
        near_the_end = began + problem.options.time_limit - self._store.settings.shutdown_seconds
        interrupted = False

        def improved(schedule: Schedule) -> None:
            lease.best = Candidate(SEARCH, time.monotonic() - began, schedule)

        def should_stop() -> bool:
            nonlocal interrupted
            interrupted |= bool(self._leaving[0]) and time.monotonic() < near_the_end
            return lease.lost or interrupted

        candidate = run_method(SEARCH, problem, Watch(improved, should_stop, share.rebalance))
        if candidate.schedule:
            lease.best = candidate
        return None if interrupted else lease.best or candidate

    def _patiently(self, step: Callable[[], T]) -> T:
        """Wait for a store that is away, unless the worker is leaving: then the reaper will see to it."""
        while True:
            try:
                return step()
            except StoreUnavailable:
                if self._leaving[0]:
                    raise
                time.sleep(_RETRY_SECONDS)
