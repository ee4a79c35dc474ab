"""When a webhook that failed is tried again: the schedule of Standard Webhooks, with jitter."""

import random

_MINUTE, _HOUR = 60, 3600

DELAYS = (5, 5 * _MINUTE, 30 * _MINUTE, 2 * _HOUR, 5 * _HOUR, 10 * _HOUR, 14 * _HOUR, 20 * _HOUR, 24 * _HOUR)
JITTER = 0.1


def next_delay(failures: int) -> float | None:
    """Seconds to wait after that many failed attempts, or None when it is time to give up."""
    if failures > len(DELAYS):
        return None
    return DELAYS[failures - 1] * random.uniform(1 - JITTER, 1 + JITTER)
