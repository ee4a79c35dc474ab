"""Patterns of downtime, expanded into open intervals one page at a time."""

from bisect import bisect_left, insort
from collections.abc import Sequence
from itertools import accumulate
from operator import sub
from typing import NamedTuple

from dueshop import limits
from dueshop.calendar.pattern import FOREVER, Pattern, between
from dueshop.clock import NO_SUCH_DATE
from dueshop.errors import BeyondCalendar

STOPS_PER_PAGE = 96
PAGES_KEPT = 4096
TOP_LEVEL = FOREVER.bit_length() - 1


class Page(NamedTuple):
    """The open intervals of [start, end). `worked[i]` is the open time before interval `i`."""

    start: int
    end: int
    opens: list[int]
    closes: list[int]
    worked: list[int]
    longest: int
    stops: int


class Pages:
    """A page is the widest block of 2**level ticks, aligned to its width, that holds few stops.

    So pages tile all of time, narrow where stops are dense and vast where there are none, and a page
    depends on nothing but the patterns. Threads may race here: the worst outcome is a page built twice.
    """

    def __init__(self, patterns: Sequence[Pattern]) -> None:
        self._patterns = patterns
        self._capacity = STOPS_PER_PAGE + 4 * len(patterns)
        self._level = 20
        self._kept: list[Page] = []
        self.latest = Page(0, 0, [], [], [0], 0, 0)
        dated = [pattern.dates for pattern in patterns if pattern.dates is not None]
        self.first = max((dates.start for dates in dated), default=-FOREVER)
        self.last = min((dates.stop for dates in dated), default=FOREVER)
        self.limit = limits.CALENDAR_SHIFTS if dated else limits.CALENDAR_STOPS

    def at(self, tick: int) -> Page:
        page = self.latest
        if page.start <= tick < page.end:
            return page
        kept = self._kept
        if kept:
            page = kept[bisect_left(kept, (tick + 1,)) - 1]
        if not page.start <= tick < page.end:
            page = self._expand(*self._block(tick))
            if len(kept) < PAGES_KEPT:
                insort(kept, page)
            else:
                self._kept = [page]
        self.latest = page
        return page

    def stops(self, start: int, end: int) -> int:
        """About how many stops must be listed to know an interval."""
        if self._covered(start, end):
            return 0
        return sum(pattern.count(start, end) for pattern in self._patterns)

    def refuse_past_limit(self, stops: int) -> None:
        if stops > self.limit:
            raise BeyondCalendar(
                f"the work spans more than {self.limit:,} stops and shifts, which is the limit. "
                "Check the durations, and how often the stops repeat."
            )

    def _covered(self, start: int, end: int) -> bool:
        return any(pattern.covers(start, end) for pattern in self._patterns)

    def _block(self, tick: int) -> tuple[int, int]:
        if not self.first <= tick < self.last:
            raise BeyondCalendar(NO_SUCH_DATE)

        def block(level: int) -> tuple[int, int]:
            start = tick >> level << level
            return max(start, self.first), min(start + (1 << level), self.last)

        level = self._level
        while level < TOP_LEVEL and self.stops(*block(level + 1)) <= self._capacity:
            level += 1
        while level > 0 and self.stops(*block(level)) > self._capacity:
            level -= 1
        self._level = level
        return block(level)

    def _expand(self, start: int, end: int) -> Page:
        if self._covered(start, end):
            return Page(start, end, [], [], [0], 0, 1)
        down = sorted(span for pattern in self._patterns for span in pattern.spans(start, end))
        gaps = list(between(down, start, end))
        opens, closes = [gap[0] for gap in gaps], [gap[1] for gap in gaps]
        lengths = list(map(sub, closes, opens))
        worked = list(accumulate(lengths, initial=0))
        return Page(start, end, opens, closes, worked, max(lengths, default=0), len(down) + 1)
