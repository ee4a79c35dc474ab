"""A run's bulky parts as they are stored: compressed JSON, beside the record and read only on demand."""

import json
import zlib
from collections.abc import Sequence
from functools import cached_property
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
    optimal = outcome.lower_bound == outcome.cost
    schedule = Schedule(problem, outcome.method, _Placements(packed), outcome.lower_bound, optimal)
    vars(schedule)["cost"] = outcome.cost  # its cached cost, so that to list it is not to unpack it
    return Candidate(outcome.method, outcome.seconds, schedule)


class _Placements(Sequence[Sequence[Placement]]):
    """Unpacked when first looked at. Of a run's five schedules, a reader mostly wants one."""

    def __init__(self, packed: bytes) -> None:
        self._packed = packed

    @cached_property
    def _routes(self) -> list[list[Placement]]:
        return [[Placement(*placement) for placement in route] for route in unpack(self._packed)]

    def __getitem__(self, index: Any) -> Any:
        return self._routes[index]

    def __len__(self) -> int:
        return len(self._routes)
