"""The order of work on each machine, read off a plan."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dueshop.model import Machine, Operation, Problem
from dueshop.schedule import Placement

Plan = Sequence[Sequence[Placement | None]]  # like `Schedule.placements`, but it may have holes


class Visit(NamedTuple):
    """An operation's time on a machine. `job` and `step` are indexes."""

    start: int
    end: int
    job: int
    step: int
    operation: Operation


class Handover(NamedTuple):
    """What a machine comes from when it takes up an operation that is not history."""

    previous: Visit | None  # of all that began earlier, the one that ends last
    free_at: int
    family: str | None
    visit: Visit


def visits(problem: Problem, plan: Plan) -> dict[str, list[Visit]]:
    """Each machine's operations by start. Those that take no time are in no machine's order."""
    orders: dict[str, list[Visit]] = {machine.id: [] for machine in problem.machines}
    for index, (job, route) in enumerate(zip(problem.jobs, plan, strict=True)):
        for step, (operation, placement) in enumerate(zip(job.operations, route, strict=True)):
            if placement:
                machine, start, end = placement
                if start < end and machine in orders:
                    orders[machine].append(Visit(start, end, index, step, operation))
    for order in orders.values():
        order.sort(key=lambda visit: visit.start)
    return orders


def handovers(problem: Problem, machine: Machine, order: Sequence[Visit]) -> Iterator[Handover]:
    previous, free_at, family = None, problem.now, machine.family
    for visit in order:
        if not problem.is_history(visit.operation):
            yield Handover(previous, free_at, family, visit)
        if previous is None or visit.end >= previous.end:
            previous, free_at, family = visit, max(visit.end, problem.now), visit.operation.family
