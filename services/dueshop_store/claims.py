"""Runs as a worker sees them: it claims one method, holds it on a lease, and records what it finds.

Only the holder's writes count, so a message that comes twice, or a worker given up for dead, does no harm.
"""

import json
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import structlog

from dueshop.model import Problem
from dueshop.schedule import Candidate
from dueshop_store import keys, metrics
from dueshop_store.connection import run_script, store_errors
from dueshop_store.documents import pack, unpack_problem
from dueshop_store.finishing import finish
from dueshop_store.queue import queue_for
from dueshop_store.run import Outcome
from dueshop_store.store import Store

_WORTH_KEEPING_BYTES = 100_000

log = structlog.get_logger(__name__)


@dataclass
class Claim:
    """Every method can be called again after `StoreUnavailable`."""

    store: Store
    run_id: str
    method: str
    holder: str
    attempt: int
    waited: float
    packed_problem: bytes
    kept_cost: Fraction | None  # of the stored schedule, which may be an earlier attempt's

    def problem(self) -> Problem:
        small = len(self.packed_problem) < _WORTH_KEEPING_BYTES
        return _problem_of(self.run_id, self.packed_problem) if small else unpack_problem(self.packed_problem)

    def is_held(self) -> bool:
        """False once the run is stopped or erased, or another worker has taken over."""
        with store_errors():
            holder = self.store.redis.hget(keys.run(self.run_id), f"holder:{self.method}")
        return holder == self.holder.encode()

    def renew(self) -> bool:
        return bool(self._run("renew", self.store.settings.lease_seconds))

    def show(self, candidate: Candidate) -> None:
        """Store the best so far. It stays if the worker dies."""
        self._record(candidate)

    def settle(self, candidate: Candidate) -> bool:
        """Store the method's last word. True if no other method is left, so that the final step is due."""
        counts = metrics.METHOD_DURATION.observe(candidate.seconds, self.method)
        if self.attempt == 1:
            counts += metrics.QUEUE_WAIT.observe(self.waited, queue_for(self.method))
        if candidate.error:
            counts += metrics.METHOD_FAILURES.add(self.method)
        return bool(self._record(candidate, json.dumps(counts)))

    def hand_back(self) -> None:
        self._run("hand_back")

    def _record(self, candidate: Candidate, *counts: str) -> Any:
        schedule = candidate.schedule
        if schedule and self.kept_cost is not None and schedule.cost > self.kept_cost:
            schedule = None
        packed = pack(schedule.placements) if schedule else b""
        lease = self.store.settings.lease_seconds
        answer = self._run("record", lease, Outcome.of(candidate).encode(), packed, *counts)
        if schedule:
            self.kept_cost = schedule.cost
        return answer

    def _run(self, script: str, *arguments: str | bytes | float) -> Any:
        return run_script(self.store.redis, script, self.run_id, self.method, self.holder, *arguments)


@lru_cache(maxsize=1)
def _problem_of(run_id: str, packed: bytes) -> Problem:
    """A process often takes several methods of one run in a row. They share its expanded calendars."""
    return unpack_problem(packed)


def claim(store: Store, run_id: str, method: str, holder: str) -> Claim | None:
    """None if there is nothing to do: the method is done or in good hands, or has had all its attempts."""
    lease, attempts = store.settings.lease_seconds, store.settings.max_attempts
    given_up = Outcome(method, error=f"Its worker died each of the {attempts} times that it was tried.")
    verdict, *details = run_script(
        store.redis, "claim", run_id, method, holder, lease, attempts, given_up.encode()
    )
    if verdict == b"given up":
        log.error("method given up", run_id=run_id, method=method, attempts=attempts)
        if details[0]:
            finish(store.redis, run_id)
    if verdict != b"claimed":
        return None
    attempt, waited, kept, problem = details
    kept_cost = Outcome.decode(method, kept.decode()).cost if kept else None
    return Claim(store, run_id, method, holder, int(attempt), float(waited), problem, kept_cost)
