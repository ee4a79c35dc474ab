"""Small problems of the kinds that schedulers are reported to get wrong."""

import json
from pathlib import Path

import pytest

from dueshop_schemas import evaluate_document
from tests.unit.documents.samples import faults, solved

CASES = json.loads((Path(__file__).parents[2] / "data" / "field-cases.json").read_text())
SOLVABLE = {case["case"]: case for case in CASES if "least_cost" in case}
REFUSED = {case["case"]: case for case in CASES if "refused_at" in case}

# A cheapest plan for each, worked out on paper: every job's starts, step by step.
STARTS = {
    "a due date far beyond all the work is still met exactly": {"A": [998]},
    "a step of no duration does not wait for its machine": {"A": [0], "B": [0, 3, 3]},
    "the same operation pauses when it is resumable": {"A": [0]},
    "the whole operation clears downtime, not only its start": {"A": [7]},
    "overlapping stops count once": {"A": [0]},
    "decimal durations add up exactly": {"A": [0, 0.1, 0.2]},
    "a job due before its release is late, not invalid": {"A": [10]},
    "eight hours of work take eight hours on the night that clocks go forward": {"A": [0]},
    "resumable work pauses over the weekend": {"A": ["2027-01-08T14:00"]},
    "other work waits for Monday": {"A": ["2027-01-11T08:00"]},
    "a date alone means any time that day": {"A": ["2027-01-05T08:00"], "B": ["2027-01-05T12:00"]},
    "large times and rates do not overflow": {"A": [1_799_992_800], "B": [1_799_996_400]},
    "a setup depends on its direction": {"A": [3], "B": [0]},
}


@pytest.mark.parametrize("name", SOLVABLE)
def test_all_four_methods_give_a_valid_schedule_no_cheaper_than_the_least(name):
    candidates = solved(SOLVABLE[name]["problem"])["candidates"]
    assert [candidate["error"] for candidate in candidates] == [None] * 4
    assert min(candidate["cost"] for candidate in candidates) >= SOLVABLE[name]["least_cost"]


@pytest.mark.parametrize("name", SOLVABLE)
def test_a_plan_made_on_paper_costs_the_stated_least(name):
    operations = [
        {"job": job, "step": step, "start": start}
        for job, starts in STARTS[name].items()
        for step, start in enumerate(starts, start=1)
    ]
    answer = evaluate_document({"problem": SOLVABLE[name]["problem"], "schedule": {"operations": operations}})
    assert (answer["violations"], answer["cost"]) == ([], SOLVABLE[name]["least_cost"])


@pytest.mark.parametrize("name", REFUSED)
def test_what_can_never_be_scheduled_is_refused_at_its_place(name):
    [place] = faults(REFUSED[name]["problem"])
    assert place.startswith(REFUSED[name]["refused_at"])
