"""The webhooks that are owed, and what became of each attempt.

A run's final step puts it here. It leaves only when an attempt is recorded as delivered or abandoned.
"""

import json
import uuid
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Literal

from dueshop import limits
from dueshop_store import keys, metrics
from dueshop_store.connection import run_script, store_errors
from dueshop_store.run import Run
from dueshop_store.store import Store

Verdict = Literal["delivered", "failed", "abandoned"]


@dataclass(frozen=True, slots=True)
class Claim:
    """The right to make one attempt, for as long as its lease is renewed."""

    run_id: str
    token: str
    url: str
    failures: int


@dataclass(frozen=True, slots=True)
class Attempt:
    at: float
    seconds: float
    status_code: int | None
    error: str | None


@dataclass(frozen=True, slots=True)
class Delivery:
    """`due` is when the next attempt is, unless one is under way or none is to come."""

    status: Literal["pending", "delivered", "abandoned"] = "pending"
    attempts: tuple[Attempt, ...] = ()
    due: float | None = None


def message_id(run_id: str) -> str:
    """The `webhook-id`, which is the same however often a run is announced."""
    return f"msg_{run_id}"


class Outbox:
    def __init__(self, store: Store) -> None:
        self._redis = store.redis
        self._lease = store.settings.lease_seconds

    def claim(self, most: int) -> list[Claim]:
        """The webhooks that have been due longest."""
        token = uuid.uuid4().hex
        return [
            Claim(run_id.decode(), token, json.loads(about)["webhook_url"], int(failures))
            for run_id, failures, about in run_script(self._redis, "outbox_claim", token, self._lease, most)
        ]

    def renew(self, claims: Iterable[Claim]) -> int:
        """Returns how many are still held: a claim is lost when it lapses, or its run is erased."""
        return self._hold(claims, self._lease, release=False)

    def hand_back(self, claims: Iterable[Claim], delay: float = 0) -> None:
        self._hold(claims, delay, release=True)

    def settle(self, claim: Claim, attempt: Attempt, verdict: Verdict, delay: float = 0) -> None:
        """Record an attempt. One that `failed` is due again after `delay`. A lost claim changes nothing."""
        run_script(
            self._redis,
            "outbox_settle",
            claim.run_id,
            claim.token,
            json.dumps(asdict(attempt)),
            limits.WEBHOOK_ATTEMPTS_KEPT,
            verdict,
            delay,
            json.dumps(metrics.WEBHOOK_DELIVERIES.add(verdict)),
        )

    def resend(self, run: Run) -> None:
        """Owe the webhook of a run that has ended again, with the whole retry schedule before it."""
        run_script(self._redis, "outbox_resend", run.id)

    def deliveries(self, runs: Sequence[Run]) -> dict[str, Delivery]:
        """By run id, for those of the runs that have ended and have a webhook."""
        announced = [run.id for run in runs if run.webhook_url and run.ended]
        reading = self._redis.pipeline()
        for run_id in announced:
            reading.hgetall(keys.webhook(run_id))
            reading.zscore(keys.OUTBOX, run_id)
        with store_errors():
            answers = reading.execute()
        return dict(zip(announced, map(_delivery, answers[::2], answers[1::2]), strict=True))

    def _hold(self, claims: Iterable[Claim], seconds: float, *, release: bool) -> int:
        pairs = [part for claim in claims for part in (claim.run_id, claim.token)]
        return run_script(self._redis, "outbox_hold", seconds, int(release), *pairs) if pairs else 0


def _delivery(record: dict[bytes, bytes], due: float | None) -> Delivery:
    attempts = tuple(Attempt(**attempt) for attempt in json.loads(record.get(b"attempts", b"[]")))
    if due is not None:
        return Delivery("pending", attempts, None if b"claim" in record else due)
    return Delivery("delivered" if record.get(b"outcome") == b"delivered" else "abandoned", attempts)
