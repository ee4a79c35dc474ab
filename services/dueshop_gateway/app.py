"""Puts the gateway together."""

from flask import Flask, Response

from dueshop_gateway import context, errors, observing
from dueshop_gateway.access import Door
from dueshop_gateway.checks import checks
from dueshop_gateway.health import health
from dueshop_gateway.page import page
from dueshop_gateway.runs import runs
from dueshop_gateway.spec import DueshopApi
from dueshop_gateway.viewer import viewer
from dueshop_store import Settings

__all__ = ["create_app"]

_SAFE_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def create_app(settings: Settings) -> Flask:
    """The WSGI application. It does not reach for the store until a request needs it."""
    app = Flask(__name__, static_folder=None)
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.url_map.merge_slashes = False
    context.attach(app, settings)

    app.before_request(observing.begin)
    app.before_request(Door(settings).admit)
    app.after_request(observing.end)
    app.after_request(_add_safe_headers)

    api = DueshopApi(app, keyed=bool(settings.api_keys))
    for documented in (runs, checks, health):
        api.register_blueprint(documented)
    app.register_blueprint(viewer)
    app.register_blueprint(page)
    errors.attach(app)
    return app


def _add_safe_headers(response: Response) -> Response:
    for name, value in _SAFE_HEADERS.items():
        response.headers.setdefault(name, value)
    return response
