"""Every refusal and failure, as an RFC 9457 problem."""

from collections.abc import Iterable, Mapping, Sequence
from http import HTTPStatus

import structlog
from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed

import dueshop_store
from dueshop.errors import InvalidProblem
from dueshop_schemas import UnreadableJSON

MEDIA_TYPE = "application/problem+json"
FAILURE = "The gateway failed. Its log has the cause."

_STORE_STATUSES: dict[type[Exception], int] = {
    dueshop_store.RunNotFound: 404,
    dueshop_store.ScheduleMissing: 409,
    dueshop_store.NewerFormat: 409,
    dueshop_store.TooManyRuns: 429,
    dueshop_store.StoreUnavailable: 503,
}
_RETRY_AFTER = {429: "5", 503: "2"}

log = structlog.get_logger(__name__)


class BadParameters(Exception):
    """What is wrong with each of some query parameters, headers or form fields."""

    def __init__(self, complaints: Mapping[str, Sequence[str]]) -> None:
        self.complaints = complaints


def attach(app: Flask) -> None:
    for kind in _STORE_STATUSES:
        app.register_error_handler(kind, _from_store)
    app.register_error_handler(dueshop_store.IdempotencyConflict, _key_reused)
    app.register_error_handler(InvalidProblem, _invalid_problem)
    app.register_error_handler(BadParameters, _bad_parameters)
    app.register_error_handler(HTTPException, _from_http)
    app.register_error_handler(Exception, _unexpected)


def problem_document(status: int, detail: str) -> dict[str, object]:
    return {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}


def _problem(
    status: int,
    detail: str,
    errors: Sequence[Mapping[str, str]] = (),
    headers: Iterable[tuple[str, str]] = (),
) -> Response:
    response = jsonify(problem_document(status, detail) | ({"errors": errors} if errors else {}))
    response.status_code = status
    response.headers.update(headers)
    response.content_type = MEDIA_TYPE
    if status in _RETRY_AFTER:
        response.headers.setdefault("Retry-After", _RETRY_AFTER[status])
    return response


def _from_store(error: Exception) -> Response:
    status = next(status for kind, status in _STORE_STATUSES.items() if isinstance(error, kind))
    return _problem(status, str(error))


def _key_reused(error: Exception) -> Response:
    return _problem(422, str(error), [{"pointer": "", "parameter": "Idempotency-Key", "detail": str(error)}])


def _invalid_problem(error: InvalidProblem) -> Response:
    errors = [{"pointer": fault.pointer, "detail": fault.detail} for fault in error.faults]
    status = 400 if isinstance(error, UnreadableJSON) else 422
    return _problem(status, _first_of([str(fault) for fault in error.faults]), errors)


def _bad_parameters(error: BadParameters) -> Response:
    errors = [
        {"pointer": "", "parameter": name, "detail": f"{name}: {complaint}"}
        for name, complaints in error.complaints.items()
        for complaint in complaints
    ]
    return _problem(422, _first_of([each["detail"] for each in errors]), errors)


def _first_of(details: Sequence[str]) -> str:
    return details[0] + (f" ({len(details) - 1} more in `errors`.)" if len(details) > 1 else "")


def _from_http(error: HTTPException) -> Response:
    detail = error.description or error.name
    if isinstance(error, MethodNotAllowed):
        detail = f"This route takes {', '.join(sorted(error.valid_methods or ()))}."
    elif error is request.routing_exception:
        detail = "There is no such route or run. /docs lists the routes."
    return _problem(error.code or 500, detail, headers=error.get_headers())


def _unexpected(error: Exception) -> Response:
    log.error("request failed", exc_info=error)
    return _problem(500, FAILURE)
