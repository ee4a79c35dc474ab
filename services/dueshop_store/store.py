"""Runs as their owners see them: accepted, read, listed, stopped and erased."""

import base64
import hashlib
import json
import secrets
import time
import uuid
from collections.abc import Sequence
from typing import Any

import structlog

from dueshop.errors import Fault
from dueshop.methods import SEARCH, cheapest, methods_for
from dueshop.schedule import Schedule
from dueshop_schemas import Submission
from dueshop_store import keys
from dueshop_store.connection import connect, run_script, store_errors
from dueshop_store.documents import pack, unpack, unpack_candidate, unpack_problem
from dueshop_store.endings import Endings
from dueshop_store.errors import IdempotencyConflict, NewerFormat, RunNotFound, ScheduleMissing, TooManyRuns
from dueshop_store.finishing import finish
from dueshop_store.queue import Queue, line_for
from dueshop_store.run import Outcome, Page, Run, Status
from dueshop_store.settings import Settings

ANONYMOUS = ""

# A waiter is woken when its run ends. It also looks this often, which is how it learns that Redis is away.
_LOOK_AGAIN = 1.0

log = structlog.get_logger(__name__)


class Store:
    """Threads may share one. Any method may raise `StoreUnavailable`; none waits long for Redis."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.redis = connect(settings.address)
        self.queue = Queue(settings)
        self._endings = Endings(self.redis)

    def accept(
        self,
        submission: Submission,
        owner: str = ANONYMOUS,
        idempotency_key: str | None = None,
        notes: Sequence[str] = (),
    ) -> Run:
        """Record a run and queue it. Once this returns, the run will end.

        Raises `StoreFull`, `TooManyRuns` or `IdempotencyConflict`.
        """
        run_id, methods = uuid.uuid4().hex, methods_for(submission.problem)
        about = {"name": submission.problem.name, "webhook_url": submission.webhook_url, "notes": notes}
        verdict, *details = run_script(
            self.redis,
            "accept",
            run_id,
            owner,
            json.dumps(about),
            json.dumps([[method, line_for(method)] for method in methods]),
            self.settings.max_queued_runs,
            _digest(idempotency_key) if idempotency_key else "",
            _digest([submission.document, submission.webhook_url]) if idempotency_key else "",
            pack(submission.document),
            pack([[warning.pointer, warning.detail] for warning in submission.warnings]),
        )
        if verdict == b"conflict":
            raise IdempotencyConflict("This Idempotency-Key was used with another problem. Use a new key.")
        if verdict == b"too many":
            raise TooManyRuns(f"{details[0]} of your runs are unfinished, which is the limit. Let some end.")
        run = Run.decode(details[0].decode(), dict(zip(details[1][::2], details[1][1::2], strict=True)))
        if verdict == b"accepted":
            log.info("run accepted", run_id=run.id, owner=owner)
            self.queue.start(run)
        return run

    def get(self, run_id: str, owner: str | None = None) -> Run:
        """With an `owner`, anyone else's run is not found. Raises `RunNotFound` or `NewerFormat`."""
        with store_errors():
            record: Any = self.redis.hgetall(keys.run(run_id))
        if not record or (owner is not None and record.get(b"owner") != owner.encode()):
            raise _not_found()
        return Run.decode(run_id, record)

    def wait(self, run_id: str, seconds: float, owner: str | None = None) -> Run:
        """As `get`, once the run has ended or `seconds` have passed."""
        deadline = time.monotonic() + seconds
        with self._endings.of(run_id) as woken:
            while not (run := self.get(run_id, owner)).ended and (left := deadline - time.monotonic()) > 0:
                woken.wait(min(left, _LOOK_AGAIN))
                woken.clear()
        return run

    def page(
        self, owner: str = ANONYMOUS, status: Status | None = None, limit: int = 50, cursor: int | None = None
    ) -> Page:
        """An owner's runs, newest first. Those in a newer format are left out."""
        before = "+inf" if cursor is None else f"({cursor}"
        found = run_script(self.redis, "page", keys.listing(owner, status), before, limit + 1)
        runs = []
        for run_id, _, record in found[:limit]:
            try:
                runs.append(Run.decode(run_id.decode(), dict(zip(record[::2], record[1::2], strict=True))))
            except NewerFormat:
                continue
        return Page(tuple(runs), int(found[limit - 1][1]) if len(found) > limit else None)

    def problem(self, run: Run) -> dict[str, Any]:
        """The problem document, as it was understood."""
        document: dict[str, Any] = unpack(self._document(run, "problem"))
        return document

    def warnings(self, run: Run) -> list[Fault]:
        return [Fault(*warning) for warning in unpack(self._document(run, "warnings"))]

    def schedule(self, run: Run, method: str | None = None) -> Schedule:
        """The best so far with the candidates beside it, or one method's. Raises `ScheduleMissing`."""
        with store_errors():  # in one transaction, since a running search replaces its schedule
            reading = self.redis.pipeline()
            reading.hgetall(keys.run(run.id))
            reading.hgetall(keys.documents(run.id))
            record, documents = reading.execute()
        if not record:
            raise _not_found()
        run = Run.decode(run.id, record)
        outcomes = [outcome for outcome in run.candidates if method in (None, outcome.method)]
        if all(outcome.cost is None for outcome in outcomes):
            raise ScheduleMissing(_why_no_schedule(run, method, outcomes))
        problem = unpack_problem(documents[b"problem"])
        return cheapest(
            unpack_candidate(problem, outcome, documents.get(f"schedule:{outcome.method}".encode()))
            for outcome in outcomes
        )

    def stop(self, run: Run) -> Run:
        """End the search with its best so far, whether it is running, queued or lost with its worker."""
        unstarted = Outcome(SEARCH, error="Stopped before it had a schedule.")
        if run_script(self.redis, "stop", run.id, SEARCH, unstarted.encode(), self.settings.lease_seconds):
            finish(self.redis, run.id)
        return self.get(run.id)

    def delete(self, run: Run) -> None:
        """Erase a run and its webhook. Whatever is working on it stops."""
        run_script(self.redis, "delete", run.id)
        log.info("run erased", run_id=run.id)

    def check_ready(self) -> None:
        """Raise `StoreUnavailable`, or its kind `StoreFull`, unless a run could be accepted now."""
        run_script(self.redis, "ready")

    def webhook_secrets(self) -> tuple[str, ...]:
        """Those in the settings, or else one that is made on first use and kept in the store."""
        if self.settings.webhook_secret:
            return self.settings.webhook_secret
        with store_errors():
            while not isinstance(kept := self.redis.get(keys.WEBHOOK_SECRET), bytes):
                made = b"whsec_" + base64.b64encode(secrets.token_bytes(32))
                self.redis.set(keys.WEBHOOK_SECRET, made, nx=True)
        return (kept.decode(),)

    def close(self) -> None:
        self._endings.close()
        self.queue.close()
        self.redis.close()

    def _document(self, run: Run, name: str) -> bytes:
        with store_errors():
            packed = self.redis.hget(keys.documents(run.id), name)
        if not isinstance(packed, bytes):
            raise _not_found()
        return packed


def _digest(document: object) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def _not_found() -> RunNotFound:
    return RunNotFound("There is no such run. It may have been deleted, or have expired.")


def _why_no_schedule(run: Run, method: str | None, outcomes: Sequence[Outcome]) -> str:
    if method and method not in run.methods:
        return f"This run does not use {method}. Its methods are {', '.join(run.methods)}."
    if method and outcomes:
        return f"{method} found no schedule: {outcomes[0].error}"
    return run.error or "There is no schedule yet. Wait for the run to end, and ask again."
