"""A run as clients see it, in an answer and in a webhook alike."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, datetime
from fractions import Fraction
from typing import Any

from dueshop_schemas import number
from dueshop_store.outbox import Delivery, Outbox, message_id
from dueshop_store.run import Run
from dueshop_store.store import Store

Json = dict[str, Any]


def run_document(store: Store, run: Run) -> Json:
    return run_documents(store, [run])[0]


def run_documents(store: Store, runs: Sequence[Run]) -> list[Json]:
    deliveries = Outbox(store).deliveries(runs)
    return [_run(run, deliveries.get(run.id, Delivery())) for run in runs]


def _run(run: Run, delivery: Delivery) -> Json:
    return {
        "id": run.id,
        "name": run.name,
        "status": run.status.value,
        "cost": _figure(run.cost),
        "method": run.method,
        "lower_bound": _figure(run.lower_bound),
        "optimal": run.optimal,
        "candidates": [
            {"method": each.method, "cost": _figure(each.cost), "seconds": each.seconds, "error": each.error}
            for each in run.candidates
        ],
        "error": run.error,
        "notes": list(run.notes),
        "webhook": _webhook(run, delivery) if run.webhook_url else None,
        "created_at": _moment(run.created_at.timestamp()),
        "finished_at": _moment(run.finished_at.timestamp()) if run.finished_at else None,
    }


def _webhook(run: Run, delivery: Delivery) -> Json:
    return {
        "url": run.webhook_url,
        "id": message_id(run.id),
        "status": delivery.status,
        "attempts": [asdict(attempt) | {"at": _moment(attempt.at)} for attempt in delivery.attempts],
        "next_attempt_at": None if delivery.due is None else _moment(delivery.due),
    }


def _figure(value: Fraction | None) -> float | None:
    return None if value is None else number(value)


def _moment(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
