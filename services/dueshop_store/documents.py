"""A run's bulky parts as they are stored: compressed JSON, beside the record and read only on demand."""

import json
import zlib
from typing import Any

from dueshop.model import Problem
from dueshop.schedule import Candidate, Placement, Schedule
from dueshop_schemas import read_problem
from dueshop_store.run import Outcome


def pack(document: object) -> bytes:
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode(), level=1)


def unpack(packed: bytes) -> Any:
    return json.loads(zlib.decompress(packed))


def unpack_problem(packed: bytes) -> Problem:
    """It was validated when it was accepted, and stays readable whatever later versions would say of it."""
    return read_problem(unpack(packed), trusted=True).problem


def unpack_candidate(problem: Problem, outcome: Outcome, packed: bytes | None) -> Candidate:
    if packed is None:
        return Candidate(outcome.method, outcome.seconds, error=outcome.error)
    placements = [[Placement(*placement) for placement in route] for route in unpack(packed)]
    optimal = outcome.lower_bound == outcome.cost
    schedule = Schedule(problem, outcome.method, placements, outcome.lower_bound, optimal)
    return Candidate(outcome.method, outcome.seconds, schedule)
