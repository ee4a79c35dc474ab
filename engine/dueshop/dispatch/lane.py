"""One machine while it is being loaded: where an operation would go, and booking it there."""

from itertools import islice
from typing import NamedTuple

from dueshop.calendar.pattern import FOREVER
from dueshop.dispatch.gaps import Gap, Gaps
from dueshop.model import Machine, Operation

PATIENCE = 3
RUNS_WORTH_MEASURING = 64


class Slot(NamedTuple):
    end: int
    start: int
    lane: "Lane"
    gap: Gap


class Lane:
    """A booking leaves time for the setups on both of its sides, so a valid lane stays valid.

    A gap may look long enough and still turn work away, for a stop or a setup. After `patience` such misses
    it is offered only to work that the last one shows would fit. That keeps a search logarithmic, and loses
    nothing unless the machine has setups or mixes resumable work with other work.
    """

    def __init__(self, machine: Machine, free_at: int, family: str | None) -> None:
        self.machine = machine
        self.fills_gaps = True
        self.patience = PATIENCE
        self._calendar = machine.calendar
        self._has_setups = bool(machine.changeover or machine.setups)
        self._not_before = free_at
        self._gaps = Gaps()
        self.tail = Gap(free_at, FOREVER, family, None)  # after its last booking

    def find(self, operation: Operation, duration: int, ready: int, deadline: int = FOREVER) -> Slot | None:
        """The earliest slot from `ready` on. It may end after `deadline`, where the search gives up."""
        if not duration:
            return Slot(ready, ready, self, self.tail)
        since = ready = ready if ready > self._not_before else self._not_before
        while since + duration < self.tail.start and (gap := self._gaps.first(since, duration)):
            if slot := self._fit(gap, operation, duration, ready):
                return slot
            if gap.end >= deadline:
                return None
            if ready <= gap.start:
                self._note_miss(gap, operation, duration)
            since = gap.end
        return self._fit(self.tail, operation, duration, ready)

    def book(self, start: int, end: int, gap: Gap, family: str | None) -> None:
        if start == end:
            return
        opened, before = gap.start, gap.before
        gap.start, gap.before = end, family
        if gap is not self.tail:
            self._gaps.narrow(gap, gap.end - end)
        if not self.fills_gaps:
            self._not_before = end
        elif opened < start:
            self._gaps.add(Gap(opened, start, before, family))

    def _fit(self, gap: Gap, operation: Operation, duration: int, ready: int) -> Slot | None:
        opens: int | None = gap.start
        if self._has_setups:
            opens = self._set_up(gap.start, gap.before, operation.family)
        if opens is None:
            return None
        span = self._calendar.earliest_slot(ready if ready > opens else opens, duration, operation.resumable)
        if span is None or span[1] > gap.end:
            return None
        start, end = span
        if self._has_setups and gap.after is not None:
            done = self._set_up(end, operation.family, gap.after)
            if done is None or done > gap.end:
                return None
        return Slot(end, start, self, gap)

    def _set_up(self, start: int, before: str | None, after: str | None) -> int | None:
        return self._calendar.finish(start, self.machine.setup(before, after))

    def _note_miss(self, gap: Gap, operation: Operation, duration: int) -> None:
        gap.misses += 1
        if gap.misses >= self.patience:
            self._gaps.narrow(gap, min(duration - 1, self._room(gap, operation)))

    def _room(self, gap: Gap, operation: Operation) -> int:
        """The longest that an operation of this kind could be, and fit."""
        opens = self._set_up(gap.start, gap.before, operation.family)
        closes = self._calendar.begin(gap.end, self.machine.setup(operation.family, gap.after))
        if opens is None or closes is None:
            return 0
        intervals = islice(self._calendar.open_intervals(opens, closes), RUNS_WORTH_MEASURING)
        runs = [end - start for start, end in intervals]
        if len(runs) == RUNS_WORTH_MEASURING:
            return FOREVER
        return sum(runs) if operation.resumable else max(runs, default=0)
