"""The OpenAPI spec: what all routes share, and the words in which each route describes itself."""

from collections.abc import Callable
from http import HTTPStatus
from importlib.metadata import version
from typing import Any

from flask import Flask
from flask_smorest import Api, Blueprint
from marshmallow import Schema
from werkzeug.routing import BaseConverter

from dueshop_gateway import errors
from dueshop_gateway.answers import AnnouncementSchema, ErrorSchema
from dueshop_gateway.parameters import UploadSchema
from dueshop_schemas.problem_schema import ProblemSchema

Json = dict[str, Any]

_REFUSALS = {
    400: "The body cannot be read.",
    401: "The API key is missing or unknown.",
    403: "There are no API keys, and the request is from another machine, host name or web page.",
    404: "There is no such run, or it is another key's.",
    408: "The body stopped coming.",
    409: "The run is not in a state to give this, or a newer version stored it.",
    413: "The body is too large.",
    415: "The body is of a type that this route does not read.",
    422: "The input is invalid. `errors` lists every fault.",
    429: "Too many runs are unfinished, or too many long requests are open.",
    503: "The store is away, or cannot take a write.",
}
_RETRY_AFTER = {"description": "Seconds to wait.", "required": True, "schema": {"type": "integer"}}

ACCESS = (401, 403)
ONE_RUN = (*ACCESS, 404, 409, 503)
BODY = (*ACCESS, 400, 408, 413, 415, 422, 429)

EXAMPLE = {
    "maintenance": [{"start": 15, "duration": 2, "every": 18}],
    "jobs": [
        {
            "id": "J1",
            "due": 38,
            "operations": [{"machine": "M3", "duration": 8}, {"machine": "M1", "duration": 7}],
        }
    ],
}
PROBLEM_BODY = {
    "required": True,
    "content": {
        "application/json": {"schema": ProblemSchema, "example": EXAMPLE},
        "multipart/form-data": {"schema": UploadSchema},
    },
}


def operation(name: str, answers: Json, refusals: tuple[int, ...], **more: Any) -> Callable[..., Any]:
    """Describes a route. The summary and description come from its docstring."""
    responses = answers | {str(status): _refusal_name(status) for status in sorted(refusals)}
    decorator: Callable[..., Any] = Blueprint.doc(operationId=name, responses=responses, **more)
    return decorator


def answer(status: int, description: str, schema: type[Schema], **more: Any) -> Json:
    return {
        str(status): {"description": description, "content": {"application/json": {"schema": schema}}} | more
    }


def _refusal_name(status: int) -> str:
    # smorest refers to the 422 of a route with parameters by this name.
    return HTTPStatus(status).name


class _RunId(BaseConverter):
    regex = "[0-9a-f]{32}"


class DueshopApi(Api):
    DEFAULT_ERROR_RESPONSE_NAME = None

    def __init__(self, app: Flask, *, keyed: bool) -> None:
        app.config["OPENAPI_URL_PREFIX"] = "/"
        app.url_map.converters["run"] = _RunId
        about = {
            "title": "Dueshop",
            "version": version("dueshop"),
            "openapi_version": "3.1.0",
            "info": {"description": "Post a shop and its jobs, and get back the cheapest schedule found."},
            "security": [{"key": []}] if keyed else [],
        }
        super().__init__(app, spec_kwargs=about)
        self.register_converter(_RunId, lambda _: {"type": "string", "pattern": f"^{_RunId.regex}$"})
        self.spec.components.security_scheme("key", {"type": "http", "scheme": "bearer"})
        self.spec.components.schema("Announcement", schema=AnnouncementSchema)
        self.spec.options["webhooks"] = {"runEnded": {"post": _WEBHOOK}}

    def _register_pagination_header(self) -> None:
        """Pages go by cursor here, and smorest's header would leave an unused schema in the spec."""

    def _register_responses(self) -> None:
        for status, description in _REFUSALS.items():
            response: Json = {
                "description": description,
                "content": {errors.MEDIA_TYPE: {"schema": ErrorSchema}},
            }
            if status in (429, 503):
                response["headers"] = {"Retry-After": dict(_RETRY_AFTER)}
            self.spec.components.response(_refusal_name(status), response)


_WEBHOOK = {
    "summary": "A run has ended",
    "description": "Sent to the problem's `webhook.url`, and signed as Standard Webhooks says.",
    "security": [],
    "parameters": [
        {"name": name, "in": "header", "required": True, "schema": {"type": "string"}}
        for name in ("webhook-id", "webhook-timestamp", "webhook-signature")
    ],
    "requestBody": {
        "required": True,
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Announcement"}}},
    },
    "responses": {
        "2XX": {"description": "Delivered."},
        "410": {"description": "Never to be tried again."},
        "default": {"description": "To be tried again later."},
    },
}
