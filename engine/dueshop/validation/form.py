"""Whether a problem is well formed. Nothing else checks a `Problem` that was built in Python."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from dueshop import limits
from dueshop.calendar import Calendar, Shifts, Stop
from dueshop.clock import SECONDS_PER_UNIT, Clock
from dueshop.errors import Fault
from dueshop.model import Alternative, Due, Job, Machine, Objective, Operation, Options, Problem
from dueshop.validation import values
from dueshop.validation.values import Ticks


def form_faults(problem: Problem) -> Iterator[Fault]:
    if faults := [*_clock_faults(problem.clock), *_size_faults(problem)]:
        yield from faults
        return
    ticks = Ticks(problem.clock)
    yield from _at("", now=ticks.point(problem.now))
    if problem.objective not in list(Objective):
        yield Fault("/objective", f"must be one of {', '.join(Objective)}.")
    yield from _option_faults(problem.options)
    yield from _id_faults("/machines", problem.machines)
    yield from _id_faults("/jobs", problem.jobs)
    yield from dict.fromkeys(_shop_faults(problem.machines, ticks))
    machines = {machine.id for machine in problem.machines if isinstance(machine.id, str)}
    for index, job in enumerate(problem.jobs):
        yield from _job_faults(f"/jobs/{index}", job, machines, ticks)


def _at(pointer: str, **details: str | None) -> list[Fault]:
    return [Fault(f"{pointer}/{key}", detail) for key, detail in details.items() if detail]


def _clock_faults(clock: Clock) -> Iterator[Fault]:
    if type(clock.ticks_per_unit) is not int or clock.ticks_per_unit < 1:
        yield Fault("/time_unit", "the clock's ticks_per_unit must be a positive int.")
    elif (clock.unit or clock.start) and SECONDS_PER_UNIT.get(clock.unit or "") != clock.ticks_per_unit:
        units = ", ".join(f"{unit} ({seconds})" for unit, seconds in SECONDS_PER_UNIT.items())
        yield Fault("/time_unit", f"the clock's unit and ticks_per_unit must be one of {units}.")
    if clock.start is not None and not (isinstance(clock.start, datetime) and clock.start.tzinfo):
        yield Fault("/start", "must be a datetime with an offset or a zone.")
    try:
        ZoneInfo(clock.timezone)
    except (ZoneInfoNotFoundError, ValueError, TypeError, OSError):
        yield Fault("/timezone", f"{clock.timezone!r} is not an IANA zone, such as Europe/Berlin.")


def _size_faults(problem: Problem) -> Iterator[Fault]:
    if not problem.jobs:
        yield Fault("/jobs", "is empty. Give at least one job.")
    for pointer, things, count, limit in (
        ("/jobs", "jobs", len(problem.jobs), limits.JOBS),
        ("/jobs", "operations", sum(len(job.operations) for job in problem.jobs), limits.OPERATIONS),
        ("/machines", "machines", len(problem.machines), limits.MACHINES),
    ):
        if count > limit:
            yield Fault(pointer, f"holds {count:,} {things}, and the limit is {limit:,}. Split the problem.")


def _option_faults(options: Options) -> Iterator[Fault]:
    if not isinstance(options.time_limit, int | float) or not 0 <= options.time_limit <= limits.TIME_LIMIT:
        yield Fault("/options/time_limit", f"must be between 0 and {limits.TIME_LIMIT} seconds.")
    if options.threads is not None and options.threads not in range(1, limits.THREADS + 1):
        yield Fault("/options/threads", f"must be between 1 and {limits.THREADS}.")
    yield from _at("/options", seed=values.kind(options.seed, int))


def _id_faults(pointer: str, things: Sequence[Job | Machine]) -> Iterator[Fault]:
    first: dict[str, int] = {}
    for index, thing in enumerate(things):
        if detail := values.identifier(thing.id):
            yield Fault(f"{pointer}/{index}/id", detail)
        elif first.setdefault(thing.id, index) != index:
            detail = f"{thing.id} is already the id of {pointer}/{first[thing.id]}. Give each its own."
            yield Fault(f"{pointer}/{index}/id", detail)


def _shop_faults(machines: Sequence[Machine], ticks: Ticks) -> Iterator[Fault]:
    seen = set()
    for index, machine in enumerate(machines):
        pointer, calendar = f"/machines/{index}", machine.calendar
        yield from _at(
            pointer, changeover=ticks.span(machine.changeover), family=values.family(machine.family)
        )
        for place, duration in enumerate(machine.setups.values()):
            yield from _at(f"{pointer}/setups/{place}", duration=ticks.span(duration))
        if detail := values.kind(calendar, Calendar):
            yield Fault(f"{pointer}/calendar", detail)
        elif calendar not in seen:
            seen.add(calendar)
            if calendar.shifts:
                yield from _shift_faults(f"{pointer}/calendar", calendar.shifts)
            for place, stop in enumerate(calendar.stops):
                yield from _stop_faults(stop.pointer or f"/maintenance/{place}", stop, ticks)


def _shift_faults(pointer: str, shifts: Shifts) -> Iterator[Fault]:
    if shifts.clock.start is None:
        yield Fault(pointer, "has shifts, which need dates. Give the problem a start.")
    if any(shift.weekday not in range(7) for shift in shifts.weekly):
        yield Fault(pointer, "has a shift whose weekday is not 0 (Monday) to 6 (Sunday).")


def _stop_faults(pointer: str, stop: Stop, ticks: Ticks) -> Iterator[Fault]:
    if faults := _at(
        pointer,
        start=ticks.point(stop.start),
        duration=ticks.span(stop.duration),
        every=None if stop.every is None else ticks.span(stop.every),
        until=ticks.optional_point(stop.until),
    ):
        yield from faults
    elif stop.every == 0:
        yield Fault(f"{pointer}/every", "must be more than 0. Leave it out for a stop that comes once.")
    elif stop.every is not None and stop.every <= stop.duration and stop.until is None:
        detail = "is not longer than the duration, so the stop never ends. It counts from start to start."
        yield Fault(f"{pointer}/every", detail)


def _job_faults(pointer: str, job: Job, machines: set[str], ticks: Ticks) -> Iterator[Fault]:
    yield from _at(pointer, release=ticks.point(job.release))
    if job.due is not None:
        yield from _due_faults(pointer, job.due, ticks)
    if not job.operations:
        yield Fault(f"{pointer}/operations", "is empty. Give the job at least one operation.")
    for step, operation in enumerate(job.operations):
        for fault in _operation_faults(operation, machines, ticks):
            yield Fault(f"{pointer}/operations/{step}{fault.pointer}", fault.detail)


def _operation_faults(operation: Operation, machines: set[str], ticks: Ticks) -> Iterator[Fault]:
    alternatives = operation.alternatives
    if not alternatives:
        yield Fault("/alternatives", "is empty. Name at least one machine.")
    for place, alternative in enumerate(alternatives):
        pointer = f"/alternatives/{place}" if len(alternatives) > 1 else ""
        if detail := values.kind(alternative, Alternative):
            yield Fault(pointer, detail)
            continue
        machine, duration = alternative
        if machine not in machines:
            yield Fault(
                f"{pointer}/machine", f"{machine} is not one of the problem's machines. Add it there."
            )
        elif place and any(machine == earlier[0] for earlier in alternatives[:place]):
            yield Fault(f"{pointer}/machine", f"{machine} is listed twice. Give each machine one duration.")
        if detail := ticks.span(duration):
            yield Fault(f"{pointer}/duration", detail)
    if detail := ticks.span(operation.wait_after):
        yield Fault("/wait_after", detail)
    if detail := values.kind(operation.resumable, bool):
        yield Fault("/resumable", detail)
    if detail := values.family(operation.family):
        yield Fault("/family", detail)
    if operation.fixed_start is not None:
        yield from _at("", fixed_start=ticks.point(operation.fixed_start))
        if len(alternatives) > 1:
            yield Fault("/fixed_start", "needs one machine, not alternatives. Say which it is fixed on.")
    if operation.due is not None:
        yield from _due_faults("", operation.due, ticks)


def _due_faults(pointer: str, due: Due, ticks: Ticks) -> Iterator[Fault]:
    if faults := _at(pointer, due=values.kind(due, Due)) or _at(
        pointer,
        due=ticks.point(due.at),
        due_from=ticks.optional_point(due.not_before),
        earliness_cost=values.rate(due.earliness_cost),
        tardiness_cost=values.rate(due.tardiness_cost),
    ):
        yield from faults
    elif due.opens > due.at:
        yield Fault(f"{pointer}/due_from", "is after due. The window runs from due_from to due.")
