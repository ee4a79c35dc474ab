import copy
import json
from fractions import Fraction
from pathlib import Path

import pytest

from dueshop.methods import METHODS
from dueshop.model import Due, Options
from dueshop_schemas import examples, read_problem
from tests.unit.documents.samples import BERLIN, HOUR, job, shop, solved, step


def first_job(document):
    return read_problem(document).problem.jobs[0]


@pytest.mark.parametrize(
    ("duration", "unit", "ticks_per_unit", "ticks"),
    [
        (8.0, None, 1, 8),
        (4.35, None, 100, 435),
        (0.1 + 0.2, None, 10, 3),
        (1.9999999, None, 1, 2),
        (0.0000005, None, 10**6, 1),
        (1800000000.123456, None, 10**6, 1800000000123456),
        (0.3333, "hour", 3600, 1200),
        (2.5, "second", 1, 3),
    ],
)
def test_a_number_is_rounded_from_its_digits_and_never_truncated(duration, unit, ticks_per_unit, ticks):
    problem = read_problem(shop(job(step(duration)), time_unit=unit)).problem
    assert problem.clock.ticks_per_unit == ticks_per_unit
    assert problem.jobs[0].operations[0].alternatives[0].duration == ticks


def test_decimals_in_costs_and_metadata_do_not_make_ticks_finer():
    document = shop(job(due=3, metadata={"duration": 0.001}), tardiness_cost=0.25)
    assert read_problem(document).problem.clock.ticks_per_unit == 1


@pytest.mark.parametrize(
    ("due", "hours"),
    [
        ("2027-01-04T08:00", 2),
        ("2027-01-04 08:00:00.2", 2),
        ("2027-01-04T08:00Z", 3),
        ("2027-01-04T08:00-05:00", 8),
        ("2027-01-04T24:00", 18),
        ("2027-01-03T06:00", -24),
        (-1.5, -1.5),
    ],
)
def test_a_point_is_a_number_or_a_date_time_and_may_be_past(due, hours):
    assert first_job(shop(job(due=due), **BERLIN)).due == Due(hours * HOUR)


@pytest.mark.parametrize(("day", "hours"), [("2027-01-05", 24), ("2027-03-28", 23), ("2027-10-31", 25)])
def test_a_due_day_lasts_from_midnight_to_midnight(day, hours):
    due = first_job(shop(job(due=day), **BERLIN)).due
    assert due.opens == first_job(shop(job(due=f"{day}T00:00"), **BERLIN)).due.at
    assert due.at - due.opens == hours * HOUR


@pytest.mark.parametrize(
    ("local", "meant"),
    [("2027-03-28T02:30", "2027-03-28T03:30+02:00"), ("2027-10-31T02:30", "2027-10-31T02:30+02:00")],
)
def test_a_skipped_time_moves_on_and_a_repeated_one_is_the_first(local, meant):
    assert first_job(shop(job(due=local), **BERLIN)).due == first_job(shop(job(due=meant), **BERLIN)).due


@pytest.mark.parametrize(("start", "hour"), [("2027-03-27T12:00", "12"), (12, "13")])
def test_a_daily_stop_keeps_its_wall_clock_time_when_it_starts_at_a_date_time(start, hour):
    stops = [{"start": start, "duration": 1, "every": 24}]
    schedule = solved(shop(job(due=40), **BERLIN | {"start": "2027-03-27"}, maintenance=stops))
    assert schedule["downtime"][1]["start_at"] == f"2027-03-28T{hour}:00:00+02:00"


def test_a_shift_may_end_at_24_00():
    calendars = [{"id": "late", "shifts": [{"days": ["mon"], "from": "16:00", "to": "24:00"}]}]
    schedule = solved(shop(job(step(8)), **BERLIN, calendar="late", calendars=calendars))
    assert schedule["jobs"][0]["completion_at"] == "2027-01-05T00:00:00+01:00"


def test_cost_rates_pass_from_the_problem_to_the_job_to_the_operation():
    order = first_job(
        shop(job(step(due=1), step(due=2, earliness_cost=0), due=3, tardiness_cost=0.1), earliness_cost=5)
    )
    rates = [(each.due.earliness_cost, each.due.tardiness_cost) for each in (order, *order.operations)]
    assert rates == [(5, Fraction(1, 10)), (5, Fraction(1, 10)), (0, Fraction(1, 10))]


def test_an_operation_may_overrule_the_problem_on_pausing():
    order = first_job(shop(job(step(), step(resumable=False)), resumable=True))
    assert [operation.resumable for operation in order.operations] == [True, False]


def test_null_means_absent_and_an_integer_id_is_its_digits():
    with_nulls = shop(job(step(machine=3, alternatives=None), id=7, due=None), start=None, objective=None)
    assert read_problem(with_nulls).document == read_problem(shop(job(step(machine="3"), id="7"))).document


def test_the_manuals_python_example_prints_the_cost_that_it_says(monkeypatch, capsys):
    monkeypatch.chdir(Path(__file__).parents[3])
    monkeypatch.delitem(METHODS, "search")
    code = Path("docs/problem.md").read_text().split("```python")[1].split("```")[0]
    exec(code, {})
    assert code.endswith(f"# {capsys.readouterr().out}")


def test_options_and_the_webhook_are_read():
    options = {"time_limit": 1.5, "seed": 4, "threads": 2.0, "work_limit": 0.5}
    submission = read_problem(shop(options=options, webhook={"url": "https://mes.example/plans"}))
    assert submission.problem.options == Options(1.5, 4, 2, 0.5)
    assert submission.webhook_url == "https://mes.example/plans"


def test_machines_with_the_same_hours_share_one_calendar():
    stops = [{"start": 5, "duration": 1}, {"start": 9, "duration": 1, "machines": ["C"]}]
    a, b, c = read_problem(shop(job(*(step(1, each) for each in "ABC")), maintenance=stops)).problem.machines
    assert a.calendar is b.calendar
    assert (a.calendar.open_time(0, 20), c.calendar.open_time(0, 20)) == (19, 18)


@pytest.mark.parametrize("name", ["plant", *(f"case-{number}" for number in range(1, 7))])
def test_an_example_is_left_as_it_was_and_reads_back_from_its_stored_form(name):
    document = examples()[name].document
    before = copy.deepcopy(document)
    submission = read_problem(document)
    stored = json.loads(json.dumps(submission.document))
    assert document == before
    assert submission.warnings == []
    assert read_problem(stored).document == stored
    assert read_problem(stored, trusted=True).problem == submission.problem
