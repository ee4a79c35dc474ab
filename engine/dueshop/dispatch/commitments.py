"""What must be settled before any method chooses freely: fixed work, and the steps that lead up to it.

Meeting those deadlines is a job shop problem in its own right. It is tried by least slack first, and then
again, a bounded number of times, with the jobs that missed moved up the order and the choices shaken.
"""

from collections import defaultdict
from random import Random

from dueshop.alone import earliest_arrivals, latest_ends
from dueshop.dispatch.bridges import Bridges
from dueshop.dispatch.floor import Floor, Pins, last_pins
from dueshop.dispatch.lead_up import LeadUp, Luck
from dueshop.dispatch.priority import work_of
from dueshop.errors import NoSchedule
from dueshop.fixed import fixed_placements
from dueshop.model import Problem
from dueshop.schedule import Placement

EFFORT = 100_000  # operations placed, over all attempts
FEWEST_ATTEMPTS, MOST_ATTEMPTS = 8, 1000


def committed_floor(problem: Problem) -> Floor:
    """A floor that holds each job up to its last fixed step. Raises `NoSchedule` if no attempt does."""
    fixed = fixed_placements(problem)
    if not fixed:
        return Floor(problem, fixed)
    attempts = _Attempts(problem, fixed)
    size = attempts.size + len(problem.machines) + len(problem.jobs)
    for _ in range(max(FEWEST_ATTEMPTS, min(MOST_ATTEMPTS, EFFORT // size))):
        if floor := attempts.next():
            return floor
    raise NoSchedule(attempts.obstacle)


class _Attempts:
    def __init__(self, problem: Problem, fixed: Pins) -> None:
        self._problem, self._fixed = problem, fixed
        self._bridges = Bridges(problem)
        self._tight = self._bridges.needed(fixed)
        self._luck = Luck(Random(0), 0.0)
        self._head_start: dict[tuple[int, int], int] = defaultdict(int)
        self._missed: list[tuple[int, int]] = []
        self.obstacle = ""
        self.size = sum(last + 1 for last in last_pins(fixed).values())  # operations in one attempt

    def next(self) -> Floor | None:
        try:
            return self._attempt()
        except NoSchedule as error:
            self.obstacle = self.obstacle or str(error)
            rng = self._luck.rng
            # A few lucky choices an attempt: more would undo what has been learnt.
            self._luck = Luck(rng, min(0.5, rng.choice([0.5, 2, 8]) / self.size))
            return None

    def _attempt(self) -> Floor:
        pins, tight = dict(self._fixed), self._tight
        if self._missed and self._luck.rng.random() < 0.25:
            pins |= self._forced(*self._luck.rng.choice(self._missed))
            tight = self._bridges.needed(pins)
        pins |= self._bridges.build(tight, pins, self._luck)
        lead_up = LeadUp(self._problem, pins, self._head_start, self._luck)
        if missed := lead_up.place():
            self._learn_from(missed)
            raise NoSchedule(self._describe(*missed[0], pins))
        return lead_up.floor

    def _forced(self, index: int, step: int) -> Pins:
        """Pin a step that missed somewhere in its window, so that bridges can spare it its setups."""
        problem, rng = self._problem, self._luck.rng
        job = problem.jobs[index]
        operation = job.operations[step]
        name, duration = rng.choice(operation.alternatives)
        calendar = problem.machines_by_id[name].calendar
        arrival, deadline = earliest_arrivals(problem, job)[step], latest_ends(problem, job)[step]
        latest = calendar.latest_start(deadline, duration, operation.resumable)
        if latest is None or latest < arrival:
            return {}
        ready = rng.choice([arrival, latest, *[rng.randint(arrival, latest)] * 2])
        span = calendar.earliest_slot(ready, duration, operation.resumable)
        return {(index, step): Placement(name, *span)} if span else {}

    def _learn_from(self, missed: list[tuple[int, int]]) -> None:
        lasts = last_pins(self._fixed)
        for job, step in missed:
            self._hurry(job, step)
        unfixed = [each for each in missed if each not in self._fixed and each[1] < lasts.get(each[0], 0)]
        self._missed = unfixed or self._missed

    def _hurry(self, job: int, step: int) -> None:
        """Move a step up the order, and with it the steps before it, back to a fixed one."""
        operations = self._problem.jobs[job].operations
        more = self._luck.rng.randint(1, 2 * work_of(operations[step]) + 1) + self._head_start[job, step] // 2
        for earlier in reversed(range(step + 1)):
            if earlier < step and operations[earlier].fixed_start is not None:
                break
            self._head_start[job, earlier] += more

    def _describe(self, index: int, step: int, pins: Pins) -> str:
        job = self._problem.jobs[index]
        step = min(later for later in range(step, len(job.operations)) if (index, later) in pins)
        start = self._problem.clock.point(pins[index, step].start)
        return f"found no way to finish the steps before {job.name_of(step)} by its start at {start}."
