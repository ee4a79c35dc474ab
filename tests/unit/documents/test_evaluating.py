import json
import re
from pathlib import Path

import pytest

from dueshop_schemas import evaluate_document, examples, render
from dueshop_schemas.tables import read_plan
from tests.unit.documents.samples import BERLIN, best, faults, job, shop, solved, step


def request(problem, *entries):
    return {
        "problem": problem,
        "schedule": {"operations": [{"job": "A", "step": 1, **each} for each in entries]},
    }


@pytest.mark.parametrize("dropped", [(), ("start", "end"), ("start_at", "end_at"), ("end", "end_at")])
def test_our_own_schedule_is_feasible_at_its_own_cost(dropped):
    problem = examples()["plant"].document
    schedule = solved(problem)
    schedule["operations"] = [
        {k: v for k, v in each.items() if k not in dropped} for each in schedule["operations"]
    ]
    answer = evaluate_document({"problem": problem, "schedule": schedule})
    assert (answer["feasible"], answer["cost"], answer["jobs"]) == (True, schedule["cost"], schedule["jobs"])


def through_a_file(problem, format):
    operations = read_plan(f"plan.{format}", render(best(problem), format))
    return evaluate_document({"problem": problem, "schedule": {"operations": operations}})


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_a_saved_plan_keeps_its_times_through_the_hour_that_the_clocks_repeat(format):
    night = {**BERLIN, "start": "2027-10-31T01:00"}
    answer = through_a_file(shop(job(*[step(0.5)] * 8, due=0), **night), format)
    assert (answer["violations"], answer["cost"]) == ([], 8)


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_a_saved_plan_matches_ids_that_are_padded_in_the_problem(format):
    answer = through_a_file(shop(job(step(2, "Sa\u0308ge  "), id="  WO-1", due=0)), format)
    assert (answer["violations"], answer["cost"]) == ([], 4)


@pytest.mark.parametrize(
    ("written", "read"),
    [("20 10 30", [2, 1, 3]), ("0 1 2", [1, 2, 3]), ("OP10 OP15 OP15", [1, 2, 2]), ("1 3 4", [1, 3, 4])],
)
def test_a_plan_may_number_its_steps_as_the_erp_does(written, read):
    rows = "".join(f"{job},{number},0\n" for job in "AB" for number in written.split())
    assert [each["step"] for each in read_plan("plan.csv", f"job,step,start\n{rows}".encode())] == read * 2


def test_an_id_that_looks_like_two_others_is_taken_for_neither():
    answer = evaluate_document(request(shop(job(id="A "), job(id=" A")), {"start": 0}))
    assert [each["rule"] for each in answer["violations"]] == ["unknown", "missing", "missing"]


def test_a_plan_may_have_finer_decimals_than_its_problem():
    answer = evaluate_document(request(shop(job(step(2), due=2)), {"start": 0.125}))
    assert (answer["feasible"], answer["cost"]) == (True, 0.25)


def test_the_manuals_example_is_priced_though_it_breaks_a_rule():
    manual = (Path(__file__).parents[3] / "docs/schedule.md").read_text()
    answer = evaluate_document(json.loads(re.search(r"```json(.*?)```", manual, re.DOTALL)[1]))
    assert (answer["feasible"], answer["cost"]) == (False, 2)
    assert [(each["rule"], each["job"], each["step"]) for each in answer["violations"]] == [
        ("downtime", "A", 1)
    ]


def test_a_plan_that_leaves_work_out_has_no_cost():
    answer = evaluate_document(request(shop()))
    assert (answer["cost"], answer["violations"][0]["rule"]) == (None, "missing")


@pytest.mark.parametrize(
    ("body", "places"),
    [
        ([], [""]),
        ({}, ["/problem", "/schedule"]),
        (request(shop(job(dew=1)), {"strat": 0}), ["/problem/jobs/0/dew", "/0/strat", "/0/start"]),
        (request(shop(), {"start": "2027-01-04T06:00"}), ["/0/start"]),
        (request(shop(), {"start": 0, "step": 0}), ["/0/step"]),
        (request(shop(**BERLIN), {"start": 1, "start_at": "2027-01-04T06:00"}), ["/0/start_at"]),
    ],
)
def test_faults_point_into_the_request(body, places):
    assert [place.removeprefix("/schedule/operations") for place in faults(body, evaluate_document)] == places
