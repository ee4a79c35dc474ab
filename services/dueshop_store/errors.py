"""What the store raises. Each message can be shown to a client as it stands."""


class BadSetting(ValueError):
    """A setting that cannot be used. The message is one line, and never holds a secret."""


class StoreError(Exception):
    pass


class StoreUnavailable(StoreError):
    """Redis did not answer. Trying again later may work."""


class StoreFull(StoreUnavailable):
    """Redis answers, but takes no writes. Stored runs can still be read."""


class RunNotFound(StoreError):
    """There is no such run, or it is someone else's."""


class NewerFormat(StoreError):
    """A later version wrote this run, so this one neither reads nor changes it."""


class ScheduleMissing(StoreError):
    """The run, or the method asked for, has no schedule (yet)."""


class TooManyRuns(StoreError):
    """The owner has as many unfinished runs as the settings allow."""


class IdempotencyConflict(StoreError):
    """The idempotency key was used before, with another problem."""
