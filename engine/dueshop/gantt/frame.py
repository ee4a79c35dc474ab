"""What every part of one chart shares: the schedule, the window of time and its scale."""

from dataclasses import dataclass, field
from functools import cached_property

from dueshop.clock import Clock
from dueshop.gantt.palette import job_colours
from dueshop.model import Machine
from dueshop.schedule import Schedule

MARGIN = 16
_OVERHANG = 50


@dataclass(frozen=True)
class Frame:
    """The plot is `width` pixels wide, begins `left` pixels into the chart, and shows `start` to `end`."""

    schedule: Schedule
    start: int
    end: int
    left: int
    width: int
    drawn: set[str] = field(default_factory=set)  # kinds of mark; the legend explains these and no others

    @property
    def clock(self) -> Clock:
        return self.schedule.problem.clock

    @cached_property
    def scale(self) -> float:
        """Pixels for one tick."""
        return self.width / (self.end - self.start)

    @cached_property
    def colours(self) -> list[str]:
        return job_colours(self.schedule.problem)

    @cached_property
    def machines(self) -> dict[str, Machine]:
        return {machine.id: machine for machine in self.schedule.problem.machines}

    def x(self, tick: int) -> float:
        """Pixels from the plot's left edge. Clamped just outside it, as viewers misdraw huge shapes."""
        return min(max((tick - self.start) * self.scale, -_OVERHANG), self.width + _OVERHANG)

    def shows(self, start: int, end: int) -> bool:
        return start <= self.end and end >= self.start


def whole_plan(schedule: Schedule) -> tuple[int, int]:
    """All the work, with `now` and the due dates unless they lie so far off that they would squash it."""
    problem = schedule.problem
    first = min((placement.start for route in schedule.placements for placement in route), default=0)
    last = max(schedule.makespan, first + 1)
    reach = (last - first) // 2
    wanted = [problem.now, *(job.due.at for job in problem.jobs if job.due)]
    near = [first, last, *(tick for tick in wanted if first - reach <= tick <= last + reach)]
    start, end = min(near), max(near)
    return start, end + -(-(end - start) // 60)
