"""One machine's open time: inside its shifts, and outside its stops."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise, starmap
from typing import Any, Literal, NamedTuple
from weakref import WeakValueDictionary

from dueshop.calendar.pattern import Mirrored, Span, between
from dueshop.calendar.shifts import Shifts, closed_hours
from dueshop.calendar.stops import Stop, patterns_of
from dueshop.calendar.timeline import Timeline


class Downtime(NamedTuple):
    start: int
    end: int
    kind: Literal["maintenance", "closed"]
    name: str | None = None


class _Timelines:
    """What has been expanded of a calendar. Equal calendars share one."""

    def __init__(self, stops: Sequence[Stop], shifts: Shifts | None) -> None:
        self.maintenance = self.ahead = Timeline(patterns_of(stops))
        if shifts is not None:
            self.ahead = Timeline([*self.maintenance.patterns, closed_hours(shifts)])

    @cached_property
    def behind(self) -> Timeline:
        return Timeline([Mirrored(pattern) for pattern in self.ahead.patterns])


_in_use: WeakValueDictionary[tuple[Sequence[Stop], Shifts | None], _Timelines] = WeakValueDictionary()


@dataclass(frozen=True)
class Calendar:
    """With no `shifts` it is open around the clock. Work of no duration never waits for it.

    A question whose answer has no date, or lies across too many stops, raises `BeyondCalendar`.
    """

    stops: Sequence[Stop] = ()
    shifts: Shifts | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "stops", tuple(self.stops))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Calendar, (self.stops, self.shifts)

    @cached_property
    def _hash(self) -> int:
        return hash((self.stops, self.shifts))

    @cached_property
    def _timelines(self) -> _Timelines:
        key = (self.stops, self.shifts)
        return _in_use.get(key) or _in_use.setdefault(key, _Timelines(*key))

    def earliest_slot(self, ready: int, duration: int, resumable: bool = False) -> Span | None:
        """The start and end of work that begins as soon as it can, or None if it never can."""
        if not duration:
            return ready, ready
        ahead = self._timelines.ahead
        start = ahead.fit(ready, 1 if resumable else duration)
        if start is None:
            return None
        end = ahead.finish(start, duration) if resumable else start + duration
        return None if end is None else (start, end)

    def latest_slot(self, deadline: int, duration: int, resumable: bool = False) -> Span | None:
        """The start and end of work that ends as late as it can, or None if it never can."""
        if not duration:
            return deadline, deadline
        behind = self._timelines.behind
        end = behind.fit(-deadline, 1 if resumable else duration)
        if end is None:
            return None
        start = behind.finish(end, duration) if resumable else end + duration
        return None if start is None else (-start, -end)

    def earliest_start(self, ready: int, duration: int, resumable: bool = False) -> int | None:
        slot = self.earliest_slot(ready, duration, resumable)
        return slot[0] if slot else None

    def latest_start(self, deadline: int, duration: int, resumable: bool = False) -> int | None:
        slot = self.latest_slot(deadline, duration, resumable)
        return slot[0] if slot else None

    def finish(self, start: int, work: int) -> int | None:
        """When `work` ticks of open time have passed since `start`, or None if they never do."""
        return self._timelines.ahead.finish(start, work) if work else start

    def begin(self, end: int, work: int) -> int | None:
        """The last tick that leaves `work` ticks of open time before `end`, or None if none does."""
        start = self._timelines.behind.finish(-end, work) if work else -end
        return None if start is None else -start

    def longest_gap(self, ready: int, at_most: int) -> int:
        """The longest unbroken open time from `ready` on, counting no further than `at_most`."""
        return self._timelines.ahead.longest_gap(ready, at_most)

    def open_time(self, start: int, end: int) -> int:
        return self._timelines.ahead.open_time(start, end) if start < end else 0

    def open_time_at(self, ticks: Iterable[int]) -> dict[int, int]:
        """The open time from the first of these ticks to each of them, read in one sweep."""
        points = sorted(set(ticks))
        totals = accumulate(starmap(self.open_time, pairwise(points)), initial=0)
        return dict(zip(points, totals, strict=False))

    def open_intervals(self, start: int, end: int) -> Iterator[Span]:
        """The open time of an interval: in order, merged, clipped, and found only as it is read."""
        return self._timelines.ahead.open_intervals(start, end)

    def count_stops(self, start: int, end: int) -> int:
        """About how many stops and breaks between shifts an interval holds, without listing them."""
        return self._timelines.ahead.pages.stops(start, end)

    def downtime(self, start: int, end: int) -> Iterator[Downtime]:
        """The rest of the interval, without overlaps: a stop in closed hours counts as maintenance."""
        maintenance = self._timelines.maintenance
        for down, up in between(self.open_intervals(start, end), start, end):
            for opens, closes in maintenance.open_intervals(down, up):
                if down < opens:
                    yield self._stop(down, opens)
                yield Downtime(opens, closes, "closed")
                down = closes
            if down < up:
                yield self._stop(down, up)

    def _stop(self, start: int, end: int) -> Downtime:
        patterns = self._timelines.maintenance.patterns
        names = dict.fromkeys(name for pattern in patterns for name in pattern.names(start, end))
        return Downtime(start, end, "maintenance", ", ".join(names) or None)
