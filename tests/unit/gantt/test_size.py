from dataclasses import replace
from datetime import time

from dueshop.calendar import Calendar, Shift, Shifts, Stop
from dueshop.model import Due, Job, Machine, Operation, Problem
from tests.unit.gantt.charts import DAY, Chart, berlin, one_operation, placed

TOO_FINE = "Some downtime is too fine for this scale"


def flow_shop(jobs: int, machines: int):
    route = [Operation.on(f"M{machine}", 10) for machine in range(machines)]
    problem = Problem([Job(f"WO-{job:05}", route, Due(11 * job)) for job in range(jobs)])
    starts = [[10 * (job + machine) for machine in range(machines)] for job in range(jobs)]
    return placed(problem, *([(f"M{m}", at, at + 10) for m, at in enumerate(each)] for each in starts))


def test_each_of_five_thousand_operations_is_drawn_and_labels_wait_for_room():
    schedule = flow_shop(250, 20)
    chart = Chart(schedule)
    assert len(chart.all("operation")) == 5000
    assert len(chart.all("due")) == 250
    assert chart.words("operation") == []
    assert "WO-00050" in Chart(schedule, window=(500, 600)).words("operation")


def test_many_job_lanes_stay_tall_enough_for_their_names():
    names = list(Chart(flow_shop(250, 2), lanes="job").all("names")[0].iter("text"))
    assert len(names) == 250
    assert float(names[1].get("y")) - float(names[0].get("y")) >= 14


def test_operations_too_many_to_see_are_drawn_as_crowds_and_all_counted():
    chart = Chart(flow_shop(5000, 4))
    assert [details.splitlines()[0] for details in chart.details("crowd")] == ["5,000 operations"] * 4
    assert len(chart.markup) < 1_000_000


def test_a_billion_stops_are_left_out_but_a_breakdown_among_them_is_not():
    machine = Machine("M1", Calendar([Stop(5, 1, every=10), Stop(10**9, 10**9, name="Breakdown")]))
    chart = Chart(one_operation(5, machines=[machine]), window=(0, 10**10))
    assert [details.splitlines()[0] for details in chart.details("maintenance")] == ["Breakdown"]
    assert TOO_FINE in chart.words("legend")


def test_centuries_of_shifts_make_a_small_chart():
    clock = berlin(2027, 3, 1)
    shifts = Shifts(clock, [Shift(day, time(0), time(8)) for day in range(5)], frozenset())
    schedule = one_operation(60, machines=[Machine("M1", Calendar(shifts=shifts))], clock=clock)
    chart = Chart(schedule, window=(0, 100_000 * DAY))
    assert len(chart.markup) < 20_000
    assert TOO_FINE in chart.words("legend")
    assert Chart(schedule, window=(-(10**13), -(10**13) + DAY)).all("operation") == []


def test_a_thousand_different_calendars_make_a_bounded_chart():
    machines = [Machine(f"M{n}", Calendar([Stop(n + 5, 1, every=20)])) for n in range(1, 1001)]
    schedule = one_operation(5)
    chart = Chart(replace(schedule, problem=replace(schedule.problem, machines=machines)), window=(0, 3000))
    assert len(chart.markup) < 1_000_000
    assert TOO_FINE in chart.words("legend")
