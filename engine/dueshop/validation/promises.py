"""Whether the fixed operations can be honoured. Only what is certainly impossible is refused."""

from collections.abc import Iterator
from dataclasses import replace

from dueshop.calendar.pattern import FOREVER
from dueshop.checker import plan_violations
from dueshop.checker.machines import missed_setup
from dueshop.dispatch.bridges import Bridges
from dueshop.dispatch.floor import Floor, Pins, last_pins
from dueshop.errors import Fault, NoSchedule
from dueshop.fixed import fixed_placements, plan_of
from dueshop.model import Machine, Problem
from dueshop.validation.fit import step_fault
from dueshop.validation.overload import overload_faults

ADVICE = "Move it, or drop its fixed_start."
BRIDGES_EXAMINED = 200  # each may read every operation of its machine; the methods settle any others


def promise_faults(problem: Problem, all_fit: bool) -> Iterator[Fault]:
    """Each stage relies on those before it having found nothing."""
    try:
        fixed = fixed_placements(problem)
    except NoSchedule:
        return  # already reported, as an operation that does not fit
    if not fixed:
        return
    faults = [*_history_out_of_turn(problem), *_collisions(problem, fixed)]
    if faults or not all_fit:
        yield from faults
        return
    try:
        faults = list(_missed_starts(problem, fixed))
        yield from faults or [*_missed_setups(problem, fixed), *overload_faults(problem, fixed)]
    except NoSchedule as error:
        yield Fault("/jobs", str(error))


def _history_out_of_turn(problem: Problem) -> Iterator[Fault]:
    for index, job in enumerate(problem.jobs):
        waiting = None
        for step, operation in enumerate(job.operations):
            if not problem.is_history(operation):
                waiting = step if waiting is None else waiting
            elif waiting is not None:
                detail = (
                    f"{job.name_of(step)} began before now, but step {waiting + 1} has not. "
                    "Give the earlier step the fixed_start at which it began, or remove it."
                )
                yield step_fault(index, step, detail)
                break


def _collisions(problem: Problem, fixed: Pins) -> Iterator[Fault]:
    indexes = {job.id: index for index, job in enumerate(problem.jobs)}
    for violation in plan_violations(problem, plan_of(problem, fixed)):
        # A free operation may yet come between two fixed ones, and change the setup.
        if violation.rule != "setup" and violation.job and violation.step:
            yield step_fault(indexes[violation.job], violation.step - 1, f"{violation.detail} {ADVICE}")


def _missed_setups(problem: Problem, fixed: Pins) -> Iterator[Fault]:
    bridges = Bridges(problem)
    for machine, handover in bridges.needed(fixed)[:BRIDGES_EXAMINED]:
        if not bridges.is_possible(machine, handover):
            job, step = handover.visit.job, handover.visit.step
            detail = f"{problem.jobs[job].name_of(step)} {missed_setup(problem, machine, handover)} {ADVICE}"
            yield step_fault(job, step, detail)


def _missed_starts(problem: Problem, fixed: Pins) -> Iterator[Fault]:
    """Run each job by itself up to its fixed steps, around all fixed work and with no setups."""
    bare = replace(problem, machines=[Machine(each.id, each.calendar) for each in problem.machines])
    # A lane overlooks no gap as long as it is asked about only one kind of work.
    floors = {resumable: Floor(bare, fixed) for resumable in (False, True)}
    for index, last in last_pins(fixed).items():
        job = problem.jobs[index]
        ready = max(job.release, problem.now)
        for step, operation in enumerate(job.operations[: last + 1]):
            if pin := fixed.get((index, step)):
                if ready > pin.start and not problem.is_history(operation):
                    yield step_fault(index, step, _too_soon(problem, fixed, index, step, ready))
                    break
                end = pin.end
            else:
                slot = floors[operation.resumable].soonest(operation, ready) if ready < FOREVER else None
                end = slot.end if slot else FOREVER
            ready = max(ready, end + operation.wait_after)


def _too_soon(problem: Problem, fixed: Pins, index: int, step: int, ready: int) -> str:
    job, point = problem.jobs[index], problem.clock.point
    machines = " or ".join(machine for machine, _ in job.operations[step - 1].alternatives)
    soonest = f"cannot hand the job on before {point(ready)}" if ready < FOREVER else "finds no room at all"
    return (
        f"{job.name_of(step)} is fixed at {point(fixed[index, step].start)}, but step {step} on {machines} "
        f"{soonest}, given the steps before it, the calendars and other fixed work. {ADVICE}"
    )
