"""The planner's page: static files, the bundled examples and the template. None of it needs a key."""

from io import BytesIO
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, jsonify, send_file, send_from_directory

from dueshop_schemas import examples
from dueshop_schemas.tables import template_workbook

_FILES = Path(__file__).parent / "static" / "page"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

page = Blueprint("page", __name__)


@page.get("/")
def index() -> Response:
    return send_from_directory(_FILES, "index.html")


@page.get("/page/<path:name>")
def static_file(name: str) -> Response:
    # Browsers run a module only if it comes as JavaScript, and some systems' type tables say otherwise.
    return send_from_directory(_FILES, name, mimetype="text/javascript" if name.endswith(".js") else None)


@page.get("/examples")
def example_list() -> Response:
    return jsonify(examples=[_summary(name, *bundled) for name, bundled in examples().items()])


@page.get("/examples/<name>")
def example(name: str) -> Response:
    bundled = examples().get(name)
    if bundled is None:
        abort(404, "There is no such example. GET /examples lists them.")
    return jsonify(bundled.document)


@page.get("/template.xlsx")
def template() -> Response:
    return send_file(BytesIO(template_workbook()), download_name="dueshop-template.xlsx", as_attachment=True)


@page.after_request
def confine(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response


def _summary(name: str, title: str, document: dict[str, Any]) -> dict[str, str | int]:
    jobs = document["jobs"]
    operations = sum(len(job["operations"]) for job in jobs)
    return {"name": name, "title": title, "jobs": len(jobs), "operations": operations}
