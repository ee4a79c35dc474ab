"""How long the search may go on: by the clock or, so that a seed repeats its result, by work done."""

import threading
import time

from dueshop import limits
from dueshop.cores import usable_cores
from dueshop.model import Options

# A unit of work is about one operation timed once. This many make a unit of `work_limit`.
WORK_A_SECOND = 50_000_000
# Work is shared out among a set number of lanes, so that the result does not depend on the cores.
_REPEATABLE_LANES = 2


class Budget:
    """Counts seconds. Under a limit on work they are nominal: what each lane has been granted."""

    def __init__(self, options: Options) -> None:
        self.threads = min(options.threads or usable_cores(), usable_cores())
        self.repeatable = options.work_limit is not None
        self.lanes = _REPEATABLE_LANES if self.repeatable else self.threads
        self._seconds = options.time_limit if options.work_limit is None else options.work_limit / self.lanes
        self._began, self._granted = time.monotonic(), 0.0
        self._deadline = self._began + (limits.TIME_LIMIT if self.repeatable else self._seconds)
        self._ended = threading.Event()

    @property
    def left(self) -> float:
        left = self._deadline - time.monotonic()
        if left <= 0 or self._ended.is_set():
            return 0.0
        return max(0.0, self._seconds - self._granted) if self.repeatable else left

    @property
    def is_cut_off(self) -> bool:
        return self._ended.is_set() or time.monotonic() >= self._deadline

    def grant(self, seconds: float) -> None:
        self._granted += seconds

    def reserve(self, seconds: float) -> None:
        """Keep time back for checking and handing over the result."""
        self._deadline -= seconds

    def end(self) -> None:
        self._ended.set()


class Turn:
    """One lane's share of the budget for one task, from when the task begins."""

    def __init__(self, budget: Budget, seconds: float) -> None:
        self._budget, self._seconds = budget, max(seconds, 1e-9)
        self._began, self._work = time.monotonic(), 0

    def spend(self, work: int) -> None:
        self._work += work

    @property
    def used(self) -> float:
        """From 0 to 1."""
        if self._budget.is_cut_off:
            return 1.0
        spent = self._work / WORK_A_SECOND if self._budget.repeatable else time.monotonic() - self._began
        return min(1.0, spent / self._seconds)

    def slice(self, share: float = 1.0) -> int:
        """The work for one call of a kernel: enough to hide the call's cost, and soon over."""
        return int(share * WORK_A_SECOND * min(0.008, self._seconds / 2)) + 1
