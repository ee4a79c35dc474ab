"""A count and a log line for each request. Both name the route's pattern, and nothing a client wrote."""

import logging
import re
import time

import structlog
from flask import Response, g, request
from structlog.contextvars import bind_contextvars, clear_contextvars

from dueshop_store.exposition import count_request

_PLACEHOLDER = re.compile(r"<(?:\w+:)?(\w+)>")

log = structlog.get_logger(__name__)


def begin() -> None:
    g.began = time.perf_counter()
    clear_contextvars()
    if request.view_args and "id" in request.view_args:
        bind_contextvars(run_id=request.view_args["id"])


def end(response: Response) -> Response:
    seconds, status = time.perf_counter() - g.began, response.status_code
    route = _PLACEHOLDER.sub(r"{\1}", request.url_rule.rule) if request.url_rule else "unmatched"
    method = request.method if request.url_rule or request.method in ("GET", "POST") else "other"
    count_request(method, route, status, seconds)
    routine = status < 400 and not route.startswith("/v1/")  # probes, scrapes and the page's files
    level = logging.WARNING if status >= 500 else logging.DEBUG if routine else logging.INFO
    details = {"method": method, "route": route, "status": status, "seconds": round(seconds, 4)}
    log.log(level, "request", **details, owner=g.get("owner"))
    return response
