"""A schedule: where and when each operation of a problem runs, and what that costs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from dueshop.model import Due, Objective, Problem


class Placement(NamedTuple):
    """`end` is later than `start` plus the duration when the operation pauses over downtime."""

    machine: str
    start: int
    end: int


@dataclass(frozen=True)
class Schedule:
    """`placements[j][s]` belongs to `problem.jobs[j].operations[s]`. Costs are exact, and per time unit."""

    problem: Problem = field(repr=False)
    method: str
    placements: Sequence[Sequence[Placement]] = field(repr=False)
    lower_bound: Fraction | None = None
    optimal: bool = False
    candidates: Sequence["Candidate"] = field(default=(), repr=False)

    @cached_property
    def completions(self) -> list[int]:
        jobs = zip(self.problem.jobs, self.placements, strict=True)
        return [route[-1].end + job.operations[-1].wait_after for job, route in jobs]

    @property
    def makespan(self) -> int:
        return max(self.completions, default=0)

    @property
    def total_flow_time(self) -> int:
        return sum(self.completions) - sum(job.release for job in self.problem.jobs)

    @cached_property
    def cost(self) -> Fraction:
        """The value of the problem's objective."""
        clock = self.problem.clock
        if self.problem.objective == Objective.MAKESPAN:
            return clock.units(self.makespan)
        if self.problem.objective == Objective.FLOW_TIME:
            return clock.units(self.total_flow_time)
        return Fraction(sum(map(self._penalty, range(len(self.placements)))), clock.ticks_per_unit)

    def job_cost(self, index: int) -> Fraction:
        """What one job's earliness and tardiness cost, its milestones included."""
        return Fraction(self._penalty(index), self.problem.clock.ticks_per_unit)

    def gantt(self, **options: Any) -> str:
        """A Gantt chart, as SVG. The options are those of `dueshop.gantt.gantt_svg`."""
        # Imported here because the chart is drawn from this module's types.
        from dueshop.gantt import gantt_svg

        return gantt_svg(self, **options)

    def _repr_svg_(self) -> str:
        return self.gantt()

    def _penalty(self, index: int) -> Fraction | int:
        job = self.problem.jobs[index]
        total = _priced(job.due, self.completions[index]) if job.due else 0
        for operation, placement in zip(job.operations, self.placements[index], strict=True):
            if operation.due:
                total += _priced(operation.due, placement.end)
        return total


def _priced(due: Due, time: int) -> Fraction | int:
    if time > due.at:
        return due.tardiness_cost * (time - due.at)
    return due.earliness_cost * (due.opens - time) if time < due.opens else 0


@dataclass(frozen=True, slots=True)
class Candidate:
    """One method's answer: a checked schedule, or why there is none."""

    method: str
    seconds: float
    schedule: Schedule | None = None
    error: str | None = None

    @property
    def cost(self) -> Fraction | None:
        return self.schedule.cost if self.schedule else None
