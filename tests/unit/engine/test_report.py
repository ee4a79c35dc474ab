import random
from fractions import Fraction

from dueshop import Calendar, Machine, Stop, report
from dueshop.dispatch import backward_forward_lptr, forward_lptr
from dueshop.report import machines
from tests.strategies import random_dated_problem, random_problem
from tests.unit.engine.shops import job, on, shop

# On M: A from 0 to 6, a setup from 6 to 11 around the stop, and B from 11 to 13. On N: B from 14 to 18.
SCHEDULE = forward_lptr(
    shop(
        job("A", on("M", 6, family="a"), due=5),
        job("B", on("M", 2, family="b", wait_after=1), on("N", 3, resumable=True), due=10),
        machines=[Machine("M", Calendar([Stop(7, 3, name="oil")]), 2), Machine("N", Calendar([Stop(15, 1)]))],
    )
)


def test_a_setup_is_shown_with_its_families_and_its_pause():
    assert report.setups(SCHEDULE) == [("M", 6, 11, "a", "b", 2, "B", 1)]


def test_each_machine_s_time_is_accounted_for():
    loads = report.machine_loads(SCHEDULE)
    assert loads == [("M", 2, 8, 2, 3, 5), ("N", 1, 3, 0, 1, 14)]
    assert loads[0].utilisation == Fraction(10, 15)
    assert report.downtime(SCHEDULE) == report.DowntimeListing(
        [("M", 7, 10, "maintenance", "oil"), ("N", 15, 16, "maintenance", None)], cut_at={}
    )


def test_a_late_job_s_time_is_split_by_cause():
    assert report.lateness(SCHEDULE) == [
        report.Lateness("A", 1, 0, 6, 6, 0, 0, {}, earliest_completion=6, late_even_alone=True),
        report.Lateness("B", 8, 0, 18, 5, 4, 1, {"M": 8}, earliest_completion=6, late_even_alone=False),
    ]


def test_a_span_of_very_many_stops_is_counted_in_full_but_listed_in_part(monkeypatch):
    monkeypatch.setattr(machines, "DOWNTIME_LISTED", 100)
    schedule = backward_forward_lptr(shop(job("A", on("M", 1), due=18 * 10**8), stops=(Stop(15, 2, 18),)))
    listing = report.downtime(schedule)
    assert (len(listing.entries), listing.cut_at) == (100, {"M": 1815})
    assert report.machine_loads(schedule)[0].downtime == 2 * 10**8


def test_downtime_that_cannot_be_counted_is_left_unknown():
    stops = (Stop(0, 1, 10), Stop(0, 1, 10**11 + 3))
    schedule = backward_forward_lptr(shop(job("A", on("M", 1), due=10**12), stops=stops))
    [load] = report.machine_loads(schedule)
    assert (load.processing, load.downtime, load.utilisation) == (1, None, None)


def test_the_split_adds_up_where_history_overlaps_itself():
    order = job("A", on("M", 9, fixed_start=0, wait_after=5), on("N", 4, fixed_start=7), due=3, release=2)
    [late] = report.lateness(forward_lptr(shop(order, now=8)))
    assert (late.since, late.completion, late.processing, late.wait_after, late.waiting) == (0, 11, 11, 0, {})


def test_the_split_always_adds_up():
    rng, seen = random.Random(2), 0
    for _ in range(80):
        problem = rng.choice([random_problem, random_dated_problem])(rng, jobs=6)
        schedule, jobs = backward_forward_lptr(problem), {each.id: each for each in problem.jobs}
        for late in report.lateness(schedule):
            order, seen = jobs[late.job], seen + 1
            route = zip(order.operations, schedule.placements[problem.jobs.index(order)], strict=True)
            parts = [late.processing, late.downtime, late.wait_after, *late.waiting.values()]
            assert min(parts) >= 0
            assert sum(parts) == late.completion - order.release
            assert late.processing == sum(each.duration_on(placed.machine) for each, placed in route)
            assert late.wait_after == sum(each.wait_after for each in order.operations)
    assert seen > 100
