"""The checker, by way of `evaluate`: a valid plan, and that plan with each rule broken in turn."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

from dueshop import (
    Alternative,
    Calendar,
    InvalidProblem,
    Machine,
    Operation,
    PlanEntry,
    Schedule,
    Stop,
    evaluate,
)
from dueshop.checker import violations
from dueshop.dispatch import forward_lptr
from tests.strategies import random_problem
from tests.unit.engine.shops import FRIDAY, HOUR, OFFICE_HOURS, job, on, shop

PROBLEM = shop(
    job("A", on("M", 3, family="a", wait_after=2), on("N", 4, resumable=True), due=10),
    job("B", on("M", 2, family="b"), on("N", 0), due=20, release=4),
    job("C", on("O", 2, fixed_start=0), on("O", 2, fixed_start=30)),
    job("D", Operation((Alternative("O", 1), Alternative("P", 2)))),
    machines=[Machine("M", Calendar([Stop(12, 2)]), changeover=2), Machine("N", Calendar([Stop(8, 2)]))],
    now=1,
)
PLAN = {
    ("A", 1): ("M", 1, 4),
    ("A", 2): ("N", 6, 12),
    ("B", 1): ("M", 6, 8),
    ("B", 2): ("N", 9, 9),
    ("C", 1): ("O", 0, 2),
    ("C", 2): ("O", 30, 32),
    ("D", 1): ("O", 2, 3),
}


def entries(changes=None):
    return [PlanEntry(*key, *placed) for key, placed in (PLAN | (changes or {})).items() if placed]


def broken(evaluation):
    return [(each.rule, each.job, each.step) for each in evaluation.violations]


def test_a_valid_plan_is_priced():
    evaluation = evaluate(PROBLEM, entries())
    assert (evaluation.feasible, evaluation.cost, evaluation.violations) == (True, 2 * 2 + 11, [])


def test_ends_and_only_machines_may_be_left_out():
    bare = [each._replace(end=None, machine=each.machine if each.job == "D" else None) for each in entries()]
    assert evaluate(PROBLEM, bare).schedule == evaluate(PROBLEM, entries()).schedule


@pytest.mark.parametrize(
    ("changes", "rule", "words"),
    [
        ({("D", 1): None}, "missing", "job D, step 1 is not in the plan."),
        ({("E", 1): ("O", 5, 6)}, "unknown", "no job E"),
        ({("D", 0): ("O", 5, 6)}, "unknown", "no step 0"),
        ({("D", 1): (None, 2, 3)}, "machine", "does not say which"),
        ({("D", 1): ("X", 2, 3)}, "machine", "is on X, but can only run on O or P"),
        ({("D", 1): ("P", 2, 3)}, "duration", "lasts 1, but takes 2 on P"),
        ({("D", 1): ("P", 4, 2)}, "duration", "lasts -2"),
        ({("A", 2): ("N", 6, 10)}, "duration", "only 2 done of the 4"),
        ({("A", 2): ("N", 6, 10**12)}, "duration", "by 12"),
        ({("A", 2): ("N", 9, 14)}, "downtime", "between 9 and 10"),
        ({("B", 1): ("M", 11, 13), ("B", 2): ("N", 20, 20)}, "downtime", "stop between 12 and 13"),
        ({("D", 1): ("P", 0, 2)}, "now", "before now (1)"),
        ({("B", 1): ("M", 1, 3), ("A", 1): ("M", 5, 8), ("A", 2): ("N", 10, 14)}, "release", "release at 4"),
        ({("A", 2): ("N", 5, 11)}, "precedence", "step 1 holds the job until 6"),
        ({("B", 2): ("N", 7, 7)}, "precedence", "until 8"),
        ({("C", 2): ("O", 31, 33)}, "fixed_start", "is fixed at 30"),
        ({("C", 1): ("O", -1, 1)}, "fixed_start", "is fixed at 0"),
        ({("D", 1): ("O", 31, 32)}, "overlap", "job C, step 2 has O from 30 to 32"),
        ({("D", 1): ("O", 1, 2)}, "overlap", "job C, step 1 has O from 0 to 2"),
        ({("B", 1): ("M", 5, 7)}, "setup", "setup of 2 from a to b after job A, step 1 ends at 4"),
        (
            {
                ("A", 1): ("M", 8, 11),
                ("A", 2): ("N", 13, 17),
                ("B", 1): ("M", 14, 16),
                ("B", 2): ("N", 16, 16),
            },
            "setup",
            "ends at 11",
        ),
    ],
)
def test_each_broken_rule_is_found_and_no_other(changes, rule, words):
    evaluation = evaluate(PROBLEM, entries(changes))
    [violation] = evaluation.violations
    assert (evaluation.feasible, violation.rule) == (False, rule)
    assert words in violation.detail


def test_an_incomplete_plan_has_no_cost_but_its_other_faults_are_listed():
    plan = [*entries({("D", 1): None, ("B", 1): ("M", 5, 7)}), PlanEntry("A", 1, "M", 1)]
    evaluation = evaluate(PROBLEM, plan)
    assert evaluation.cost is None
    assert broken(evaluation) == [("repeated", "A", 1), ("missing", "D", 1), ("setup", "B", 1)]


def test_an_infeasible_plan_still_has_a_cost():
    assert evaluate(PROBLEM, entries({("A", 2): ("N", 4, 8)})).cost == 2 + 11


def test_a_long_operation_is_seen_to_overlap_all_that_it_covers():
    problem = shop(job("A", on("M", 9)), job("B", on("M", 1)), job("C", on("M", 1)))
    plan = [PlanEntry("A", 1, "M", 0), PlanEntry("B", 1, "M", 2), PlanEntry("C", 1, "M", 5)]
    assert broken(evaluate(problem, plan)) == [("overlap", "B", 1), ("overlap", "C", 1)]


def test_a_dated_problem_is_told_its_faults_in_dates():
    problem = shop(job("A", on("M", HOUR)), shifts=OFFICE_HOURS, clock=FRIDAY)
    [violation] = evaluate(problem, [PlanEntry("A", 1, None, 3 * HOUR)]).violations
    assert "runs from 2027-01-08T17:00+01:00 to 2027-01-08T18:00+01:00" in violation.detail
    assert broken(evaluate(problem, [PlanEntry("A", 1, None, 10**14)])) == [("dates", "A", 1)]


def test_a_time_that_is_no_tick_is_refused():
    with pytest.raises(InvalidProblem, match="/schedule/operations/0/start"):
        evaluate(PROBLEM, [PlanEntry("A", 1, "M", 1.5)])


def test_a_schedule_of_the_wrong_shape_is_rejected():
    assert [each.rule for each in violations(Schedule(PROBLEM, "", []))] == ["missing"]


def is_valid_tick_by_tick(schedule):
    """The rules for a problem with no fixed work, from the raw stops."""
    problem, booked = schedule.problem, {machine.id: [] for machine in schedule.problem.machines}

    def open_ticks(machine, start, end):
        stops = problem.machines_by_id[machine].calendar.stops
        repeats = [(stop, range(stop.start, stop.until or end, stop.every or 999)) for stop in stops]
        down = {at + tick for stop, begins in repeats for at in begins for tick in range(stop.duration)}
        return [tick for tick in range(start, end) if tick not in down]

    for order, route in zip(problem.jobs, schedule.placements, strict=True):
        ready = max(order.release, problem.now)
        for operation, (machine, start, end) in zip(order.operations, route, strict=True):
            worked, duration = open_ticks(machine, start, end), operation.duration_on(machine)
            pauses = operation.resumable and worked and (worked[0], worked[-1]) == (start, end - 1)
            if start < ready or len(worked) != duration or not (pauses or end - start == duration):
                return False
            ready = end + operation.wait_after
            booked[machine] += [(start, end, operation.family)] if duration else []
    return all(
        free <= start and len(open_ticks(each.id, free, start)) >= each.setup(before, after)
        for each in problem.machines
        for (_, free, before), (start, _, after) in pairwise(
            [(0, problem.now, each.family), *sorted(booked[each.id], key=lambda visit: visit[0])]
        )
    )


def test_the_checker_agrees_with_counting_ticks_about_nudged_schedules():
    rng, verdicts = random.Random(1), []
    for _ in range(150):
        schedule = forward_lptr(random_problem(rng, jobs=3, machines=2, fixed=False))
        for _ in range(6):
            routes = [list(route) for route in schedule.placements]
            route, shift = rng.choice(routes), rng.randint(-3, 4)
            step = rng.randrange(len(route))
            machine, start, end = route[step]
            route[step] = route[step]._make(
                (machine, start + shift, end + shift + rng.choice([0, 0, 0, 1, -1]))
            )
            nudged = replace(schedule, placements=routes)
            verdicts.append(is_valid_tick_by_tick(nudged))
            assert (not violations(nudged)) == verdicts[-1]
    assert 100 < sum(verdicts) < 800
