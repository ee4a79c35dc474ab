import json
from pathlib import Path

import pytest

from dueshop_schemas import number, read_problem
from dueshop_schemas.tables import read_files
from tests.unit.search.running import searched

ROOT = Path(__file__).parents[3]
CASES = json.loads((ROOT / "tests" / "data" / "field-cases.json").read_text())


@pytest.mark.parametrize(
    "case", [case for case in CASES if "least_cost" in case], ids=lambda case: case["case"]
)
def test_each_field_case_reaches_its_least_cost_with_a_proof(case):
    schedule = searched(read_problem(case["problem"]).problem, work=2)
    assert (number(schedule.cost), schedule.optimal) == (case["least_cost"], True)


@pytest.mark.parametrize(
    ("names", "cost"),
    [
        ("operations.csv maintenance.csv", 20.78),
        ("erp-export.csv maintenance.csv", 20.78),
        ("times.csv machines.csv maintenance.csv", 20.78),
        ("shop.json orders.csv routings.csv", 60),
    ],
)
def test_each_layout_of_planners_files_reaches_its_least_cost(names, cost):
    files = [(name, (ROOT / "examples" / "files" / name).read_bytes()) for name in names.split()]
    assert number(searched(read_files(files).submission.problem, work=2).cost) == cost
