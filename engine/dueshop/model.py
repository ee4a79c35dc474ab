"""A problem: a shop and its jobs. Every time is an integer number of ticks; every interval is half-open."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

from dueshop.calendar import Calendar
from dueshop.clock import Clock


class Objective(StrEnum):
    EARLINESS_TARDINESS = "earliness_tardiness"
    FLOW_TIME = "flow_time"
    MAKESPAN = "makespan"


@dataclass(frozen=True, slots=True)
class Due:
    """When a job or a milestone is wanted, and what each time unit (not tick) outside that costs."""

    at: int
    not_before: int | None = None
    earliness_cost: Fraction | int = 1
    tardiness_cost: Fraction | int = 2

    @property
    def opens(self) -> int:
        """The first tick that is not early."""
        return self.at if self.not_before is None else self.not_before

    def earliness(self, time: int) -> int:
        return max(0, self.opens - time)

    def tardiness(self, time: int) -> int:
        return max(0, time - self.at)


class Alternative(NamedTuple):
    machine: str
    duration: int


@dataclass(frozen=True, slots=True)
class Operation:
    """One step of a route. With a duration of 0 it waits for neither machine nor calendar."""

    alternatives: Sequence[Alternative]
    name: str | None = None
    resumable: bool = False
    wait_after: int = 0
    family: str | None = None
    fixed_start: int | None = None
    due: Due | None = None  # a milestone, costed at the operation's end
    metadata: Any = None

    @classmethod
    def on(cls, machine: str, duration: int, **details: Any) -> Self:
        """An operation that only one machine can do."""
        return cls((Alternative(machine, duration),), **details)

    def duration_on(self, machine: str) -> int | None:
        """How long it takes on a machine, or None if that machine cannot do it."""
        for candidate, duration in self.alternatives:
            if candidate == machine:
                return duration
        return None


@dataclass(frozen=True, slots=True)
class Job:
    """An order. It is complete at its last operation's end plus that operation's `wait_after`."""

    id: str
    operations: Sequence[Operation]
    due: Due | None = None
    release: int = 0
    metadata: Any = None

    def name_of(self, step: int) -> str:
        """How a message names `operations[step]`."""
        return f"job {self.id}, step {step + 1}"


@dataclass(frozen=True, slots=True)
class Machine:
    id: str
    calendar: Calendar = field(default_factory=Calendar)
    changeover: int = 0
    setups: Mapping[tuple[str, str], int] = field(default_factory=dict)
    family: str | None = None  # what it is set up for at first

    def setup(self, before: str | None, after: str | None) -> int:
        """The open time needed between neighbouring operations of these families."""
        if before is None or after is None:
            return 0
        return self.setups.get((before, after), 0 if before == after else self.changeover)


@dataclass(frozen=True, slots=True)
class Options:
    """How the search runs. The four dispatching methods take no options."""

    time_limit: float = 5.0  # seconds; 0 leaves the search out
    seed: int = 0
    threads: int | None = None  # None: every core that the process may use
    work_limit: float | None = None  # stands in for the clock, so that a seed repeats its result


@dataclass(frozen=True)
class Problem:
    """`machines` defaults to those that the operations name, always open."""

    jobs: Sequence[Job]
    machines: Sequence[Machine] = ()
    objective: Objective = Objective.EARLINESS_TARDINESS
    now: int = 0
    clock: Clock = field(default_factory=Clock)
    options: Options = field(default_factory=Options)
    name: str | None = None
    metadata: Any = None

    def __post_init__(self) -> None:
        if not self.machines:
            operations = (operation for job in self.jobs for operation in job.operations)
            named = dict.fromkeys(machine for each in operations for machine, _ in each.alternatives)
            object.__setattr__(self, "machines", tuple(map(Machine, named)))

    @cached_property
    def machines_by_id(self) -> Mapping[str, Machine]:
        return {machine.id: machine for machine in self.machines}

    def is_history(self, operation: Operation) -> bool:
        """Whether an operation began before `now`, and so is taken as reported."""
        return operation.fixed_start is not None and operation.fixed_start < self.now
