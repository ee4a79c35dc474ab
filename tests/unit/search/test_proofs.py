from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from benchmarks.exact import OPTIMA, least_flow_time, paper_case
from benchmarks.shops import chen, generated_shop
from dueshop import Calendar, Due, Job, Machine, Operation, Problem, Stop
from dueshop.dispatch import forward_lptr
from dueshop.search.encoding import Encoding
from dueshop.search.proof import Attempt
from tests.strategies import random_problem
from tests.unit.search.brute_force import cheaper_schedule
from tests.unit.search.running import searched

HORIZON = 45


def tiny(seed):
    rng = Random(seed)
    return random_problem(rng, *rng.choice([(2, 2), (3, 1)]), machines=rng.choice([1, 2]))


@pytest.mark.parametrize("seed", range(120))
def test_brute_force_finds_nothing_cheaper_than_a_proven_optimum(seed):
    problem = tiny(seed)
    schedule = searched(problem, work=2)
    assert schedule.optimal
    assert schedule.lower_bound == schedule.cost
    assert cheaper_schedule(problem, schedule.cost, HORIZON) is None


@pytest.mark.parametrize("seed", range(20))
def test_brute_force_finds_the_optimum_when_allowed_a_little_more(seed):
    problem = tiny(seed)
    optimum = searched(problem, work=2).cost
    assert cheaper_schedule(problem, optimum + Fraction(1, 10), HORIZON).cost == optimum


@pytest.mark.parametrize("seed", range(60))
def test_the_exact_model_alone_reaches_the_optimum_with_a_valid_plan(seed):
    problem = random_problem(Random(seed), jobs=3, steps=3)
    encoding = Encoding(problem, 2 * forward_lptr(problem).makespan + 10)
    optimum = searched(problem, work=4)
    if encoding.shop.size:
        verdict = Attempt(encoding, seed, 5, repeatable=True).prove(None)
        assert encoding.schedule_of(verdict.plan).cost == optimum.cost >= verdict.bound


@pytest.mark.parametrize(("calendar", "case"), OPTIMA)
def test_each_optimum_of_the_papers_cases_is_found_and_proven(calendar, case):
    schedule = searched(paper_case(calendar, case), work=2)
    assert (schedule.cost, schedule.optimal) == (OPTIMA[calendar, case], True)


@pytest.mark.parametrize("seed", range(3))
def test_chens_problem_is_solved_exactly(seed):
    problem = chen(9, seed)
    assert searched(problem).cost == least_flow_time(problem)


def test_paused_work_may_best_end_one_tick_after_the_stop():
    machine = Machine("M", Calendar([Stop(start=80, duration=20)]))
    job = Job("A", [Operation.on("M", 40, resumable=True)], Due(100))
    schedule = searched(Problem([job], [machine]))
    assert (schedule.placements[0][0].end, schedule.cost, schedule.optimal) == (101, 2, True)


def test_numbers_too_large_for_an_exact_model_prove_nothing():
    rates = Fraction(10**15 + 1, 10**6), Fraction(10**15 + 7, 10**6)
    jobs = [Job(name, [Operation.on("M", 10**9 + 1)], Due(10**10, None, *rates)) for name in "AB"]
    schedule = searched(Problem(jobs))
    assert schedule.cost == (10**9 + 1) * rates[0]
    assert not schedule.optimal


def test_a_calendar_too_long_to_tabulate_is_searched_but_proves_nothing():
    machine = Machine("M", Calendar([Stop(start=15, duration=3, every=18)]))
    due = Due(18 * 10**8 + 15)
    jobs = [
        Job(name, [Operation.on("M", 5)], replace(due, earliness_cost=rate))
        for name, rate in (("A", 3), ("B", 1))
    ]
    schedule = searched(Problem(jobs, [machine]))
    assert (schedule.cost, schedule.optimal) == (5, False)


def test_polishing_improves_a_plan_and_repeats_its_result():
    first = forward_lptr(generated_shop(8, 5, 1.1, seed=1))
    encoding = Encoding(first.problem, 2 * first.makespan)
    plans = (
        Attempt(encoding, 3, 0.02, repeatable=True).polish(encoding.plan_of(first), first.cost, 2).plan
        for _ in "ab"
    )
    one, two = map(encoding.schedule_of, plans)
    assert one.cost < first.cost
    assert one.placements == two.placements
