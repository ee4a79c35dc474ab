"""What a job could do with the shop to itself: bounds that hold in every schedule.

They respect calendars, the release, `now` and the job's own fixed steps, and take the best alternative at
each step. They leave out setups, which another job's operation can make unnecessary.
"""

from collections.abc import Mapping

from dueshop.calendar.pattern import FOREVER
from dueshop.errors import NoSchedule
from dueshop.fixed import fixed_placement
from dueshop.model import Job, Operation, Problem


def earliest_end(problem: Problem, operation: Operation, ready: int) -> int | None:
    """The soonest that one step can end, or None if it fits on none of its machines."""
    machines = problem.machines_by_id
    if operation.fixed_start is not None:
        return fixed_placement(problem, machines[operation.alternatives[0].machine], operation).end
    soonest = None
    for machine, duration in operation.alternatives:
        slot = machines[machine].calendar.earliest_slot(ready, duration, operation.resumable)
        if slot and (soonest is None or slot[1] < soonest):
            soonest = slot[1]
    return soonest


def earliest_ends(problem: Problem, job: Job) -> list[int]:
    """No schedule ends `job.operations[s]` before `earliest_ends(problem, job)[s]`."""
    ends = []
    ready = max(job.release, problem.now)
    for step, operation in enumerate(job.operations):
        end = earliest_end(problem, operation, ready)
        if end is None:
            raise NoSchedule(f"{job.name_of(step)} fits no gap on its machines.")
        ends.append(end)
        ready = max(ready, end + operation.wait_after)
    return ends


def earliest_completion(problem: Problem, job: Job) -> int:
    return earliest_ends(problem, job)[-1] + job.operations[-1].wait_after


def earliest_arrivals(problem: Problem, job: Job) -> list[int]:
    """The job is ready for no step sooner than this."""
    arrivals = [max(job.release, problem.now)]
    for operation, end in zip(job.operations[:-1], earliest_ends(problem, job), strict=False):
        arrivals.append(max(arrivals[-1], end + operation.wait_after))
    return arrivals


def latest_ends(problem: Problem, job: Job, pinned: Mapping[int, int] | None = None) -> list[int]:
    """No schedule ends a step later than this, given the fixed steps after it. `FOREVER` if there is none.

    `pinned` gives starts for more steps, by index, that are to count as fixed.
    """
    ends = []
    needed = FOREVER
    for step, operation in reversed(list(enumerate(job.operations))):
        ends.append(needed if needed == FOREVER else needed - operation.wait_after)
        start = pinned.get(step, operation.fixed_start) if pinned else operation.fixed_start
        if start is not None:
            needed = start
        elif needed != FOREVER:
            needed = _latest_start(problem, operation, ends[-1])
    return ends[::-1]


def _latest_start(problem: Problem, operation: Operation, deadline: int) -> int:
    starts = (
        problem.machines_by_id[machine].calendar.latest_start(deadline, duration, operation.resumable)
        for machine, duration in operation.alternatives
    )
    return max((start for start in starts if start is not None), default=deadline)
