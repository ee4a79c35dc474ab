"""Settings, run records, the queue's entry, the outbox and metrics: the only code that knows Redis keys."""

from dueshop_store.errors import (
    BadSetting,
    IdempotencyConflict,
    NewerFormat,
    RunNotFound,
    ScheduleMissing,
    StoreError,
    StoreFull,
    StoreUnavailable,
    TooManyRuns,
)
from dueshop_store.logs import configure_logging
from dueshop_store.run import Outcome, Page, Run, Status
from dueshop_store.settings import Settings
from dueshop_store.store import ANONYMOUS, Store

__all__ = [
    "ANONYMOUS",
    "BadSetting",
    "IdempotencyConflict",
    "NewerFormat",
    "Outcome",
    "Page",
    "Run",
    "RunNotFound",
    "ScheduleMissing",
    "Settings",
    "Status",
    "Store",
    "StoreError",
    "StoreFull",
    "StoreUnavailable",
    "TooManyRuns",
    "configure_logging",
]
