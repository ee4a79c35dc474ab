"""History, promised starts, and the free work that must fit around them."""

import random

import pytest

from benchmarks.shops import plant
from dueshop import Machine, Stop
from dueshop.dispatch import backward_forward_lptr
from tests.strategies import fixing, is_setting_up, random_dated_problem, random_problem
from tests.unit.engine.shops import four_schedules, job, on, shop, starts


def own_schedules(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        generate = rng.choice([random_problem, random_problem, random_dated_problem])
        yield rng, rng.choice(four_schedules(generate(rng, rng.randint(2, 6), 4, rng.randint(1, 3), False)))


def assert_kept(problem, earlier):
    for schedule in four_schedules(problem):
        for each, route, before in zip(problem.jobs, schedule.placements, earlier.placements, strict=True):
            fixed = [
                step for step, operation in enumerate(each.operations) if operation.fixed_start is not None
            ]
            assert [route[step] for step in fixed] == [before[step] for step in fixed]


@pytest.mark.parametrize("seed", range(4))
def test_any_prefix_of_our_own_schedule_can_be_fixed_as_now_moves_on(seed):
    for rng, schedule in own_schedules(seed, 12):
        moments = [tick for route in schedule.placements for each in route for tick in (each.start, each.end)]
        for _ in range(3):
            now = rng.choice(moments) + rng.choice([0, 1])
            frozen_until = now if is_setting_up(schedule, now) else max(now, rng.choice(moments))
            assert_kept(fixing(schedule, now, lambda start, until=frozen_until: start < until), schedule)


@pytest.mark.parametrize("share", [0.2, 0.5, 0.8])
def test_any_part_of_our_own_schedule_can_be_promised(share):
    for rng, schedule in own_schedules(share, 30):
        assert_kept(fixing(schedule, schedule.problem.now, lambda _, r=rng: r.random() < share), schedule)


def test_history_stands_where_it_broke_the_calendar_the_release_and_other_history():
    problem = shop(
        job("A", on("M", 9, fixed_start=0), on("N", 1, fixed_start=2), on("N", 1), release=4),
        job("B", on("M", 2, fixed_start=3), on("M", 1)),
        stops=(Stop(1, 2),),
        now=5,
    )
    assert [starts(schedule) for schedule in four_schedules(problem)] == [[[0, 2, 9], [3, 9]]] * 4


def test_the_history_that_ends_last_decides_the_next_setup():
    problem = shop(
        job("A", on("M", 9, fixed_start=0, family="a")),
        job("B", on("M", 2, fixed_start=3, family="b")),
        job("C", on("M", 1, family="b")),
        machines=[Machine("M", changeover=4, family="b")],
        now=6,
    )
    assert {schedule.placements[2][0].start for schedule in four_schedules(problem)} == {13}


@pytest.mark.parametrize(("began", "now", "end"), [(3, 4, 14), (7, 12, 13), (7, 8, 15)])
def test_resumable_history_pauses_except_in_the_downtime_that_it_began_in(began, now, end):
    problem = shop(job("A", on("M", 6, fixed_start=began, resumable=True)), stops=(Stop(5, 5),), now=now)
    assert {schedule.makespan for schedule in four_schedules(problem)} == {end}


def test_the_steps_before_a_promised_one_go_ahead_of_longer_jobs():
    problem = shop(job("long", on("M", 50)), job("A", on("M", 3), on("N", 2, fixed_start=3), due=99))
    assert [starts(schedule) for schedule in four_schedules(problem)] == [[[3], [0, 3]]] * 4


def test_most_of_a_crowded_plant_s_schedule_can_be_promised():
    rng, schedule = random.Random(1), backward_forward_lptr(plant(60, seed=1))
    assert_kept(fixing(schedule, schedule.problem.now, lambda _: rng.random() < 0.6), schedule)


def promised_black_then_white(*others, white_at):
    setups = {("black", "white"): 20, ("black", "dark"): 1, ("dark", "light"): 1, ("light", "white"): 1}
    return shop(
        job("A", on("M", 2, family="black", fixed_start=0)),
        job("B", on("M", 2, family="white", fixed_start=white_at)),
        *others,
        machines=[Machine("M", changeover=20, setups=setups)],
    )


def test_an_operation_with_no_family_can_stand_in_for_a_setup():
    problem = promised_black_then_white(job("C", on("N", 3), on("M", 2), due=50), white_at=5)
    assert [starts(schedule)[2] for schedule in four_schedules(problem)] == [[0, 3]] * 4


def test_two_short_setups_by_way_of_other_families_can_replace_a_long_one():
    others = job("C", on("M", 1, family="light")), job("D", on("M", 1, family="dark"))
    problem = promised_black_then_white(*others, white_at=7)
    assert [starts(schedule)[2:] for schedule in four_schedules(problem)] == [[[5], [3]]] * 4


def test_a_step_with_a_deadline_can_be_spared_its_setup_by_another_job():
    problem = shop(
        job("A", on("M", 2, family="b"), on("N", 1, fixed_start=3)),
        job("B", on("M", 1), due=40),
        machines=[Machine("M", changeover=9, family="a")],
    )
    assert [starts(schedule) for schedule in four_schedules(problem)] == [[[1, 3], [0]]] * 4
