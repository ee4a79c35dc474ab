"""/docs: Swagger UI from its installed package, so that it works where there is no internet."""

from pathlib import Path

import flask_swagger_ui
from flask import Blueprint, Response, send_from_directory

_OURS = Path(__file__).parent / "static" / "docs"
_SWAGGER_UI = Path(flask_swagger_ui.__file__).parent / "dist"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

viewer = Blueprint("viewer", __name__, url_prefix="/docs")


@viewer.get("")
@viewer.get("/")
def index() -> Response:
    response = send_from_directory(_OURS, "index.html")
    response.headers["Content-Security-Policy"] = _POLICY
    return response


@viewer.get("/<name>")
def asset(name: str) -> Response:
    folder = _SWAGGER_UI if name in ("swagger-ui-bundle.js", "swagger-ui.css") else _OURS
    return send_from_directory(folder, name, mimetype="text/javascript" if name.endswith(".js") else None)
