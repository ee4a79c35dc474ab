"""The table of modes: each way to do each operation, with the setups that may follow it."""

import numpy as np

from dueshop.calendar import Calendar
from dueshop.model import Machine, Operation, Problem
from dueshop.schedule import Placement
from dueshop.search.kernels.arrays import MODE, NO_FAMILY, SETUP, Array

# Work of no duration waits for no machine, so each such operation gets one to itself.
_NOWHERE = Machine("")


class Modes:
    def __init__(self, problem: Problem) -> None:
        self.machines = list(problem.machines)
        self.free_at = [0] * len(self.machines)
        self.names: list[str] = []  # by mode: its machine's id
        self._now = problem.now
        self._index = {machine.id: index for index, machine in enumerate(self.machines)}
        self._last: dict[int, tuple[int, int, str | None]] = {}  # by machine: its latest history
        self._fits: dict[tuple[int, int, bool, int], bool] = {}
        self._ways: list[tuple[int, str | None, bool, int]] = []

    def add(self, operation: Operation) -> tuple[int, int]:
        """Returns the operation's range of rows."""
        first = len(self._ways)
        for name, duration in operation.alternatives:
            index = self._index[name]
            if duration == 0:
                index = len(self.machines)
                self.machines.append(_NOWHERE)
                self.free_at.append(0)
            elif len(operation.alternatives) > 1 and not self._fits_from(
                self._now, index, duration, operation
            ):
                continue
            self.names.append(name)
            self._ways.append((index, operation.family, operation.resumable, duration))
        return first, len(self._ways)

    def can_end_after(self, time: int, operation: Operation) -> bool:
        return any(
            self._fits_from(max(self._now, time - duration), self._index[name], duration, operation)
            for name, duration in operation.alternatives
        )

    def _fits_from(self, time: int, machine: int, duration: int, operation: Operation) -> bool:
        key = machine, duration, operation.resumable, time
        if key not in self._fits:
            start = self.machines[machine].calendar.earliest_start(time, duration, operation.resumable)
            self._fits[key] = start is not None
        return self._fits[key]

    def occupy(self, operation: Operation, placement: Placement) -> None:
        """Take note of history."""
        index, when = self._index[placement.machine], (placement.end, placement.start)
        if placement.end > placement.start and when >= self._last.get(index, when)[:2]:
            self._last[index] = *when, operation.family
            self.free_at[index] = max(0, placement.end - self._now)

    def arrays(self, calendars: dict[Calendar, int]) -> tuple[Array, Array]:
        """The modes, with those of the machines' heads last, and the setups."""
        families: dict[str, int] = {}
        listed: dict[tuple[int, str | None], list[tuple[int, int]]] = {}
        for index, machine in enumerate(self.machines):
            for (before, after), duration in machine.setups.items():
                listed.setdefault((index, before), []).append(
                    (families.setdefault(after, len(families)), duration)
                )
        setups: list[tuple[int, int]] = []
        ranges = {}
        for key, row in listed.items():
            ranges[key] = len(setups), len(setups) + len(row)
            setups += sorted(row)

        heads = [
            (index, self._last[index][2] if index in self._last else machine.family, False, 0)
            for index, machine in enumerate(self.machines)
        ]
        tables = [0 if machine is _NOWHERE else calendars[machine.calendar] for machine in self.machines]
        rows = []
        for index, family, resumable, duration in self._ways + heads:
            machine = self.machines[index]
            matters = family is not None and (machine.changeover or machine.setups)
            number = (
                families.setdefault(family, len(families)) if family is not None and matters else NO_FAMILY
            )
            first, last = ranges.get((index, family), (0, 0))
            rows.append(
                (index, number, first, last, tables[index], resumable, duration, machine.changeover, 0)
            )
        return np.array(rows, MODE), np.array(setups, SETUP)
