"""Free operations that must run between two fixed ones, because the direct setup does not fit.

That can work because an operation with no family needs no setup, and because a matrix of setups need not
obey the triangle inequality.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from dueshop.alone import earliest_arrivals, latest_ends
from dueshop.dispatch.floor import Pins
from dueshop.dispatch.lead_up import Luck
from dueshop.errors import NoSchedule
from dueshop.fixed import plan_of
from dueshop.model import Machine, Operation, Problem
from dueshop.schedule import Placement
from dueshop.sequence import Handover, handovers, visits


class Plank(NamedTuple):
    """A free operation on one of its machines, with the window that its own job leaves it."""

    duration: int
    key: tuple[int, int]  # the indexes of its job and its step
    operation: Operation
    arrival: int
    deadline: int


Bridge = list[tuple[Plank, int, int]]  # each with its start and end
Crossing = tuple[Machine, Handover]


class Bridges:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def needed(self, pins: Pins) -> list[Crossing]:
        """Where a pin comes too soon for its setup."""
        problem = self._problem
        orders = visits(problem, plan_of(problem, pins))
        return [
            (machine, handover)
            for machine in problem.machines
            for handover in handovers(problem, machine, orders[machine.id])
            if not _reaches(machine, handover.free_at, handover.family, handover)
        ]

    def is_possible(self, machine: Machine, handover: Handover) -> bool:
        """False only if no free operations, in any order, could stand between the two."""
        return _earliest_bridge(machine, handover, self._planks_for(machine, handover)) is not None

    def build(self, crossings: Sequence[Crossing], pins: Pins, luck: Luck) -> Pins:
        """More pins, which bridge every crossing. Raises `NoSchedule` if the free operations run out."""
        built: dict[tuple[int, int], Placement] = {}
        for machine, handover in luck.rng.sample(crossings, len(crossings)) if luck.chance else crossings:
            planks = self._planks_for(machine, handover)
            free = [each for each in planks if each.key not in pins and each.key not in built]
            some = [each for each in free if not luck.strikes()]
            bridge = _earliest_bridge(machine, handover, some) or _earliest_bridge(machine, handover, free)
            if bridge is None:
                name = self._problem.jobs[handover.visit.job].name_of(handover.visit.step)
                raise NoSchedule(f"found no way to set {machine.id} up in time for {name}.")
            if not luck.strikes():
                bridge = _delayed(machine, handover, bridge)
            built |= {plank.key: Placement(machine.id, start, end) for plank, start, end in bridge}
        return built

    def _planks_for(self, machine: Machine, handover: Handover) -> list[Plank]:
        opens, closes = handover.free_at, handover.visit.start
        short = takewhile(lambda plank: plank.duration <= closes - opens, self._planks[machine.id])
        return [
            each for each in short if min(closes, each.deadline) - max(opens, each.arrival) >= each.duration
        ]

    @cached_property
    def _planks(self) -> dict[str, list[Plank]]:
        problem, planks = self._problem, defaultdict(list)
        for index, job in enumerate(problem.jobs):
            windows = zip(earliest_arrivals(problem, job), latest_ends(problem, job), strict=True)
            for step, (operation, window) in enumerate(zip(job.operations, windows, strict=True)):
                for machine, duration in operation.alternatives:
                    if duration and operation.fixed_start is None:
                        planks[machine].append(Plank(duration, (index, step), operation, *window))
        for each in planks.values():
            each.sort(key=lambda plank: (plank.duration, plank.key))
        return planks


def _reaches(machine: Machine, free_at: int, family: str | None, handover: Handover) -> bool:
    done = machine.calendar.finish(free_at, machine.setup(family, handover.visit.operation.family))
    return done is not None and done <= handover.visit.start


def _earliest_bridge(machine: Machine, handover: Handover, planks: Sequence[Plank]) -> Bridge | None:
    """Dijkstra's search over families, for the soonest that the machine can be free and set up for each."""
    frontier: dict[str | None, tuple[int, Bridge]] = {handover.family: (handover.free_at, [])}
    while frontier:
        family = min(frontier, key=lambda each: frontier[each][0])
        free_at, bridge = frontier.pop(family)
        if _reaches(machine, free_at, family, handover):
            return bridge
        planks = [plank for plank in planks if plank.operation.family != family]
        for plank in planks:
            span, reached = _after(machine, free_at, family, plank), plank.operation.family
            if span is None or span[1] > min(plank.deadline, handover.visit.start):
                continue
            if reached not in frontier or span[1] < frontier[reached][0]:
                frontier[reached] = span[1], [*bridge, (plank, *span)]
    return None


def _after(machine: Machine, free_at: int, family: str | None, plank: Plank) -> tuple[int, int] | None:
    set_up = machine.calendar.finish(free_at, machine.setup(family, plank.operation.family))
    if set_up is None:
        return None
    return machine.calendar.earliest_slot(
        max(set_up, plank.arrival), plank.duration, plank.operation.resumable
    )


def _delayed(machine: Machine, handover: Handover, bridge: Bridge) -> Bridge:
    """The same bridge as late as it can be, which leaves the most time for the steps before it."""
    calendar, delayed = machine.calendar, []
    needed, family = handover.visit.start, handover.visit.operation.family
    for plank, start, end in reversed(bridge):
        set_up = calendar.begin(needed, machine.setup(plank.operation.family, family))
        latest = min(plank.deadline, end if set_up is None else set_up)
        span = calendar.latest_slot(latest, plank.duration, plank.operation.resumable) or (start, end)
        delayed.append((plank, *span))
        needed, family = span[0], plank.operation.family
    return delayed[::-1]
