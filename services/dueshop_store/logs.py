"""Logs: JSON lines for a collector, columns for a terminal. They hold no secrets and no problem data."""

import logging
import sys
import traceback

import structlog
from structlog.typing import EventDict, Processor, WrappedLogger

from dueshop_store.settings import Settings

# Below a warning these narrate every message and request, URLs included.
_TALKATIVE = ("celery", "kombu", "multiprocessing", "httpx", "httpcore", "numba", "redis", "gunicorn.error")


def configure_logging(settings: Settings, part: str) -> None:
    """Send this process's logs, its libraries' included, to standard error, each marked with `part`."""

    def add_part(_: WrappedLogger, __: str, event: EventDict) -> EventDict:
        return {**event, "part": part}

    details: list[Processor] = [
        structlog.contextvars.merge_contextvars,
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
        _describe_exception,
        add_part,
    ]
    formatting = structlog.stdlib.ProcessorFormatter
    structlog.configure(
        processors=[structlog.stdlib.filter_by_level, *details, formatting.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
        wrapper_class=structlog.stdlib.BoundLogger,
        cache_logger_on_first_use=True,
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(formatting(_renderer(settings), foreign_pre_chain=details))
    logging.basicConfig(handlers=[handler], level=settings.log_level.upper(), force=True)
    logging.captureWarnings(True)
    for name in _TALKATIVE:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.root.level))


def _renderer(settings: Settings) -> Processor:
    terminal = sys.stderr.isatty()
    if settings.log_format == "text" or (settings.log_format == "auto" and terminal):
        return structlog.dev.ConsoleRenderer(colors=terminal)
    return structlog.processors.JSONRenderer()


def _describe_exception(_: WrappedLogger, __: str, event: EventDict) -> EventDict:
    """Keep an exception's type and stack, and drop its message, which may quote a problem."""
    given = event.pop("exc_info", None)
    error = given[1] if isinstance(given, tuple) else sys.exception() if given is True else given
    if isinstance(error, BaseException):
        event["exception"] = "".join(traceback.format_tb(error.__traceback__)) + type(error).__qualname__
    return event
