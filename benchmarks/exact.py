"""Problems whose least cost is known: the paper's cases, and Chen's by dynamic programming."""

import json
from fractions import Fraction
from functools import cache
from pathlib import Path

from dueshop import Problem
from dueshop_schemas import read_problem

_CASES = Path(__file__).parents[1] / "examples" / "paper"
_MAINTENANCE = {
    "inferred": [{"start": 15, "duration": 2, "every": 18}],
    "none": [],
    "stated": [{"start": 8, "duration": 2, "every": 10}],
}
_OPTIMA = {"inferred": "17 64 22 34 58 20.78", "none": "0 22 6 11 16 6.71", "stated": "36 118 18 56 114"}
OPTIMA = {
    (calendar, case): Fraction(cost)
    for calendar, costs in _OPTIMA.items()
    for case, cost in enumerate(costs.split(), 1)
}


def paper_case(calendar: str, case: int) -> Problem:
    document = json.loads((_CASES / f"case-{case}.json").read_text())
    return read_problem({**document, "maintenance": _MAINTENANCE[calendar]}).problem


def least_flow_time(problem: Problem) -> int:
    """For one machine and no releases: try every job next, from every set done and time reached."""
    calendar = problem.machines[0].calendar

    @cache
    def least(waiting: tuple[int, ...], time: int) -> int:
        costs = []
        for duration in set(waiting):
            index, end = waiting.index(duration), calendar.earliest_start(time, duration) + duration
            costs.append(end + least(waiting[:index] + waiting[index + 1 :], end))
        return min(costs, default=0)

    return least(tuple(sorted(job.operations[0].alternatives[0].duration for job in problem.jobs)), 0)
