"""What the engine raises, and how it points at the cause."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Fault:
    """Something wrong or suspicious, at a JSON pointer into the problem document."""

    pointer: str
    detail: str

    def __str__(self) -> str:
        return f"{self.pointer}: {self.detail}" if self.pointer else self.detail


class InvalidProblem(ValueError):
    """The input cannot be scheduled as it stands. `faults` holds every reason found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__("\n".join(map(str, self.faults)))


class NoSchedule(Exception):
    """A method found no schedule for a problem that passed validation."""


class BeyondCalendar(NoSchedule):
    """An answer lies past the last date that can be written, or across too many stops to follow."""
