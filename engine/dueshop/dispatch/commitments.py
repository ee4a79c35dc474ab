"""What must be settled before any method chooses freely: fixed work, and the steps that lead up to it.

Meeting those deadlines is a job shop problem in its own right. It is tried by least slack first, and then
again, a bounded number of times, with the jobs that missed moved up the order and the choices shaken.
"""

from collections import defaultdict
from heapq import heapify, heappop, heappush
from random import Random

from dueshop.alone import latest_ends
from dueshop.calendar.pattern import FOREVER
from dueshop.dispatch.bridges import Bridges
from dueshop.dispatch.floor import Floor, Pins, last_pins
from dueshop.dispatch.lane import PATIENCE, Slot
from dueshop.dispatch.priority import work_of
from dueshop.errors import NoSchedule
from dueshop.fixed import fixed_placements
from dueshop.model import Operation, Problem

EFFORT = 100_000  # operations placed, over all attempts
FEWEST_ATTEMPTS, MOST_ATTEMPTS = 6, 400
PATIENCE_BEFORE_A_DEADLINE = 40


def committed_floor(problem: Problem) -> Floor:
    """A floor that holds each job up to its last fixed step. Raises `NoSchedule` if no attempt does."""
    fixed = fixed_placements(problem)
    if not fixed:
        return Floor(problem, fixed)
    attempts = _Attempts(problem, fixed)
    size = len(problem.machines) + len(problem.jobs) + sum(last_pins(fixed).values()) + len(fixed)
    for _ in range(max(FEWEST_ATTEMPTS, min(MOST_ATTEMPTS, EFFORT // size))):
        if floor := attempts.next():
            return floor
    raise NoSchedule(attempts.obstacle)


class _Attempts:
    def __init__(self, problem: Problem, fixed: Pins) -> None:
        self._problem, self._fixed = problem, fixed
        self._bridges = Bridges(problem, fixed)
        self._rng = Random(0)
        self._shake = 0.0  # the chance of a choice being left to luck
        self._head_start: dict[int, int] = defaultdict(int)
        self.obstacle = ""

    def next(self) -> Floor | None:
        try:
            return self._lead_up({**self._fixed, **self._bridges.pins(self._rng, self._shake)})
        except NoSchedule as error:
            self.obstacle = str(error)
            self._shake = self._rng.choice([0.01, 0.1, 0.5])
            return None

    def _lead_up(self, pins: Pins) -> Floor:
        floor, lasts = Floor(self._problem, pins), last_pins(pins)
        floor.set_patience(PATIENCE_BEFORE_A_DEADLINE)
        deadlines = {job: self._latest_ends(job, last, pins) for job, last in lasts.items()}
        queue = [(self._urgency(job, 0, deadlines[job], pins), job) for job in lasts]
        heapify(queue)
        missed = []
        while queue:
            _, job = heappop(queue)
            step = len(floor.routes[job])
            if not self._advance(floor, pins, job, deadlines[job][step]):
                missed.append((job, step))
            elif step < lasts[job]:
                heappush(queue, (self._urgency(job, step + 1, deadlines[job], pins), job))
        if missed:
            raise NoSchedule(self._learn_from(missed, pins))
        floor.set_patience(PATIENCE)
        return floor

    def _latest_ends(self, job: int, last: int, pins: Pins) -> list[int]:
        pinned = {step: pins[job, step].start for step in range(last + 1) if (job, step) in pins}
        return latest_ends(self._problem, self._problem.jobs[job], pinned)

    def _urgency(self, job: int, step: int, deadlines: list[int], pins: Pins) -> int:
        if (job, step) in pins:
            return -FOREVER  # it competes for nothing, and hides the steps behind it
        work = work_of(self._problem.jobs[job].operations[step])
        luck = self._rng.randint(-2 * work, 2 * work) if self._shake and self._lucky() else 0
        return deadlines[step] - work - self._head_start[job] + luck

    def _advance(self, floor: Floor, pins: Pins, job: int, deadline: int) -> bool:
        step, ready = len(floor.routes[job]), floor.ready[job]
        operation = self._problem.jobs[job].operations[step]
        if pin := pins.get((job, step)):
            floor.pass_pin(job, operation, pin)
            return ready <= pin.start or self._problem.is_history(operation)
        slot = self._by_luck(floor, operation, ready, deadline) if self._lucky() else None
        if slot is None or slot.end > deadline:
            slot = floor.soonest(operation, ready, deadline)
        if slot is None or slot.end > deadline:
            return False
        floor.place(job, operation, slot)
        return True

    def _by_luck(self, floor: Floor, operation: Operation, ready: int, deadline: int) -> Slot | None:
        """Any machine, and sometimes later than it need be, which can leave a gap whole for another."""
        machine, duration = self._rng.choice(operation.alternatives)
        if self._rng.random() < 0.3:
            ready = self._rng.randint(ready, max(ready, deadline - duration))
        return floor.lanes[machine].find(operation, duration, ready, deadline)

    def _learn_from(self, missed: list[tuple[int, int]], pins: Pins) -> str:
        """Move the jobs that missed up the order, and say what the first of them missed."""
        jobs = self._problem.jobs
        for job, step in missed:
            work = sum(map(work_of, jobs[job].operations[: step + 1]))
            self._head_start[job] += self._rng.randint(1, work + self._head_start[job] // 4 + 1)
        job, step = missed[0]
        step = min(later for later in range(step, len(jobs[job].operations)) if (job, later) in pins)
        start = self._problem.clock.point(pins[job, step].start)
        return f"found no way to finish the steps before {jobs[job].name_of(step)} by its start at {start}."

    def _lucky(self) -> bool:
        return self._rng.random() < self._shake
