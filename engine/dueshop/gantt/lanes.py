"""Which operations go in which lane, and how tall the lanes are."""

from collections.abc import Sequence
from typing import NamedTuple

from dueshop import limits
from dueshop.gantt.wording import numbering
from dueshop.schedule import Schedule

MOST_LANES = limits.MACHINES
_TALLEST, _SHORTEST, _ROOM = 38, 16, 640


class Bar(NamedTuple):
    """An operation in its place. `job` and `step` are indices."""

    start: int
    end: int
    job: int
    step: int
    machine: str


class Lane(NamedTuple):
    name: str
    bars: Sequence[Bar]  # in order of start


def machine_lanes(schedule: Schedule) -> list[Lane]:
    bars: dict[str, list[Bar]] = {machine.id: [] for machine in schedule.problem.machines}
    for job in range(len(schedule.placements)):
        for bar in _route(schedule, job):
            bars[bar.machine].append(bar)
    return [Lane(machine, sorted(bars[machine])) for machine in _in_order(list(bars))]


def job_lanes(schedule: Schedule) -> list[Lane]:
    jobs = schedule.problem.jobs[:MOST_LANES]
    return [Lane(job.id, sorted(_route(schedule, index))) for index, job in enumerate(jobs)]


def lane_height(lanes: int) -> int:
    """Never too short for a name: a chart of many lanes grows instead."""
    return min(max(_ROOM // max(lanes, 1), _SHORTEST), _TALLEST)


def _in_order(machines: list[str]) -> list[str]:
    """M1, M2 … M10 go by number. Machines with real names keep the problem's order, often the shop's flow."""
    numbers = numbering(machines)
    return sorted(machines, key=lambda name: numbers[name].zfill(20)) if numbers else machines


def _route(schedule: Schedule, job: int) -> list[Bar]:
    route = enumerate(schedule.placements[job])
    return [Bar(placed.start, placed.end, job, step, placed.machine) for step, placed in route]
