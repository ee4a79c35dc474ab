from datetime import time

import pytest

from dueshop.calendar import Calendar, Shift, Shifts, Stop
from dueshop.model import Due, Job, Machine, Operation, Problem
from tests.unit.gantt.charts import DAY, HOUR, Chart, berlin, one_operation, placed


@pytest.fixture
def two_jobs():
    early = Job("A", [Operation.on("Saw", 3), Operation.on("Lathe", 4)], Due(12))
    late = Job("B", [Operation.on("Saw", 5)], Due(6))
    return placed(Problem([early, late]), [("Saw", 0, 3), ("Lathe", 3, 7)], [("Saw", 3, 8)])


def test_each_machine_has_a_lane_with_its_operations_at_their_times(two_jobs):
    chart = Chart(two_jobs)
    assert chart.words("names") == ["Saw", "Lathe", "Due"]
    assert chart.words("operation") == ["A", "B", "A"]
    assert chart.spans("operation") == [(0, 3), (3, 8), (3, 7)]
    assert [len(bar.findall("path")) for bar in chart.all("operation")] == [0, 1, 0]  # B, past its due date


def test_a_lane_for_each_job_names_the_machines_and_the_outcome(two_jobs):
    chart = Chart(two_jobs, lanes="job")
    assert chart.words("names") == ["A", "B"]
    assert chart.words("operation") == ["Saw", "Lathe", "Saw"]
    assert {"5 early", "2 late"} <= {text.text for text in chart.root.iter("text")}


def test_a_job_keeps_one_colour_of_its_own(two_jobs):
    first, other, second = (bar.get("fill") for bar in Chart(two_jobs).all("operation"))
    assert first == second != other


@pytest.mark.parametrize("lanes", ["machine", "job"])
def test_due_marks_say_how_early_or_late(two_jobs, lanes):
    chart = Chart(two_jobs, lanes=lanes)
    assert chart.details("early") == ["A · 5 early\nDue 12\nDone 7"]
    assert chart.details("late") == ["B · 2 late\nDue 6\nDone 8"]


def test_a_milestone_has_its_own_mark_and_a_due_window_is_on_time_throughout():
    job = Job("A", [Operation.on("M1", 3, due=Due(2)), Operation.on("M1", 4)], Due(9, not_before=5))
    chart = Chart(placed(Problem([job]), [("M1", 0, 3), ("M1", 3, 7)]))
    assert chart.details("late") == ["A step 1 · 1 late\nDue 2\nDone 3"]
    assert chart.details("on-time") == ["A · on time\nDue 5 – 9\nDone 7"]


def test_a_window_leaves_out_what_is_outside_it(two_jobs):
    assert Chart(two_jobs, window=(0, 2)).words("operation") == ["A"]


def test_maintenance_is_hatched_and_work_pauses_over_it():
    machine = Machine("M1", Calendar([Stop(4, 2, name="Oil change")]))
    problem = Problem([Job("A", [Operation.on("M1", 7, resumable=True)])], [machine])
    chart = Chart(placed(problem, [("M1", 0, 9)]))
    assert chart.spans("maintenance") == [(4, 6)]
    assert chart.all("maintenance")[0].get("fill") == f"url(#{chart.root.find('defs/pattern').get('id')})"
    assert chart.details("maintenance") == ["Oil change\n4 – 6"]
    assert chart.spans("operation") == [(0, 4), (6, 9)]
    assert "Paused for 2" in chart.details("operation")[0]


def test_history_is_drawn_through_the_stop_that_it_began_in():
    operation = Operation.on("M1", 6, resumable=True, fixed_start=1)
    problem = Problem([Job("A", [operation])], [Machine("M1", Calendar([Stop(0, 5)]))], now=3)
    chart = Chart(placed(problem, [("M1", 1, 9)]))
    assert chart.spans("operation") == [(1, 3), (5, 9)]
    assert "Began before now" in chart.details("operation")[0]
    assert chart.words("now") == ["Now"]


def test_closed_time_is_shaded():
    clock = berlin(2027, 3, 1)
    shifts = Shifts(clock, [Shift(0, time(6), time(14))], frozenset())
    problem = Problem(
        [Job("A", [Operation.on("M1", HOUR)])], [Machine("M1", Calendar(shifts=shifts))], clock=clock
    )
    chart = Chart(placed(problem, [("M1", 6 * HOUR, 7 * HOUR)]), window=(0, DAY))
    assert chart.spans("closed") == [(0, 6), (14, 24)]


def test_a_setup_is_drawn_between_families():
    jobs = [Job(family, [Operation.on("Paint", 3, family=family)]) for family in ("red", "blue")]
    chart = Chart(
        placed(Problem(jobs, [Machine("Paint", changeover=2)]), [("Paint", 0, 3)], [("Paint", 5, 8)])
    )
    assert chart.spans("setup") == [(3, 5)]


def test_the_legend_explains_only_what_is_drawn(two_jobs):
    assert Chart(one_operation(5)).words("legend") == ["J1"]
    assert Chart(two_jobs).words("legend") == ["A", "B", "Work past due", "Due", "Early", "Late"]


def test_a_due_date_far_away_does_not_squash_the_work():
    schedule = placed(Problem([Job("A", [Operation.on("M1", 10)], Due(10**9))]), [("M1", 0, 10)])
    assert float(Chart(schedule).root.get("data-to")) < 20


@pytest.mark.parametrize("options", [{"lanes": "shift"}, {"window": (5, 5)}])
def test_options_that_mean_nothing_are_refused(two_jobs, options):
    with pytest.raises(ValueError, match="must"):
        Chart(two_jobs, **options)


def test_numbered_machines_are_in_order_of_number():
    job = Job("A", [Operation.on(machine, 1) for machine in ("M10", "M2", "M1")])
    schedule = placed(Problem([job]), [("M10", 0, 1), ("M2", 1, 2), ("M1", 2, 3)])
    assert Chart(schedule).words("names") == ["M1", "M2", "M10"]


def test_job_lanes_are_shaded_where_every_machine_is_closed():
    clock = berlin(2027, 3, 1)
    machines = [
        Machine(name, Calendar(shifts=Shifts(clock, [Shift(0, time(opens), time(opens + 8))], frozenset())))
        for name, opens in (("M1", 6), ("M2", 10))
    ]
    problem = Problem([Job("A", [Operation.on("M1", HOUR)])], machines, clock=clock)
    chart = Chart(placed(problem, [("M1", 6 * HOUR, 7 * HOUR)]), lanes="job", window=(0, DAY))
    assert chart.spans("closed") == [(0, 6), (18, 24)]
