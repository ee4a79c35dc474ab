from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from benchmarks.shops import generated_shop, plant
from dueshop import (
    Alternative,
    Calendar,
    Due,
    Job,
    Machine,
    NoSchedule,
    Objective,
    Operation,
    Options,
    Problem,
    Stop,
    Watch,
    solve,
)
from dueshop.checker import violations
from dueshop.report import setups
from tests.strategies import random_dated_problem, random_problem
from tests.unit.search.running import searched


def best_of_four(problem):
    return solve(replace(problem, options=Options(time_limit=0))).cost


@pytest.mark.parametrize("make", [random_problem, random_dated_problem])
@pytest.mark.parametrize("seed", range(25))
def test_it_is_valid_and_never_worse_than_the_four_methods(make, seed):
    problem = make(Random(seed), jobs=9, steps=4)
    schedule = searched(problem, work=0.03)
    assert schedule.method == "search"
    assert schedule.lower_bound <= schedule.cost <= best_of_four(problem)


@pytest.mark.parametrize(
    "problem", [generated_shop(30, 10, 1.1, seed=1), plant(60, seed=1)], ids=["shop", "plant"]
)
def test_it_more_than_halves_the_cost_of_the_four_methods(problem):
    assert searched(problem).cost < best_of_four(problem) / 2


def test_a_large_shop_is_still_compared_with_all_four_methods():
    problem = generated_shop(520, 10, 40, seed=1)
    assert searched(problem, work=0.01).cost <= best_of_four(problem)


def test_promised_work_is_honoured_among_more_jobs_than_are_dispatched_at_once():
    problem = plant(900, seed=1)
    assert searched(problem, work=0.5).cost < best_of_four(problem) / 2


def test_a_seed_repeats_its_result_on_any_number_of_threads():
    problem = generated_shop(12, 8, 0.6, seed=2)
    one, two, other = (searched(problem, seed=seed, threads=n) for seed, n in ((7, 1), (7, 2), (8, 2)))
    assert one.placements == two.placements != other.placements


def test_the_watcher_sees_checked_schedules_that_get_cheaper():
    seen = []
    schedule = searched(generated_shop(30, 10, 0.6, seed=1), 600, Watch(seen.append, lambda: len(seen) > 2))
    assert all(violations(each) == [] for each in seen)
    assert all(before.cost >= after.cost for before, after in pairwise([*seen, schedule]))
    assert schedule.cost < seen[0].cost


def test_a_search_stopped_at_once_returns_the_best_of_the_four_methods():
    problem = generated_shop(10, 5, 0.6, seed=1)
    assert searched(problem, 600, Watch(should_stop=lambda: True)).cost == best_of_four(problem)


def test_a_proof_ends_it_long_before_its_time_limit():
    jobs = [Job(name, [Operation.on("M", 4)], Due(10)) for name in "AB"]
    schedule = solve(Problem(jobs, options=Options(time_limit=600)))
    assert (schedule.cost, schedule.optimal) == (4, True)


def test_a_time_limit_of_nought_leaves_it_out():
    problem = Problem([Job("A", [Operation.on("M", 1)])], options=Options(time_limit=0))
    assert "search" not in [candidate.method for candidate in solve(problem).candidates]


def test_it_groups_families_to_save_setups():
    colours = ["red", "green", "blue"] * 30
    jobs = [
        Job(f"J{index}", [Operation.on("M", 5 + index % 7, family=each)])
        for index, each in enumerate(colours)
    ]
    schedule = searched(Problem(jobs, [Machine("M", changeover=20)], Objective.MAKESPAN))
    assert len(setups(schedule)) == 2


@pytest.mark.parametrize("calendar", [Calendar(), Calendar([Stop(900, 5)])], ids=["open", "with a stop"])
def test_it_moves_work_to_the_slower_machine_where_that_is_better(calendar):
    either = Operation((Alternative("fast", 3), Alternative("slow", 5)))
    jobs = [Job(f"either-{index}", [either]) for index in range(60)]
    jobs += [
        Job(f"bound-{index}", [Operation.on("other", 1), Operation.on("fast", 5)]) for index in range(60)
    ]
    machines = [Machine(name, calendar) for name in ("fast", "slow", "other")]
    assert searched(Problem(jobs, machines, Objective.MAKESPAN)).cost == 301


def test_times_that_could_overflow_leave_it_with_the_four_methods():
    either = Operation((Alternative("quick", 3), Alternative("glacial", 10**18)), resumable=True)
    machines = [Machine(name, Calendar([Stop(4, 1)])) for name in ("quick", "glacial")]
    problem = Problem([Job(f"J{index}", [either], Due(0)) for index in range(12)], machines)
    schedule = searched(problem)
    assert {route[0].machine for route in schedule.placements} == {"quick"}
    assert not schedule.optimal


def one_long_gap(*durations):
    """The machine runs for 10, and never again for more than 3."""
    jobs = [Job(f"long-{index}", [Operation.on("M", duration)]) for index, duration in enumerate(durations)]
    jobs += [
        Job(f"rush-{index}", [Operation.on("M", 3)] * 4, Due(0, tardiness_cost=50)) for index in range(2)
    ]
    return Problem(jobs, [Machine("M", Calendar([Stop(start=10, duration=1, every=4)]))])


def test_it_keeps_the_only_long_gap_for_the_operation_that_needs_it():
    schedule = searched(one_long_gap(8))
    assert schedule.placements[0][0].end <= 10


def test_it_says_so_when_there_is_no_schedule():
    with pytest.raises(NoSchedule, match="no plan"):
        searched(one_long_gap(8, 8), work=600)
