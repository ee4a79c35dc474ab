import json

import pytest

from dueshop_schemas import evaluate_document, examples
from dueshop_schemas.schedule_schema import EvaluationSchema, ScheduleSchema
from tests.unit.documents.samples import BERLIN, job, shop, solved, step
from tests.unit.documents.test_any_input import DATED, PLAIN


@pytest.mark.parametrize("problem", [shop(), PLAIN, DATED, examples()["plant"].document], ids=range(4))
def test_the_schemas_describe_exactly_what_is_written(problem):
    schedule = json.loads(json.dumps(solved(problem), allow_nan=False))
    assert ScheduleSchema().validate(schedule) == {}
    for operations in (schedule["operations"], []):
        answer = evaluate_document({"problem": problem, "schedule": {"operations": operations}})
        assert EvaluationSchema().validate(answer) == {}


def test_decimals_come_back_as_they_would_on_paper():
    schedule = solved(shop(job(step(0.1), step(0.2), step(0.7), due=0.9), tardiness_cost=0.3))
    assert json.dumps([each["end"] for each in schedule["operations"]]) == "[0.1, 0.3, 1]"
    assert schedule["cost"] == 0.03


def test_points_have_twins_with_the_offset_of_their_day():
    [operation] = solved(shop(job(step(8)), **BERLIN | {"start": "2027-03-27T22:00"}))["operations"]
    assert operation["start_at"] == "2027-03-27T22:00:00+01:00"
    assert (operation["end"], operation["end_at"]) == (8, "2027-03-28T07:00:00+02:00")


def test_a_problem_with_no_start_has_no_twins():
    assert "_at" not in json.dumps(solved(PLAIN))


@pytest.mark.parametrize("metadata", [{"a": None, "b": [1.5, 10**30, "é"], "due": "soon"}, 0, False, "", []])
def test_metadata_comes_back_untouched(metadata):
    schedule = solved(shop(job(step(metadata=metadata), metadata=metadata), metadata=metadata))
    holders = (schedule, schedule["jobs"][0], schedule["operations"][0])
    assert [json.dumps(each["metadata"]) for each in holders] == [json.dumps(metadata)] * 3


@pytest.fixture(scope="module")
def queue():
    """B queues behind A until 4, is set up until 5, waits out a stop until 7, works to 10 and cools to 11."""
    return solved(
        shop(
            job(step(4, family="red", fixed_start=0)),
            job(step(3, family="blue", wait_after=1, due=9), id="B", due=6),
            machines=[{"id": "M", "changeover": 1}],
            maintenance=[{"start": 5, "duration": 2, "name": "Oil"}],
        )
    )


def test_a_late_job_says_where_its_time_went(queue):
    assert "why_late" not in queue["jobs"][0]
    assert queue["jobs"][1]["why_late"] == {
        "since": 0,
        "processing": 3,
        "downtime": 2,
        "wait_after": 1,
        "waiting": 5,
        "waiting_for": [{"machine": "M", "time": 5}],
        "late_even_alone": False,
        "earliest_completion": 4,
    }


def test_a_jobs_cost_includes_its_milestones(queue):
    assert queue["operations"][1]["milestone"] == {"due": 9, "earliness": 0, "tardiness": 1}
    assert (queue["jobs"][1]["tardiness"], queue["jobs"][1]["cost"], queue["cost"]) == (5, 12, 12)


def test_a_machines_time_is_accounted_for(queue):
    setup = {"machine": "M", "start": 4, "end": 5, "duration": 1, "from": "red", "to": "blue"}
    times = {"load": 7, "setup": 1, "downtime": 2, "idle": 1}
    assert queue["setups"] == [setup | {"job": "B", "step": 1}]
    assert queue["downtime"] == [{"machine": "M", "start": 5, "end": 7, "kind": "maintenance", "name": "Oil"}]
    assert queue["machines"] == [{"id": "M", "operations": 2, **times, "utilisation": 0.8889}]


def test_downtime_too_long_to_list_is_cut_with_a_warning():
    schedule = solved(shop(job(step(1), due=10**9), maintenance=[{"start": 2, "duration": 1, "every": 3}]))
    assert len(schedule["downtime"]) < 10**6
    assert "too much downtime" in schedule["warnings"][0]["detail"]
