"""Maintenance: stops that come once, at a fixed period, or at the same wall-clock time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import timedelta

from dueshop.calendar.pattern import CLOCK_CHANGE, DAY, FOREVER, Pattern, Span
from dueshop.clock import Clock


@dataclass(frozen=True, slots=True)
class Stop:
    """`every` is start to start, and no repeat begins at or after `until`.

    With a dated `clock`, a stop that comes every whole number of days keeps its wall-clock time.
    """

    start: int
    duration: int
    every: int | None = None
    until: int | None = None
    name: str | None = None
    clock: Clock | None = None
    pointer: str | None = field(default=None, compare=False)  # where it was written, for messages


class Periodic(Pattern):
    def __init__(self, stop: Stop, every: int) -> None:
        self._stop = stop
        self.first, self.period = stop.start, every
        self.longest_gap = every - stop.duration
        self.edges = [self.first]
        self._repeats = FOREVER
        if stop.until is not None:
            self._repeats = max(1, self._begun_before(stop.until))
            self.last = self._begins(self._repeats - 1) + stop.duration
            self.edges = [self.first, self.last]

    def _begins(self, repeat: int) -> int:
        return self.first + repeat * self.period

    def _begun_before(self, tick: int) -> int:
        return max(0, -((self.first - tick) // self.period))

    def _overlapping(self, start: int, end: int) -> range:
        over = self._begun_before(start - self._stop.duration + 1)
        return range(over, min(self._repeats, self._begun_before(end)))

    def spans(self, start: int, end: int) -> Iterable[Span]:
        duration = self._stop.duration
        return [(begin, begin + duration) for begin in map(self._begins, self._overlapping(start, end))]

    def count(self, start: int, end: int) -> int:
        repeats = self._overlapping(start, end)
        return max(0, repeats.stop - repeats.start)

    def covers(self, start: int, end: int) -> bool:
        if end - start > self._stop.duration:
            return False
        return any(low <= start and end <= high for low, high in self.spans(start, end))

    def names(self, start: int, end: int) -> Iterable[str]:
        return [self._stop.name] if self._stop.name and self.count(start, end) else []


class Daily(Periodic):
    """Repeats by the wall clock, so a repeat may come an hour sooner or later than the period says."""

    def __init__(self, stop: Stop, every: int, clock: Clock) -> None:
        self._clock = clock
        self._local = clock.date_of(stop.start).replace(tzinfo=None)
        self.dates = self._dates = clock.dated_ticks()
        super().__init__(stop, every)
        self.longest_gap += CLOCK_CHANGE

    def _begins(self, repeat: int) -> int:
        steady = super()._begins(repeat)
        if repeat == 0 or steady not in self._dates:
            return steady
        return self._clock.tick_of(self._local + timedelta(seconds=repeat * self.period))

    def _begun_before(self, tick: int) -> int:
        repeats = super()._begun_before(tick)
        while repeats and self._begins(repeats - 1) >= tick:
            repeats -= 1
        while self._begins(repeats) < tick:
            repeats += 1
        return repeats


class OneOffs(Pattern):
    """Every stop that comes once, merged, so that thousands cost no more to look up than one."""

    def __init__(self, stops: Iterable[tuple[int, int, str | None]]) -> None:
        self._starts: list[int] = []
        self._ends: list[int] = []
        self._names: list[list[str]] = []
        for start, end, name in sorted(stops, key=lambda stop: stop[0]):
            if not self._ends or start > self._ends[-1]:
                self._starts.append(start)
                self._ends.append(end)
                self._names.append([])
            self._ends[-1] = max(self._ends[-1], end)
            if name:
                self._names[-1].append(name)
        self.first, self.last = self._starts[0], self._ends[-1]
        self.edges = [edge for edge in self._starts + self._ends if edge < FOREVER]

    def _overlapping(self, start: int, end: int) -> range:
        return range(bisect_right(self._ends, start), bisect_left(self._starts, end))

    def spans(self, start: int, end: int) -> Iterable[Span]:
        return [(self._starts[index], self._ends[index]) for index in self._overlapping(start, end)]

    def count(self, start: int, end: int) -> int:
        return len(self._overlapping(start, end))

    def covers(self, start: int, end: int) -> bool:
        index = bisect_right(self._starts, start) - 1
        return index >= 0 and end <= self._ends[index]

    def names(self, start: int, end: int) -> Iterable[str]:
        return [name for index in self._overlapping(start, end) for name in self._names[index]]


def patterns_of(stops: Iterable[Stop]) -> list[Pattern]:
    patterns: list[Pattern] = []
    once = []
    for stop in stops:
        if stop.duration <= 0:
            continue
        if stop.every is None:
            once.append((stop.start, stop.start + stop.duration, stop.name))
        elif stop.duration >= stop.every:  # its repeats run into each other
            once.append((stop.start, _repeating(stop, stop.every).last, stop.name))
        else:
            patterns.append(_repeating(stop, stop.every))
    return [*patterns, OneOffs(once)] if once else patterns


def last_end(stop: Stop) -> int:
    """When a stop's last repeat is over."""
    return stop.start + stop.duration if stop.every is None else _repeating(stop, stop.every).last


def _repeating(stop: Stop, every: int) -> Periodic:
    if stop.clock and stop.clock.start and every % DAY == 0:
        return Daily(stop, every, stop.clock)
    return Periodic(stop, every)
