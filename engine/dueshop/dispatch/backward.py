"""The backward pass from the due dates, and the forward repair that makes its result feasible."""

from collections.abc import Sequence
from heapq import heapify, heappop, heapreplace

from dueshop.calendar.pattern import FOREVER
from dueshop.dispatch.floor import Floor
from dueshop.dispatch.lane import Slot
from dueshop.dispatch.priority import Rule, job_of, rank, work_of
from dueshop.errors import BeyondCalendar
from dueshop.model import Job, Objective, Operation, Problem

Aim = tuple[int, Operation, str, int, int]  # job, operation, machine, start, end


def backward_pass(floor: Floor, rule: Rule) -> list[Aim]:
    """Where each operation would go if nothing had to wait for its job, last operation first.

    It covers the unplaced steps that a due date or a milestone pulls on. It does not look at fixed work,
    and its starts may lie in the past: the repair sees to both.
    """
    problem = floor.problem
    if problem.objective != Objective.EARLINESS_TARDINESS:
        return []
    jobs = zip(problem.jobs, floor.routes, strict=True)
    unplaced = [list(job.operations[len(route) : _steps_with_a_due(job)]) for job, route in jobs]
    remaining = [sum(map(work_of, operations)) for operations in unplaced]
    bounds = [job.due.at if job.due else FOREVER for job in problem.jobs]

    def queued(job: int, needed: int) -> int:
        operation, left = unplaced[job][-1], remaining[job]
        work, bound = work_of(operation), needed - operation.wait_after
        if operation.due:
            bound = min(bound, operation.due.at)
        remaining[job], bounds[job] = left - work, bound
        return rank(rule(left, work), work, -bound, job)

    queue = [queued(job, bounds[job]) for job, operations in enumerate(unplaced) if operations]
    heapify(queue)
    fronts, aims = _Fronts(problem), []
    while queue:
        job = job_of(queue[0])
        operation = unplaced[job].pop()
        machine, start, end = fronts.take(operation, bounds[job])
        aims.append((job, operation, machine, start, end))
        if unplaced[job]:
            heapreplace(queue, queued(job, start))
        else:
            heappop(queue)
    return aims


def _steps_with_a_due(job: Job) -> int:
    if job.due:
        return len(job.operations)
    return max((step for step, operation in enumerate(job.operations, 1) if operation.due), default=0)


class _Fronts:
    """The earliest start on each machine so far, and the family of the operation that has it."""

    def __init__(self, problem: Problem) -> None:
        self._machines = problem.machines_by_id
        self._fronts: dict[str, tuple[int, str | None]] = dict.fromkeys(self._machines, (FOREVER, None))

    def take(self, operation: Operation, bound: int) -> tuple[str, int, int]:
        """Put an operation on the machine where it can start latest."""
        best = None
        for machine, duration in operation.alternatives:
            span = self._latest(machine, operation, duration, bound)
            if span and (best is None or span[0] > best[1]):
                best = machine, span[0], span[1]
        if best is None:
            return operation.alternatives[0].machine, bound - work_of(operation), bound
        if best[1] < best[2]:
            self._fronts[best[0]] = best[1], operation.family
        return best

    def _latest(self, name: str, operation: Operation, duration: int, bound: int) -> tuple[int, int] | None:
        if not duration:
            return bound, bound
        machine, (front, family) = self._machines[name], self._fronts[name]
        try:
            if family is not None:
                set_up = machine.calendar.begin(front, machine.setup(operation.family, family))
                front = front if set_up is None else set_up
            return machine.calendar.latest_slot(min(bound, front), duration, operation.resumable)
        except BeyondCalendar:
            return None


def repair(floor: Floor, aims: Sequence[Aim]) -> None:
    """In the reverse order, give each operation the first slot, gaps included, from its backward start."""
    for job, operation, machine, start, end in reversed(aims):
        ready = floor.ready[job]
        slot = _nearest(floor, operation, machine, max(start, ready), end)
        floor.place(job, operation, slot or floor.soonest(operation, ready))


def _nearest(floor: Floor, operation: Operation, machine: str, ready: int, end: int) -> Slot | None:
    """A slot on the machine aimed at if it ends in time there, else the one that ends first."""
    if len(operation.alternatives) > 1 and ready < end:
        slot = floor.lanes[machine].find(operation, operation.duration_on(machine) or 0, ready, end)
        if slot and slot.end <= end:
            return slot
    return floor.soonest(operation, ready)
