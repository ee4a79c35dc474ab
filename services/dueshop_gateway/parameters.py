"""Query parameters, headers and form fields. An unknown one is refused, since it is most likely misspelt."""

from collections.abc import Mapping
from itertools import islice
from typing import Any, NoReturn

from flask_smorest import Blueprint
from flask_smorest.fields import Upload
from marshmallow import RAISE, Schema, ValidationError, fields
from marshmallow.validate import Length, OneOf, Range
from webargs.flaskparser import FlaskParser
from webargs.multidictproxy import MultiDictProxy
from werkzeug.datastructures import MultiDict

from dueshop import limits
from dueshop.methods import METHODS
from dueshop_gateway.errors import BadParameters
from dueshop_schemas import FORMATS
from dueshop_store import Status


def about(description: str) -> dict[str, Any]:
    return {"metadata": {"description": description}}


class _Parameters(Schema):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        known = ", ".join(field.data_key or name for name, field in self.fields.items())
        self.error_messages["unknown"] = f"Not known here. Use one of: {known}."


class WaitQuery(_Parameters):
    wait = fields.Float(
        load_default=0,
        validate=Range(min=0),
        **about(f"Hold the answer until the run ends, for this many seconds or {limits.WAIT_SECONDS}."),
    )


class ListQuery(_Parameters):
    status = fields.Enum(Status, by_value=fields.String, **about("Only runs with this status."))
    limit = fields.Integer(load_default=50, validate=Range(1, limits.PAGE_RUNS), **about("Runs on a page."))
    cursor = fields.Integer(validate=Range(0, 2**53), **about("The `next` of the page before."))


class ScheduleQuery(_Parameters):
    _POINT = Range(-limits.MAGNITUDE, limits.MAGNITUDE)

    method = fields.String(validate=OneOf(list(METHODS)), **about("That candidate, in place of the best."))
    format = fields.String(load_default="json", validate=OneOf(list(FORMATS)), **about("The kind of file."))
    lanes = fields.String(validate=OneOf(["machine", "job"]), **about("SVG: what each lane shows."))
    width = fields.Integer(validate=Range(1, limits.CHART_WIDTH), **about("SVG: its width in pixels."))
    start = fields.Float(data_key="from", validate=_POINT, **about("SVG: its left edge, in time units."))
    end = fields.Float(data_key="to", validate=_POINT, **about("SVG: its right edge, in time units."))


class ReadyQuery(_Parameters):
    writes = fields.Boolean(load_default=True, **about("If false, a store that is full counts as ready."))


class SubmitHeaders(Schema):
    idempotency_key = fields.String(
        data_key="Idempotency-Key",
        validate=Length(1, limits.IDEMPOTENCY_KEY_LENGTH),
        **about("Makes a retry safe: the same key and problem give the same run, while that run is kept."),
    )


class UploadSchema(_Parameters):
    file = fields.List(
        Upload(),
        required=True,
        validate=Length(min=1),
        error_messages={"required": "Missing. Send each file in a part of this name."},
        **about("CSV, XLSX, JSON or job-shop text files, which together make one problem."),
    )
    settings = fields.String(
        **about("A JSON object of problem keys, such as `options`, laid over the files.")
    )
    date_order = fields.String(**about("How to read 03/04/2027: `dmy`, `mdy` or `ymd`."))
    decimal = fields.String(**about("The decimal mark: `point` or `comma`."))
    encoding = fields.String(**about("Of text that is not UTF-8, such as `cp1252`."))
    separator = fields.String(**about("`comma`, `semicolon`, `tab`, `pipe` or one character."))
    columns = fields.List(fields.String(), **about("Each `meaning=Header`, or `ignore=Header`."))
    sheets = fields.List(fields.String(), **about("The only sheets to read."))
    machine_matrix = fields.String(**about("Which file or sheet, of two matrices, holds the machines."))


def load(schema: Schema, given: MultiDict[str, Any]) -> dict[str, Any]:
    try:
        loaded: dict[str, Any] = schema.load(MultiDictProxy(given, schema))
    except ValidationError as error:
        _refuse(error.messages_dict)
    return loaded


def _refuse(complaints: Mapping[str, list[str]]) -> NoReturn:
    shown = islice(complaints.items(), limits.FAULTS)
    raise BadParameters({name[:100]: each for name, each in shown})


class _Parser(FlaskParser):
    DEFAULT_UNKNOWN_BY_LOCATION = {**FlaskParser.DEFAULT_UNKNOWN_BY_LOCATION, "query": RAISE}  # noqa: RUF012

    def handle_error(self, error: ValidationError, *_: Any, **__: Any) -> NoReturn:
        by_location: Any = error.messages
        _refuse(next(iter(by_location.values())))


class Routes(Blueprint):
    """A blueprint that is in the spec, and whose bad parameters are refused like any other bad input."""

    ARGUMENTS_PARSER = _Parser()
