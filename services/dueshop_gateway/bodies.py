"""A request's bytes, read within the limits on size, time and memory."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from flask import request
from gunicorn.http.errors import ParseException
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge, RequestTimeout, UnsupportedMediaType

from dueshop import limits
from dueshop_gateway.context import owner, shared

# Reading a problem takes many times its size in memory, and threads would not read two any faster.
_one_large_body = threading.Lock()


@contextmanager
def body() -> Iterator[bytes]:
    """The body, to be made sense of inside the block. Large ones take turns."""
    if request.headers.get("Content-Encoding", "identity").lower() != "identity":
        raise UnsupportedMediaType("A compressed body is not read. Send it without Content-Encoding.")
    _check_size(request.content_length or 0)
    received = BytesIO()
    if _receive(received, limits.LARGE_BODY_BYTES):
        yield received.getvalue()
        return
    with shared().large_bodies.take(owner()):
        _receive(received, limits.BODY_BYTES)
        _check_size(received.tell())  # a chunked body declares no length
        with _one_large_body:
            yield received.getvalue()


def _check_size(size: int) -> None:
    if size > limits.BODY_BYTES:
        raise RequestEntityTooLarge(f"The body is over {limits.BODY_BYTES // 2**20} MiB. Split the problem.")


def _receive(received: BytesIO, most: int) -> bool:
    """Whether the body ended within `most` bytes."""
    _set_timeout(limits.STALL_SECONDS)
    try:
        while received.tell() <= most:
            if not received.write(request.stream.read(2**16)):
                if received.tell() < (request.content_length or 0):
                    raise BadRequest("The body is shorter than its Content-Length. Send it again.")
                return True
    except TimeoutError:
        raise RequestTimeout(
            f"No more of the body came for {limits.STALL_SECONDS} s. Send it again."
        ) from None
    except (OSError, ParseException):
        raise BadRequest("The body was cut off, or its chunks are malformed. Send it again.") from None
    finally:
        _set_timeout(None)
    return False


def _set_timeout(seconds: float | None) -> None:
    """gunicorn's threads would otherwise wait for ever on a client that has gone quiet."""
    if connection := request.environ.get("gunicorn.socket"):
        connection.settimeout(seconds)
