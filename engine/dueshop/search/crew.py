"""The threads. Kernels run on them without the interpreter lock; the caller's thread keeps watch."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from typing import Any, Self

from dueshop.search.budget import Budget, Turn
from dueshop.watch import Watch

_GLANCE = 0.05  # seconds


class Crew:
    def __init__(self, budget: Budget, watch: Watch, meanwhile: Callable[[], None]) -> None:
        self._budget, self._watch, self._meanwhile = budget, watch, meanwhile
        self._pool = ThreadPoolExecutor(budget.threads, "search")
        self._errands: list[tuple[Future[Any], Callable[[Any], None], Callable[[], None]]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._budget.end()
        self.finish_errands()
        self._pool.shutdown()

    @property
    def has_errand(self) -> bool:
        return bool(self._errands)

    @property
    def threads(self) -> int:
        return max(1, min(self._budget.threads, self._watch.threads()))

    def round(self, tasks: Sequence[Callable[[Turn], None]], seconds: float) -> None:
        """Give each task an equal turn, so that together they take about `seconds`."""
        budget = self._budget
        free = max(1, self.threads - len(self._errands))
        lanes = budget.lanes if budget.repeatable else free
        turns = -(-len(tasks) // lanes)
        waiting = deque(tasks)
        self._wait([self._pool.submit(partial(self._work, waiting, seconds / turns)) for _ in range(free)])
        budget.grant(seconds)
        self._collect()

    def send(
        self,
        errand: Callable[[], Any],
        done: Callable[[Any], None],
        interrupt: Callable[[], None] = lambda: None,
    ) -> None:
        """Give one thread a long task. `done` gets its result between two rounds."""
        self._errands.append((self._pool.submit(errand), done, interrupt))
        if self._budget.repeatable or self.threads == 1:
            self.finish_errands()

    def _work(self, waiting: deque[Callable[[Turn], None]], seconds: float) -> None:
        while not self._budget.is_cut_off:
            try:
                task = waiting.popleft()
            except IndexError:
                return
            task(Turn(self._budget, seconds))

    def finish_errands(self) -> None:
        self._wait([future for future, *_ in self._errands])
        self._collect()

    def _collect(self) -> None:
        for errand in [each for each in self._errands if each[0].done()]:
            self._errands.remove(errand)
            future, done, _ = errand
            done(future.result())

    def _wait(self, futures: list[Future[Any]]) -> None:
        while True:
            if not self._budget.is_cut_off:
                self._meanwhile()
            if self._budget.is_cut_off:
                for *_, interrupt in self._errands:
                    interrupt()
            if not wait(futures, _GLANCE).not_done:
                break
        for future in futures:
            future.result()
