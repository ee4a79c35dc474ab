"""One attempt at placing the steps before pinned ones in time: the least slack first, gaps included."""

from collections.abc import Iterator, Mapping
from heapq import heapify, heappop, heappush
from random import Random
from typing import NamedTuple

from dueshop.alone import latest_ends
from dueshop.dispatch.floor import Floor, Pins, last_pins
from dueshop.dispatch.lane import PATIENCE, Slot
from dueshop.dispatch.priority import work_of
from dueshop.model import Operation, Problem
from dueshop.schedule import Placement

PATIENCE_BEFORE_A_DEADLINE = 40

HeadStart = Mapping[tuple[int, int], int]  # how much sooner than its slack says a job's step is taken


class Luck(NamedTuple):
    """How often an attempt passes over the obvious choice."""

    rng: Random
    chance: float

    def strikes(self) -> bool:
        return self.rng.random() < self.chance


class LeadUp:
    def __init__(self, problem: Problem, pins: Pins, head_start: HeadStart, luck: Luck) -> None:
        self.floor = Floor(problem, pins)
        self._problem, self._pins, self._head_start, self._luck = problem, pins, head_start, luck
        self._lasts = last_pins(pins)
        self._deadlines = {job: self._latest_ends(job) for job in self._lasts}
        self._placed = dict(pins)

    def place(self) -> list[tuple[int, int]]:
        """Fill the floor, or return the job and step of each operation that missed its deadline."""
        self.floor.set_patience(PATIENCE_BEFORE_A_DEADLINE)
        queue = [self._queued(job, *leg) for job in self._lasts for leg in self._legs(job)]
        heapify(queue)
        missed = []
        while queue:
            _, job, step, ready = heappop(queue)
            onward = self._book(job, step, ready)
            if onward is None:
                missed.append((job, step))
            elif (job, step + 1) not in self._pins:
                heappush(queue, self._queued(job, step + 1, onward))
        self.floor.set_patience(PATIENCE)
        return missed or [late for job in self._lasts for late in self._walk_through(job)]

    def _legs(self, job: int) -> Iterator[tuple[int, int]]:
        """The first step of each run of unpinned steps, and when it is ready. The runs are independent."""
        ready, operations = self.floor.ready[job], self._problem.jobs[job].operations
        for step in range(self._lasts[job]):
            if pin := self._pins.get((job, step)):
                ready = max(ready, pin.end + operations[step].wait_after)
            elif step == 0 or (job, step - 1) in self._pins:
                yield step, ready

    def _walk_through(self, job: int) -> Iterator[tuple[int, int]]:
        """Take the job past its last pin. Yields any pin that comes before the job can be there."""
        for step, operation in enumerate(self._problem.jobs[job].operations[: self._lasts[job] + 1]):
            placement = self._placed[job, step]
            if placement.start < self.floor.ready[job] and not self._problem.is_history(operation):
                yield job, step
            self.floor.pass_booked(job, operation, placement)

    def _latest_ends(self, job: int) -> list[int]:
        steps = range(self._lasts[job] + 1)
        pinned = {step: pin.start for step in steps if (pin := self._pins.get((job, step)))}
        return latest_ends(self._problem, self._problem.jobs[job], pinned)

    def _queued(self, job: int, step: int, ready: int) -> tuple[int, int, int, int]:
        work = work_of(self._problem.jobs[job].operations[step])
        noise = self._luck.rng.randint(-3 * work, 3 * work) if self._luck.strikes() else 0
        urgency = self._deadlines[job][step] - work - self._head_start.get((job, step), 0) + noise
        return urgency, job, step, ready

    def _book(self, job: int, step: int, ready: int) -> int | None:
        """When the job can go on, or None if the step finds no slot in time."""
        operation, deadline = self._problem.jobs[job].operations[step], self._deadlines[job][step]
        slot = self._by_luck(operation, ready, deadline) if self._luck.strikes() else None
        if slot is None or slot.end > deadline:
            slot = self.floor.soonest(operation, ready, deadline)
        if slot is None or slot.end > deadline:
            return None
        end, start, lane, gap = slot
        lane.book(start, end, gap, operation.family)
        self._placed[job, step] = Placement(lane.machine.id, start, end)
        return end + operation.wait_after

    def _by_luck(self, operation: Operation, ready: int, deadline: int) -> Slot | None:
        """Any machine, and sometimes later than it need be, which can leave a gap whole for another."""
        rng = self._luck.rng
        machine, duration = rng.choice(operation.alternatives)
        if self._luck.strikes():
            ready = rng.randint(ready, max(ready, deadline - duration))
        return self.floor.lanes[machine].find(operation, duration, ready, deadline)
