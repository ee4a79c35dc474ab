"""The four methods on the rest of the model."""

import random
from dataclasses import replace

import pytest

from dueshop import Alternative, Due, Machine, Objective, Operation, Stop
from dueshop.alone import earliest_ends
from tests.strategies import random_dated_problem, random_problem
from tests.unit.engine.shops import DAY, FRIDAY, HOUR, OFFICE_HOURS, four_schedules, job, on, shop, starts


@pytest.mark.parametrize("generate", [random_problem, random_dated_problem])
@pytest.mark.parametrize("seed", range(4))
def test_every_schedule_passes_the_checker_and_none_beats_a_job_alone(generate, seed):
    rng = random.Random(seed)
    for _ in range(25):
        problem = generate(rng, jobs=rng.randint(1, 12), steps=4, machines=rng.randint(1, 4))
        bounds = [earliest_ends(problem, each) for each in problem.jobs]
        for schedule in four_schedules(problem):
            for route, ends in zip(schedule.placements, bounds, strict=True):
                assert all(placement.end >= end for placement, end in zip(route, ends, strict=True))


def test_a_due_date_a_hundred_million_stops_away_is_met():
    problem = shop(job("A", on("M", 5), on("N", 5), due=1_800_000_000), stops=(Stop(15, 2, 18),))
    assert starts(four_schedules(problem)[2]) == [[1_799_999_987, 1_799_999_992]]


def test_work_that_runs_years_late_keeps_to_its_shifts():
    order = job("A", on("M", 40 * 200 * HOUR + 2 * HOUR, resumable=True), due=0)
    for schedule in four_schedules(shop(order, shifts=OFFICE_HOURS, clock=FRIDAY)):
        assert FRIDAY.point(schedule.makespan) == "2030-11-08T16:00+01:00"


def test_an_operation_goes_to_the_machine_where_it_ends_first():
    either = Operation((Alternative("fast", 2), Alternative("slow", 5)))
    forward, *_ = four_schedules(shop(job("A", on("fast", 10)), job("B", either)))
    assert forward.placements[1] == [("slow", 0, 5)]


def test_waiting_after_a_step_holds_the_job_but_not_the_machine():
    problem = shop(job("A", on("M", 2, wait_after=5), on("N", 3, wait_after=1), due=20), job("B", on("M", 2)))
    forward, _, backward, _ = four_schedules(problem)
    assert starts(forward) == [[0, 7], [2]]
    assert (starts(backward), backward.cost) == ([[9, 16], [0]], 0)


def test_a_step_of_no_duration_does_not_wait_for_its_machine():
    problem = shop(job("A", on("M", 10), due=10), job("B", on("N", 3), on("M", 0), on("N", 3), due=6))
    assert [schedule.cost for schedule in four_schedules(problem)] == [0] * 4


def test_a_milestone_pulls_the_steps_up_to_it():
    problem = shop(job("A", on("M", 2), on("N", 2, due=Due(10)), on("M", 2)))
    assert starts(four_schedules(problem)[2]) == [[6, 8, 10]]


@pytest.mark.parametrize("objective", [Objective.FLOW_TIME, Objective.MAKESPAN])
def test_due_dates_delay_nothing_when_they_are_not_the_objective(objective):
    problem = shop(job("A", on("M", 2), due=100), objective=objective)
    assert [schedule.cost for schedule in four_schedules(problem)] == [2] * 4


def test_a_setup_is_open_time_that_may_be_split_and_may_precede_the_job():
    problem = shop(job("A", on("N", 6), on("M", 2, family="b")), stops=(Stop(6, 3),))
    painter = replace(problem.machines[1], changeover=7, family="a")
    problem = replace(problem, machines=[problem.machines[0], painter])
    assert [starts(schedule) for schedule in four_schedules(problem)] == [[[0, 10]]] * 4


def test_a_gap_is_filled_only_if_the_setups_on_both_sides_fit():
    def start_of_filler(promised):
        jobs = job("A", on("M", 2, family="a", fixed_start=promised)), job("B", on("M", 2, family="b"))
        schedules = four_schedules(shop(*jobs, machines=[Machine("M", changeover=3, family="a")]))
        return {schedule.placements[1][0].start for schedule in schedules}

    assert start_of_filler(promised=8) == {3}
    assert start_of_filler(promised=7) == {12}


def test_an_operation_may_fit_only_an_early_gap():
    problem = shop(job("A", on("M", 12), due=500), stops=(Stop(20, 2, every=10),))
    assert [schedule.placements[0][0].start for schedule in four_schedules(problem)] == [0, 0, 8, 8]


def test_a_due_date_centuries_ago_is_only_late():
    problem = shop(job("A", on("M", HOUR), due=-700_000 * DAY), shifts=OFFICE_HOURS, clock=FRIDAY)
    assert [starts(schedule) for schedule in four_schedules(problem)] == [[[0]]] * 4
