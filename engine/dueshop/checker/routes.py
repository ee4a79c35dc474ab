"""The rules along a job's route: when each step may start."""

from collections.abc import Iterator

from dueshop.checker.violation import Violation
from dueshop.checker.work import work_fault
from dueshop.clock import NO_SUCH_DATE
from dueshop.errors import BeyondCalendar
from dueshop.model import Job, Operation, Problem
from dueshop.sequence import Plan


def route_violations(problem: Problem, plan: Plan) -> Iterator[Violation]:
    dates = problem.clock.dated_ticks() if problem.clock.start else None
    for job, route in zip(problem.jobs, plan, strict=True):
        earliest = max(job.release, problem.now)
        ready, awaited = None, 0  # the latest that any earlier step lets the job go on, and which step
        for step, (operation, placement) in enumerate(zip(job.operations, route, strict=True)):
            if placement is None:
                continue
            machine, start, end = placement
            leaves = end + operation.wait_after
            if dates and not (start in dates and leaves in dates):
                yield Violation.by(job, step, machine, "dates", f"has no date: {NO_SUCH_DATE}")
                continue
            if operation.fixed_start is not None or start < earliest:
                for rule, detail in _start_faults(problem, job, operation, start):
                    yield Violation.by(job, step, machine, rule, detail)
            if ready is not None and start < ready and not problem.is_history(operation):
                point = problem.clock.point
                detail = (
                    f"starts at {point(start)}, but step {awaited + 1} holds the job until {point(ready)}."
                )
                yield Violation.by(job, step, machine, "precedence", detail)
            try:
                fault = work_fault(problem, operation, placement)
            except BeyondCalendar as error:
                fault = "dates", f"cannot be checked: {error}"
            if fault:
                yield Violation.by(job, step, machine, *fault)
            if ready is None or leaves >= ready:
                ready, awaited = leaves, step


def _start_faults(problem: Problem, job: Job, operation: Operation, start: int) -> Iterator[tuple[str, str]]:
    point = problem.clock.point
    if operation.fixed_start not in (None, start):
        yield "fixed_start", f"starts at {point(start)}, but is fixed at {point(operation.fixed_start or 0)}."
    if problem.is_history(operation):
        return
    if start < job.release:
        yield "release", f"starts at {point(start)}, before the job's release at {point(job.release)}."
    if start < problem.now:
        yield "now", f"starts at {point(start)}, before now ({point(problem.now)})."
