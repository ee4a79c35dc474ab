"""gunicorn's threaded worker, with our answer to a request that is too broken to reach the application.

gunicorn's own is a web page, and it logs the offending line, which may hold an API key.
"""

import json
import socket
from contextlib import suppress
from http import HTTPStatus

import structlog
from gunicorn.http.errors import LimitRequestHeaders, LimitRequestLine, ParseException
from gunicorn.util import write_nonblock
from gunicorn.workers.gthread import ThreadWorker

from dueshop_gateway.errors import FAILURE, MEDIA_TYPE, problem_document

_REFUSALS = (
    (LimitRequestLine, 414, "The URL is too long."),
    (LimitRequestHeaders, 431, "The headers are too many or too long."),
    (
        ParseException,
        400,
        "This is not a well-formed HTTP/1.1 request. Check its first line and its headers.",
    ),
)

log = structlog.get_logger(__name__)


class HttpWorker(ThreadWorker):
    def handle_error(self, request: object, client: socket.socket, address: object, error: Exception) -> None:
        known = ((status, detail) for kind, status, detail in _REFUSALS if isinstance(error, kind))
        status, detail = next(known, (500, FAILURE))
        log.warning("request unreadable", status=status, exc_info=error if status == 500 else None)
        body = json.dumps(problem_document(status, detail))
        head = (
            f"HTTP/1.1 {status} {HTTPStatus(status).phrase}\r\nConnection: close\r\n"
            f"Content-Type: {MEDIA_TYPE}\r\nContent-Length: {len(body)}\r\n\r\n"
        )
        with suppress(OSError):
            write_nonblock(client, (head + body).encode())
