"""Seeded random problems over the whole model. Each is valid, and has a schedule."""

import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import product
from zoneinfo import ZoneInfo

from dueshop import (
    Alternative,
    Calendar,
    Clock,
    Due,
    Job,
    Machine,
    Objective,
    Operation,
    Options,
    Problem,
    Schedule,
    Shift,
    Shifts,
    Stop,
)
from dueshop.dispatch import backward_forward_lptr, forward_lptr
from dueshop.report import setups

FAMILIES = ["red", "green", "blue"]
LONGEST_UNBROKEN = 5  # every calendar here keeps leaving gaps of this many beats
HALF_HOUR = 1800


def random_problem(
    rng: random.Random, jobs: int = 4, steps: int = 3, machines: int = 3, fixed: bool = True
) -> Problem:
    """`jobs` jobs of 1 to `steps` steps, with times of a few ticks."""
    shop = [_machine(rng, index, Calendar(_stops(rng)), 1) for index in range(machines)]
    problem = _problem(rng, shop, jobs, steps, Clock(), 1)
    return with_fixed_work(rng, problem) if fixed and rng.random() < 0.5 else problem


def random_dated_problem(
    rng: random.Random, jobs: int = 4, steps: int = 3, machines: int = 3, fixed: bool = True
) -> Problem:
    """The same in half hours, on shifts, beginning a day or two before a clock change."""
    zone, day = rng.choice(
        [
            ("Europe/Berlin", date(2027, 3, 27)),
            ("Europe/Berlin", date(2027, 10, 29)),
            ("America/New_York", date(2027, 11, 6)),
            ("UTC", date(2027, 1, 4)),
        ]
    )
    clock = Clock(3600, "hour", datetime.combine(day, time(rng.choice([0, 6, 20])), ZoneInfo(zone)), zone)
    shop = [_machine(rng, index, _dated_calendar(rng, clock, day), HALF_HOUR) for index in range(machines)]
    problem = _problem(rng, shop, jobs, steps, clock, HALF_HOUR)
    return with_fixed_work(rng, problem) if fixed and rng.random() < 0.5 else problem


def with_fixed_work(rng: random.Random, problem: Problem) -> Problem:
    """Move `now` into one of the problem's schedules, fix what has begun, and promise some of the rest."""
    schedule = rng.choice([forward_lptr, backward_forward_lptr])(problem)
    starts = sorted(placement.start for route in schedule.placements for placement in route)
    now = rng.choice([problem.now, starts[len(starts) // 3]])
    share = 0 if is_setting_up(schedule, now) else 0.25
    return fixing(schedule, now, lambda start: start < now or rng.random() < share)


def fixing(schedule: Schedule, now: int, is_fixed) -> Problem:
    """The schedule's problem at a later `now`, with the operations whose starts are chosen fixed."""

    def fix(operation, placement):
        if not is_fixed(placement.start):
            return operation
        only = Alternative(placement.machine, operation.duration_on(placement.machine))
        return replace(operation, alternatives=(only,), fixed_start=placement.start)

    routes = zip(schedule.problem.jobs, schedule.placements, strict=True)
    jobs = [replace(job, operations=tuple(map(fix, job.operations, route))) for job, route in routes]
    return replace(schedule.problem, jobs=jobs, now=now)


def is_setting_up(schedule: Schedule, now: int) -> bool:
    """Whether a setup is under way. Setups count from `now`, so its operation could not keep its start."""
    routes = dict(zip((job.id for job in schedule.problem.jobs), schedule.placements, strict=True))
    return any(each.start < now <= routes[each.job][each.step - 1].start for each in setups(schedule))


def _problem(rng, shop, jobs, steps, clock, beat) -> Problem:
    horizon = 4 * steps + 3 * jobs * steps // len(shop)
    orders = [
        Job(
            f"J{index + 1}",
            tuple(_operation(rng, shop, horizon, beat) for _ in range(rng.randint(1, steps))),
            due=_due(rng, horizon, beat) if rng.random() < 0.85 else None,
            release=rng.choice([0, 0, rng.randint(0, 6)]) * beat,
        )
        for index in range(jobs)
    ]
    objective = rng.choice([Objective.EARLINESS_TARDINESS] * 3 + [Objective.FLOW_TIME, Objective.MAKESPAN])
    return Problem(orders, shop, objective, rng.choice([0, 0, 2]) * beat, clock, Options(time_limit=0))


def _operation(rng, shop, horizon, beat) -> Operation:
    resumable = rng.random() < 0.3
    durations = [0, *list(range(1, LONGEST_UNBROKEN + 1)) * 2, *[8] * resumable]
    able = rng.sample(shop, min(len(shop), rng.choice([1, 1, 2])))
    return Operation(
        tuple(Alternative(machine.id, rng.choice(durations) * beat) for machine in able),
        resumable=resumable,
        wait_after=rng.choice([0, 0, 0, 1, 3]) * beat,
        family=rng.choice([None, *FAMILIES]),
        due=_due(rng, horizon, beat) if rng.random() < 0.1 else None,
    )


def _due(rng, horizon, beat) -> Due:
    at = rng.randint(-2, horizon)
    not_before = (at - rng.randint(0, 4)) * beat if rng.random() < 0.3 else None
    return Due(at * beat, not_before, rng.choice([0, 1, 2, Fraction(1, 2)]), rng.choice([1, 2, 5]))


def _machine(rng, index, calendar, beat) -> Machine:
    if rng.random() < 0.5:
        return Machine(f"M{index + 1}", calendar)
    pairs = [pair for pair in product(FAMILIES, repeat=2) if rng.random() < 0.4]
    matrix = {pair: rng.choice([0, 1, 2, 6]) * beat for pair in pairs}
    return Machine(f"M{index + 1}", calendar, rng.randint(0, 3) * beat, matrix, rng.choice([None, *FAMILIES]))


def _stops(rng) -> list[Stop]:
    stops = [
        Stop(rng.randint(0, 20), rng.randint(1, 4), name="repair") for _ in range(rng.choice([0, 0, 1, 2]))
    ]
    if rng.random() < 0.5:
        duration = rng.randint(1, 3)
        every = duration + LONGEST_UNBROKEN + rng.randint(0, 4)
        stops.append(Stop(rng.randint(0, 8), duration, every, rng.choice([None, None, 25])))
    return stops


def _dated_calendar(rng, clock, first_day) -> Calendar:
    hours = rng.choice([[(6, 14)], [(6, 14), (14, 22)], [(22, 6)], [(0, 0)], []])
    days = range(rng.choice([5, 7]))
    weekly = [Shift(day, time(opens), time(closes)) for day in days for opens, closes in hours]
    closed = frozenset(first_day + timedelta(days=rng.randint(0, 6)) for _ in range(rng.randint(0, 2)))
    daily = Stop(rng.randint(0, 47) * HALF_HOUR, HALF_HOUR, every=86400, name="cleaning", clock=clock)
    repair = Stop(rng.randint(0, 60) * HALF_HOUR, rng.randint(1, 9) * HALF_HOUR, name="repair")
    stops = [stop for stop in (daily, repair) if rng.random() < 0.5]
    return Calendar(stops, Shifts(clock, weekly, closed) if weekly else None)
