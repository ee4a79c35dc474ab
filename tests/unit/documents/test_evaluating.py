import json
import re
from pathlib import Path

import pytest

from dueshop_schemas import evaluate_document, examples
from tests.unit.documents.samples import BERLIN, faults, job, shop, solved, step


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
