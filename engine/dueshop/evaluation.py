"""The cost of a plan made elsewhere, and every rule that it breaks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from dueshop.checker import Violation, plan_violations
from dueshop.errors import Fault, InvalidProblem, NoSchedule
from dueshop.fixed import fixed_placement
from dueshop.model import Operation, Problem
from dueshop.schedule import Placement, Schedule
from dueshop.validation import validate


class PlanEntry(NamedTuple):
    """`step` counts from 1. `machine` may be None where there is no choice, and `end` always."""

    job: str
    step: int
    machine: str | None
    start: int
    end: int | None = None


@dataclass(frozen=True, slots=True)
class Evaluation:
    """A plan has a `cost` if it places every operation, and a `schedule` if all are on machines of theirs."""

    feasible: bool
    cost: Fraction | None
    violations: Sequence[Violation]
    schedule: Schedule | None


def evaluate(problem: Problem, entries: Sequence[PlanEntry]) -> Evaluation:
    """Price and check a plan. Raises `InvalidProblem` if the problem is invalid or a time is no tick."""
    validate(problem)
    if faults := list(_malformed(entries)):
        raise InvalidProblem(faults)
    given, broken = _matched(problem, entries)
    plan: list[list[Placement | None]] = [[None] * len(job.operations) for job in problem.jobs]
    for index, job in enumerate(problem.jobs):
        for step, operation in enumerate(job.operations):
            entry = given.get((job.id, step + 1))
            if entry is None:
                broken.append(Violation.by(job, step, None, "missing", "is not in the plan."))
            elif entry.machine is None and len(operation.alternatives) > 1:
                fault = "can run on several machines, and the plan does not say which."
                broken.append(Violation.by(job, step, None, "machine", fault))
            else:
                plan[index][step] = _placement(problem, operation, entry)
    broken += plan_violations(problem, plan)
    if not all(map(all, plan)):
        return Evaluation(False, None, broken, None)
    schedule = Schedule(problem, "evaluated", [list(filter(None, route)) for route in plan])
    drawable = not any(violation.rule in ("machine", "dates") for violation in broken)
    return Evaluation(not broken, schedule.cost, broken, schedule if drawable else None)


def _malformed(entries: Sequence[PlanEntry]) -> Iterable[Fault]:
    for index, entry in enumerate(entries):
        for key in ("step", "start", "end"):
            value = getattr(entry, key)
            if type(value) is not int and not (key == "end" and value is None):
                yield Fault(f"/schedule/operations/{index}/{key}", f"must be an int, not {value!r}.")


def _matched(
    problem: Problem, entries: Sequence[PlanEntry]
) -> tuple[dict[tuple[str, int], PlanEntry], list[Violation]]:
    """The first entry for each operation, and a violation for every other entry."""
    steps = {job.id: len(job.operations) for job in problem.jobs}
    given: dict[tuple[str, int], PlanEntry] = {}
    strays = []
    for entry in entries:
        job, step = entry.job, entry.step
        if job not in steps:
            rule, detail = "unknown", f"the problem has no job {job}."
        elif not 1 <= step <= steps[job]:
            rule, detail = "unknown", f"job {job} has no step {step}: its steps count from 1 to {steps[job]}."
        elif (job, step) in given:
            rule, detail = "repeated", f"job {job}, step {step} is in the plan again. The first entry counts."
        else:
            given[job, step] = entry
            continue
        strays.append(Violation(rule, detail, job, step, entry.machine))
    return given, strays


def _placement(problem: Problem, operation: Operation, entry: PlanEntry) -> Placement:
    machine = operation.alternatives[0].machine if entry.machine is None else entry.machine
    end = _implied_end(problem, operation, machine, entry.start) if entry.end is None else entry.end
    return Placement(machine, entry.start, end)


def _implied_end(problem: Problem, operation: Operation, name: str, start: int) -> int:
    """Where no end can be worked out, any will do: the checker then says what is wrong."""
    duration = operation.duration_on(name)
    if duration is None:
        return start + operation.alternatives[0].duration
    machine = problem.machines_by_id[name]
    try:
        if start == operation.fixed_start:
            return fixed_placement(problem, machine, operation).end
        end = machine.calendar.finish(start, duration) if operation.resumable else None
    except NoSchedule:
        end = None
    return start + duration if end is None else end
