"""A schedule as its machines see it. Every time is in ticks."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import NamedTuple

from dueshop.calendar import Calendar, Downtime
from dueshop.errors import BeyondCalendar
from dueshop.model import Machine
from dueshop.schedule import Schedule
from dueshop.sequence import Handover, handovers, visits

DOWNTIME_LISTED = 50_000  # over all machines
FEWEST_LISTED = 20  # for each machine, however many there are


class Setup(NamedTuple):
    """`duration` is open time. `job` (an id) and `step` (from 1) are the operation that it prepares."""

    machine: str
    start: int
    end: int
    from_family: str
    to_family: str
    duration: int
    job: str
    step: int


class MachineDowntime(NamedTuple):
    machine: str
    start: int
    end: int
    kind: str
    name: str | None


@dataclass(frozen=True, slots=True)
class DowntimeListing:
    """`cut_at` gives, for each machine with too much downtime to list, the tick where its list stops."""

    entries: list[MachineDowntime]
    cut_at: dict[str, int]


class MachineLoad(NamedTuple):
    """Over the plan's span. `downtime` and `idle` are None if that holds too many stops to count."""

    machine: str
    operations: int
    processing: int
    setup: int
    downtime: int | None
    idle: int | None

    @property
    def utilisation(self) -> Fraction | None:
        """The share of its open time that it works or is being set up."""
        if self.idle is None:
            return None
        busy = self.processing + self.setup
        return Fraction(busy, busy + self.idle) if busy else Fraction(0)


def plan_span(schedule: Schedule) -> tuple[int, int]:
    """From `now`, or the start of history, to the last completion."""
    placed = [placement for route in schedule.placements for placement in route]
    start = min(schedule.problem.now, *(placement.start for placement in placed))
    return start, max(start, schedule.makespan, *(placement.end for placement in placed))


def setups(schedule: Schedule) -> list[Setup]:
    """By machine, then by time. Each is shown as late as it can be, just before its operation."""
    problem = schedule.problem
    changing = [machine for machine in problem.machines if machine.changeover or machine.setups]
    orders = visits(problem, schedule.placements) if changing else {}
    found = (
        _setup(schedule, machine, handover)
        for machine in changing
        for handover in handovers(problem, machine, orders[machine.id])
    )
    return [setup for setup in found if setup]


def _setup(schedule: Schedule, machine: Machine, handover: Handover) -> Setup | None:
    _, _, before, visit = handover
    after = visit.operation.family
    duration = machine.setup(before, after)
    span = machine.calendar.latest_slot(visit.start, duration, resumable=True) if duration else None
    if span is None or before is None or after is None:
        return None
    job = schedule.problem.jobs[visit.job].id
    return Setup(machine.id, *span, before, after, duration, job, visit.step + 1)


def downtime(schedule: Schedule) -> DowntimeListing:
    """Each machine's downtime within the plan's span, by machine and then by time."""
    machines, span = schedule.problem.machines, plan_span(schedule)
    most = max(FEWEST_LISTED, DOWNTIME_LISTED // len(machines))

    @cache
    def listed(calendar: Calendar) -> list[Downtime]:
        return list(islice(calendar.downtime(*span), most + 1))

    listing = DowntimeListing([], {})
    for machine in machines:
        stretches = listed(machine.calendar)
        listing.entries.extend(MachineDowntime(machine.id, *each) for each in stretches[:most])
        if len(stretches) > most:
            listing.cut_at[machine.id] = stretches[most].start
    return listing


def machine_loads(schedule: Schedule) -> list[MachineLoad]:
    problem, (start, end) = schedule.problem, plan_span(schedule)
    durations: dict[str, list[int]] = {machine.id: [] for machine in problem.machines}
    for job, route in zip(problem.jobs, schedule.placements, strict=True):
        for operation, placement in zip(job.operations, route, strict=True):
            durations[placement.machine].append(operation.duration_on(placement.machine) or 0)
    setting_up = dict.fromkeys(durations, 0)
    for setup in setups(schedule):
        setting_up[setup.machine] += setup.duration

    @cache
    def open_time(calendar: Calendar) -> int | None:
        try:
            return calendar.open_time(start, end)
        except BeyondCalendar:
            return None

    def load(machine: Machine) -> MachineLoad:
        work, setup, opened = durations[machine.id], setting_up[machine.id], open_time(machine.calendar)
        down = None if opened is None else end - start - opened
        # History may have run in downtime, or two at a time, so work can exceed the open time.
        idle = None if opened is None else max(0, opened - sum(work) - setup)
        return MachineLoad(machine.id, len(work), sum(work), setup, down, idle)

    return [load(machine) for machine in problem.machines]
