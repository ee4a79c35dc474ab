"""The rules for one operation by itself: its machine, its duration and its machine's calendar."""

from dueshop.calendar import Calendar
from dueshop.model import Machine, Operation, Problem
from dueshop.schedule import Placement


def work_fault(problem: Problem, operation: Operation, placement: Placement) -> tuple[str, str] | None:
    """The rule that a placement breaks, and how."""
    name, start, end = placement
    duration = operation.duration_on(name)
    if duration is None:
        able = " or ".join(machine for machine, _ in operation.alternatives)
        return "machine", f"is on {name}, but can only run on {able}."
    machine = problem.machines_by_id[name]
    if operation.resumable and duration:
        return _resumable_fault(problem, machine, operation, placement, duration)
    if end - start != duration:
        span = problem.clock.span
        return "duration", f"lasts {span(end - start)}, but takes {span(duration)} on {name}."
    if duration and not _is_open(machine.calendar, start, end) and not problem.is_history(operation):
        return "downtime", _collision(problem, machine, start, end)
    return None


def has_open_time(calendar: Calendar, start: int, end: int, needed: int) -> bool:
    for opens, closes in calendar.open_intervals(start, end):
        needed -= closes - opens
        if needed <= 0:
            break
    return needed <= 0


def _is_open(calendar: Calendar, start: int, end: int) -> bool:
    if not calendar.stops and not calendar.shifts:
        return True
    return next(calendar.open_intervals(start, end), None) == (start, end)


def _resumable_fault(
    problem: Problem, machine: Machine, operation: Operation, placement: Placement, duration: int
) -> tuple[str, str] | None:
    _, start, end = placement
    calendar = machine.calendar
    worked, paused = 0, start
    if problem.is_history(operation):
        reported = min(problem.now, end)
        paused, _ = next(calendar.open_intervals(start, reported), (reported, reported))
        worked = paused - start
    elif not _is_open(calendar, start, start + 1):
        return "downtime", _collision(problem, machine, start, max(end, start + 1))
    for opens, closes in calendar.open_intervals(paused, end):
        worked, paused = worked + closes - opens, closes
        if worked > duration:
            break
    if worked == duration and paused == end:
        return None
    point, span = problem.clock.point, problem.clock.span
    takes = f"the {span(duration)} that it takes on {machine.id}"
    if worked < duration:
        return "duration", f"ends at {point(end)} with only {span(max(0, worked))} done of {takes}."
    return "duration", f"ends at {point(end)}, but has had {takes} by {point(paused - worked + duration)}."


def _collision(problem: Problem, machine: Machine, start: int, end: int) -> str:
    point = problem.clock.point
    down = next(machine.calendar.downtime(start, end))
    if down.kind == "closed":
        cause = "is outside its shifts"
    else:
        cause = "has a maintenance stop" + (f" ({down.name})" if down.name else "")
    return (
        f"runs from {point(start)} to {point(end)}, "
        f"but {machine.id} {cause} between {point(down.start)} and {point(down.end)}."
    )
