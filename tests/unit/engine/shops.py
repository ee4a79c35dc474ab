"""Short ways to write the small shops of these tests."""

from dataclasses import replace
from datetime import datetime, time
from zoneinfo import ZoneInfo

from dueshop import (
    Calendar,
    Clock,
    Due,
    Job,
    Machine,
    Operation,
    Options,
    Problem,
    Schedule,
    Shift,
    Shifts,
    Stop,
)
from dueshop.checker import violations
from dueshop.dispatch import backward_forward_lptr, backward_forward_lptr1, forward_lptr, forward_lptr1
from dueshop.validation import validate

FOUR_METHODS = (forward_lptr, forward_lptr1, backward_forward_lptr, backward_forward_lptr1)
HOUR, DAY = 3600, 86400
FRIDAY = Clock(HOUR, "hour", datetime(2027, 1, 8, 14, tzinfo=ZoneInfo("Europe/Berlin")), "Europe/Berlin")
OFFICE_HOURS = Shifts(FRIDAY, [Shift(day, time(8), time(16)) for day in range(5)])

on = Operation.on


def job(name: str, *operations: Operation, due: int | None = None, release: int = 0) -> Job:
    return Job(name, operations, None if due is None else Due(due), release)


def shop(*jobs: Job, machines=(), stops: tuple[Stop, ...] = (), shifts=None, **details) -> Problem:
    """`stops` and `shifts` are for every machine that `machines` does not describe."""
    problem = Problem(jobs, options=Options(time_limit=0), **details)
    plain = {each.id: Machine(each.id, Calendar(stops, shifts)) for each in problem.machines}
    return replace(problem, machines=list((plain | {each.id: each for each in machines}).values()))


def four_schedules(problem: Problem) -> list[Schedule]:
    """Each method's schedule, having passed validation and the checker."""
    validate(problem)
    schedules = [method(problem) for method in FOUR_METHODS]
    assert [violations(schedule) for schedule in schedules] == [[]] * 4
    return schedules


def starts(schedule: Schedule) -> list[list[int]]:
    return [[placement.start for placement in route] for route in schedule.placements]
