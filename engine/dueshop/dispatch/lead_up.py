"""One attempt at placing the steps before pinned ones in time: the least slack first, gaps included."""

from collections.abc import Mapping
from heapq import heapify, heappop, heappush
from random import Random
from typing import NamedTuple

from dueshop.alone import latest_ends
from dueshop.calendar.pattern import FOREVER
from dueshop.dispatch.floor import Floor, Pins, last_pins
from dueshop.dispatch.lane import PATIENCE, Slot
from dueshop.dispatch.priority import work_of
from dueshop.model import Operation, Problem

PATIENCE_BEFORE_A_DEADLINE = 40


class Luck(NamedTuple):
    """How often an attempt passes over the obvious choice."""

    rng: Random
    chance: float

    def strikes(self) -> bool:
        return self.rng.random() < self.chance


class LeadUp:
    def __init__(self, problem: Problem, pins: Pins, head_start: Mapping[int, int], luck: Luck) -> None:
        self.floor = Floor(problem, pins)
        self._problem, self._pins, self._head_start, self._luck = problem, pins, head_start, luck
        self._lasts = last_pins(pins)
        self._deadlines = {job: self._latest_ends(job) for job in self._lasts}

    def place(self) -> list[tuple[int, int]]:
        """Fill the floor, and return the job and step of each operation that missed its deadline."""
        self.floor.set_patience(PATIENCE_BEFORE_A_DEADLINE)
        queue = [(self._urgency(job, 0), job, 0) for job in self._lasts]
        heapify(queue)
        missed = []
        while queue:
            _, job, step = heappop(queue)
            if not self._advance(job, step):
                missed.append((job, step))
            elif step < self._lasts[job]:
                heappush(queue, (self._urgency(job, step + 1), job, step + 1))
        self.floor.set_patience(PATIENCE)
        return missed

    def _latest_ends(self, job: int) -> list[int]:
        steps = range(self._lasts[job] + 1)
        pinned = {step: pin.start for step in steps if (pin := self._pins.get((job, step)))}
        return latest_ends(self._problem, self._problem.jobs[job], pinned)

    def _urgency(self, job: int, step: int) -> int:
        if (job, step) in self._pins:
            return -FOREVER  # it competes for nothing, and hides the steps behind it
        work = work_of(self._problem.jobs[job].operations[step])
        noise = self._luck.rng.randint(-3 * work, 3 * work) if self._luck.strikes() else 0
        return self._deadlines[job][step] - work - self._head_start.get(job, 0) + noise

    def _advance(self, job: int, step: int) -> bool:
        floor, operation = self.floor, self._problem.jobs[job].operations[step]
        ready, deadline = floor.ready[job], self._deadlines[job][step]
        if pin := self._pins.get((job, step)):
            floor.pass_pin(job, operation, pin)
            return ready <= pin.start or self._problem.is_history(operation)
        slot = self._by_luck(operation, ready, deadline) if self._luck.strikes() else None
        if slot is None or slot.end > deadline:
            slot = floor.soonest(operation, ready, deadline)
        if slot is None or slot.end > deadline:
            return False
        floor.place(job, operation, slot)
        return True

    def _by_luck(self, operation: Operation, ready: int, deadline: int) -> Slot | None:
        """Any machine, and sometimes later than it need be, which can leave a gap whole for another."""
        rng = self._luck.rng
        machine, duration = rng.choice(operation.alternatives)
        if self._luck.strikes():
            ready = rng.randint(ready, max(ready, deadline - duration))
        return self.floor.lanes[machine].find(operation, duration, ready, deadline)
