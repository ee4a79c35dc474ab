"""Where an operation with a `fixed_start` stands."""

from collections.abc import Mapping

from dueshop.errors import NoSchedule
from dueshop.model import Machine, Operation, Problem
from dueshop.schedule import Placement
from dueshop.sequence import Plan


def fixed_placement(problem: Problem, machine: Machine, operation: Operation) -> Placement:
    """Raises `NoSchedule` if the operation is resumable and the machine never opens to finish it."""
    start, duration = operation.fixed_start, operation.alternatives[0].duration
    if start is None:
        raise ValueError("this operation has no fixed_start")
    if not operation.resumable:
        return Placement(machine.id, start, start + duration)
    worked = 0
    if problem.is_history(operation):
        # It was reported as running, so if it began in downtime, someone worked through that.
        reopens = machine.calendar.earliest_start(start, 1)
        worked = min(duration, problem.now - start, duration if reopens is None else reopens - start)
    end = machine.calendar.finish(start + worked, duration - worked)
    if end is None:
        raise NoSchedule(f"{machine.id} is never again open for long enough to finish it.")
    return Placement(machine.id, start, end)


def fixed_placements(problem: Problem) -> dict[tuple[int, int], Placement]:
    """Every fixed operation, by the indexes of its job and its step."""
    machines = problem.machines_by_id
    return {
        (index, step): fixed_placement(problem, machines[operation.alternatives[0].machine], operation)
        for index, job in enumerate(problem.jobs)
        for step, operation in enumerate(job.operations)
        if operation.fixed_start is not None
    }


def plan_of(problem: Problem, placed: Mapping[tuple[int, int], Placement]) -> Plan:
    """Those placements as a plan, with a hole for every other operation."""
    plan: list[list[Placement | None]] = [[None] * len(job.operations) for job in problem.jobs]
    for (job, step), placement in placed.items():
        plan[job][step] = placement
    return plan
