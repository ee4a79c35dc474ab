"""The rules between operations on one machine: one at a time, with time for each setup."""

from collections.abc import Iterator

from dueshop.checker.violation import Violation
from dueshop.checker.work import has_open_time
from dueshop.errors import BeyondCalendar
from dueshop.model import Machine, Problem
from dueshop.sequence import Handover, Plan, Visit, handovers, visits


def machine_violations(problem: Problem, plan: Plan) -> Iterator[Violation]:
    orders = visits(problem, plan)
    for machine in problem.machines:
        for handover in handovers(problem, machine, orders[machine.id]):
            previous, _, family, visit = handover
            if previous and visit.start < previous.end:
                rule, detail = "overlap", _overlap(problem, machine, previous, visit)
            elif family is not None and lacks_setup(machine, handover):
                rule, detail = "setup", missed_setup(problem, machine, handover)
            else:
                continue
            yield Violation.by(problem.jobs[visit.job], visit.step, machine.id, rule, detail)


def lacks_setup(machine: Machine, handover: Handover) -> bool:
    _, free_at, family, visit = handover
    setup = machine.setup(family, visit.operation.family)
    try:
        return setup > 0 and not has_open_time(machine.calendar, free_at, visit.start, setup)
    except BeyondCalendar:
        return False  # the operation has no date, which is a violation of its own


def missed_setup(problem: Problem, machine: Machine, handover: Handover) -> str:
    previous, free_at, family, visit = handover
    point, wanted = problem.clock.point, visit.operation.family
    since = f"now ({point(free_at)})"
    if previous and previous.end == free_at:
        since = f"{problem.jobs[previous.job].name_of(previous.step)} ends at {point(free_at)}"
    return (
        f"starts at {point(visit.start)}, but {machine.id} needs a setup of "
        f"{problem.clock.span(machine.setup(family, wanted))} from {family} to {wanted} after {since}."
    )


def _overlap(problem: Problem, machine: Machine, previous: Visit, visit: Visit) -> str:
    point, other = problem.clock.point, problem.jobs[previous.job].name_of(previous.step)
    return (
        f"starts at {point(visit.start)}, "
        f"but {other} has {machine.id} from {point(previous.start)} to {point(previous.end)}."
    )
