"""Small documents to vary, and short ways to read and solve them."""

from typing import Any

import pytest

from dueshop.errors import InvalidProblem
from dueshop.methods import solve
from dueshop_schemas import read_problem, schedule_document

BERLIN = {"start": "2027-01-04T06:00", "timezone": "Europe/Berlin", "time_unit": "hour"}
HOUR = 3600


def step(duration: Any = 2, machine: Any = "M", **keys: Any) -> dict:
    return {"machine": machine, "duration": duration, **keys}


def job(*route: dict, id: Any = "A", **keys: Any) -> dict:
    return {"id": id, "operations": list(route) or [step()], **keys}


def shop(*jobs: dict, **keys: Any) -> dict:
    return {"jobs": list(jobs) or [job()], "options": {"time_limit": 0}, **keys}


def faults(document: Any, read=read_problem) -> dict[str, str]:
    with pytest.raises(InvalidProblem) as refusal:
        read(document)
    return {fault.pointer: fault.detail for fault in refusal.value.faults}


def best(document: dict):
    return solve(read_problem({**document, "options": {"time_limit": 0}}).problem)


def solved(document: dict) -> dict:
    return schedule_document(best(document), read_problem(document).warnings)
