"""A broken rule."""

from dataclasses import dataclass
from typing import Self

from dueshop.model import Job


@dataclass(frozen=True, slots=True)
class Violation:
    """`job` and `machine` are ids, and `step` counts from 1. docs/library.md lists the rules."""

    rule: str
    detail: str
    job: str | None = None
    step: int | None = None
    machine: str | None = None

    @classmethod
    def by(cls, job: Job, index: int, machine: str | None, rule: str, fault: str) -> Self:
        """A violation by `job.operations[index]`, whose detail begins by naming it."""
        return cls(rule, f"{job.name_of(index)} {fault}", job.id, index + 1, machine)
