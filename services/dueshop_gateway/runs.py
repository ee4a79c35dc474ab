"""The routes under /v1/runs."""

from typing import Any

from flask import Response, url_for
from structlog.contextvars import bind_contextvars
from werkzeug.exceptions import Conflict

from dueshop import limits
from dueshop_gateway.answers import RunPageSchema, RunSchema
from dueshop_gateway.context import owner, shared, store
from dueshop_gateway.downloads import SCHEDULE_FILES, download
from dueshop_gateway.parameters import ListQuery, Routes, ScheduleQuery, SubmitHeaders, WaitQuery
from dueshop_gateway.spec import ACCESS, BODY, ONE_RUN, PROBLEM_BODY, Json, answer, operation
from dueshop_gateway.uploads import posted_problem
from dueshop_schemas.problem_schema import ProblemSchema
from dueshop_store import Run
from dueshop_store.outbox import Outbox
from dueshop_store.run_document import run_document, run_documents

runs = Routes("runs", __name__, url_prefix="/v1/runs", description="Problems on their way to a schedule")

_LOCATION = {"Location": {"description": "The run's path.", "required": True, "schema": {"type": "string"}}}
_ACCEPTED = answer(202, "The run is stored, and will end.", RunSchema, headers=_LOCATION)


@runs.post("")
@runs.arguments(SubmitHeaders, location="headers", as_kwargs=True)
@operation("submitRun", _ACCEPTED, (*BODY, 409, 503), requestBody=PROBLEM_BODY)
def submit(idempotency_key: str | None = None) -> tuple[Json, int, Json]:
    """Submit a problem"""
    reading = posted_problem()
    run = store().accept(reading.submission, owner(), idempotency_key, reading.notes)
    bind_contextvars(run_id=run.id)
    return run_document(store(), run), 202, {"Location": url_for(".show", id=run.id)}


@runs.get("")
@runs.arguments(ListQuery, location="query", as_kwargs=True)
@operation("listRuns", answer(200, "One page.", RunPageSchema), (*ACCESS, 503))
def listing(**query: Any) -> Json:
    """List your runs, newest first"""
    page = store().page(owner(), **query)
    return {"runs": run_documents(store(), page.runs), "next": page.next}


@runs.get("/<run:id>")
@runs.arguments(WaitQuery, location="query", as_kwargs=True)
@operation("getRun", answer(200, "The run, whether or not it has ended.", RunSchema), (*ONE_RUN, 429))
def show(id: str, wait: float) -> Json:
    """Read a run, or wait for its end"""
    run = _own(id)
    if wait and not run.ended:
        with shared().waits.take(owner()):
            run = store().wait(id, min(wait, limits.WAIT_SECONDS), owner())
    return run_document(store(), run)


@runs.delete("/<run:id>")
@operation("deleteRun", {"204": {"description": "Erased."}}, ONE_RUN)
def delete(id: str) -> tuple[str, int]:
    """Stop a run and erase it

    A webhook that is still owed is not sent.
    """
    store().delete(_own(id))
    return "", 204


@runs.get("/<run:id>/schedule")
@runs.arguments(ScheduleQuery, location="query", as_kwargs=True)
@operation("getSchedule", {"200": SCHEDULE_FILES}, ONE_RUN)
def schedule(id: str, method: str | None = None, **form: Any) -> Response:
    """Get the best schedule so far

    409 while there is none.
    """
    run = _own(id)
    return download(run, store().schedule(run, method), store().warnings(run), **form)


@runs.get("/<run:id>/problem")
@operation("getProblem", answer(200, "It can be submitted as it is.", ProblemSchema), ONE_RUN)
def problem(id: str) -> Json:
    """Get the problem, as it was understood"""
    return store().problem(_own(id))


@runs.post("/<run:id>/stop")
@operation("stopRun", answer(200, "The run, which may take a moment more to end.", RunSchema), ONE_RUN)
def stop(id: str) -> Json:
    """End the search now

    The run succeeds with its best schedule. A run that has ended is left as it is.
    """
    return run_document(store(), store().stop(_own(id)))


@runs.post("/<run:id>/webhook")
@operation("resendWebhook", answer(202, "The webhook is due now.", RunSchema), ONE_RUN)
def resend(id: str) -> tuple[Json, int]:
    """Send the webhook again

    It keeps its `webhook-id`, and its retries start afresh.
    """
    run = _own(id)
    if not run.webhook_url:
        raise Conflict("This run has no webhook. Give `webhook.url` in the problem.")
    if not run.ended:
        raise Conflict("This run has not ended. Its webhook will be sent when it does.")
    Outbox(store()).resend(run)
    return run_document(store(), run), 202


def _own(run_id: str) -> Run:
    return store().get(run_id, owner())
