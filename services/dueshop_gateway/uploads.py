"""What a request's body says: a JSON document, or a form of planners' files."""

from collections.abc import Callable
from io import BytesIO
from typing import Any, TypeVar

from flask import request
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge, UnsupportedMediaType
from werkzeug.formparser import FormDataParser

from dueshop import limits
from dueshop.errors import InvalidProblem
from dueshop_gateway.bodies import body
from dueshop_gateway.errors import BadParameters
from dueshop_gateway.parameters import UploadSchema, load
from dueshop_schemas import parse_json, read_problem
from dueshop_schemas.tables import Reading, ReadOptions, read_files

Read = TypeVar("Read")

_UPLOAD = UploadSchema()


def posted_json(read: Callable[[Any], Read]) -> Read:
    """What `read` makes of the request's JSON."""
    if not request.is_json:
        raise UnsupportedMediaType("Send JSON with `Content-Type: application/json`.")
    with body() as data:
        return read(parse_json(data))


def posted_problem() -> Reading:
    if request.is_json:
        return Reading(posted_json(read_problem), [])
    if request.mimetype != "multipart/form-data":
        raise UnsupportedMediaType(
            "Send JSON with `Content-Type: application/json`, or files as multipart/form-data."
        )
    with body() as data:
        form = load(_UPLOAD, _parts(data))
        files = [(file.filename or "file", file.read()) for file in form.pop("file")]
        overrides = _overrides(form.pop("settings", None))
        return read_files(files, ReadOptions(**form), overrides)


def _parts(data: bytes) -> MultiDict[str, str | FileStorage]:
    """A browser sends the fields that were left blank too. They count as absent."""
    parser = FormDataParser(lambda *_, **__: BytesIO(), silent=False, max_form_parts=limits.FORM_PARTS)
    try:
        _, texts, files = parser.parse(BytesIO(data), request.mimetype, len(data), request.mimetype_params)
    except RequestEntityTooLarge:
        raise RequestEntityTooLarge(
            f"The form has over {limits.FORM_PARTS} parts. Join some files."
        ) from None
    except ValueError:
        raise BadRequest("The multipart form is malformed. Check its boundary and its ending.") from None
    parts: MultiDict[str, str | FileStorage] = MultiDict()
    for name, text in texts.items(multi=True):
        if text:
            parts.add(name or "", FileStorage(BytesIO(text.encode())) if name == "file" else text)
    for name, file in files.items(multi=True):
        parts.add(name or "", file if name == "file" else file.read().decode(errors="replace"))
    return parts


def _overrides(text: str | None) -> dict[str, Any] | None:
    try:
        overrides = parse_json(text.encode()) if text else None
    except InvalidProblem as error:
        raise BadParameters({"settings": [fault.detail for fault in error.faults]}) from None
    if not isinstance(overrides, dict | None):
        raise BadParameters({"settings": ['Give a JSON object, such as {"options": {"time_limit": 1}}.']})
    return overrides
