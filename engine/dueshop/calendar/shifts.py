"""Working hours: weekly shifts by the wall clock, less the days that the shop is closed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakValueDictionary

from dueshop.calendar.pattern import CLOCK_CHANGE, DAY, FOREVER, Pattern, Span, between
from dueshop.clock import FIRST_DATE, LAST_DATE, Clock

WEEK = 7 * DAY


class Shift(NamedTuple):
    """Monday is weekday 0. A shift that closes at or before it opens runs into the next day."""

    weekday: int
    opens: time
    closes: time


@dataclass(frozen=True, slots=True)
class Shifts:
    """A day in `closed` loses the shifts that begin on it."""

    clock: Clock
    weekly: Sequence[Shift]
    closed: frozenset[date] = frozenset()

    def __post_init__(self) -> None:
        object.__setattr__(self, "weekly", tuple(self.weekly))
        object.__setattr__(self, "closed", frozenset(self.closed))


class ClosedHours(Pattern):
    """All the time that lies outside the shifts."""

    period = WEEK

    def __init__(self, shifts: Shifts) -> None:
        self._clock, self._closed = shifts.clock, shifts.closed
        self._hours = [
            _merged(_seconds(each) for each in shifts.weekly if each.weekday == n) for n in range(7)
        ]
        self._per_week = sum(map(len, self._hours))
        self.dates = self._clock.dated_ticks()
        self.longest_gap = _longest_run(self._hours)
        closed = [day for day in shifts.closed if FIRST_DATE.date() < day < LAST_DATE.date()]
        midnights = [self._clock.tick_of(datetime.combine(day, time())) for day in closed]
        self.edges = [edge for midnight in midnights for edge in (midnight - DAY, midnight + 3 * DAY)]
        # Neighbouring pages of a timeline ask for the same few days, and so does its mirror image.
        self._open_on = lru_cache(maxsize=1024)(self._shifts_on)

    def spans(self, start: int, end: int) -> Iterable[Span]:
        first, last = (self._clock.date_of(tick).toordinal() for tick in (start, end))
        shifts = [shift for day in range(first - 2, last + 2) for shift in self._open_on(day)]
        return between(sorted(shifts), start, end)

    def count(self, start: int, end: int) -> int:
        return (end - start) * max(self._per_week, 7) // WEEK

    def _shifts_on(self, ordinal: int) -> list[Span]:
        midnight = datetime.fromordinal(ordinal)
        if midnight.date() in self._closed:
            return []
        tick_of = self._clock.tick_of
        spans = [
            (tick_of(midnight + timedelta(seconds=opens)), tick_of(midnight + timedelta(seconds=closes)))
            for opens, closes in self._hours[midnight.weekday()]
        ]
        return [(opens, closes) for opens, closes in spans if opens < closes]


_in_use: WeakValueDictionary[Shifts, ClosedHours] = WeakValueDictionary()


def closed_hours(shifts: Shifts) -> ClosedHours:
    """Shared between calendars that differ only in their stops, because reading the wall clock is slow."""
    return _in_use.get(shifts) or _in_use.setdefault(shifts, ClosedHours(shifts))


def _seconds(shift: Shift) -> Span:
    """A shift in wall-clock seconds from the midnight before it opens."""
    opens, closes = (at.hour * 3600 + at.minute * 60 + at.second for at in (shift.opens, shift.closes))
    return opens, closes if closes > opens else closes + DAY


def _merged(spans: Iterable[Span]) -> list[Span]:
    return list(between(between(sorted(spans), -FOREVER, FOREVER), -FOREVER, FOREVER))


def _longest_run(hours: Sequence[Sequence[Span]]) -> int:
    """A bound on unbroken open time. A clock change can stretch a run, or swallow a break between two."""
    fortnight = _merged(
        (day * DAY + opens, day * DAY + closes + CLOCK_CHANGE)
        for day in range(15)
        for opens, closes in hours[day % 7]
    )
    longest = max((closes - opens for opens, closes in fortnight), default=0)
    return longest if longest < WEEK else 2 * FOREVER
