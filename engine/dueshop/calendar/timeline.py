"""Forward-looking questions about open time. Every walk here ends, by a proof or at a limit."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import lcm

from dueshop.calendar.long_search import LongSearch
from dueshop.calendar.pages import Page, Pages
from dueshop.calendar.pattern import FOREVER, Pattern, Span

WORTH_A_SHORTCUT = 5000  # stops


class Timeline:
    def __init__(self, patterns: Sequence[Pattern]) -> None:
        self.patterns = patterns
        self.pages = Pages(patterns)
        self._edges = sorted({edge for pattern in patterns for edge in pattern.edges})
        self._long_search = LongSearch(patterns, self.pages, self._edges)

    def fit(self, ready: int, duration: int) -> int | None:
        """The first tick from `ready` on that begins `duration` ticks of unbroken open time."""
        start, end, opens, closes, _, _, _ = self.pages.latest
        if not start <= ready < end:
            _, _, opens, closes, _, _, _ = self.pages.at(ready)
        index = bisect_right(closes, ready)
        while index < len(closes):
            start = opens[index] if opens[index] > ready else ready
            if start + duration <= closes[index]:
                return start
            index += 1
        return self._long_search.fit(ready, duration)

    def longest_gap(self, ready: int, at_most: int) -> int:
        """The longest unbroken open time from `ready` on, counting no further than `at_most`."""
        fits, too_long = 0, at_most + 1
        while fits + 1 < too_long:
            middle = (fits + too_long) // 2
            if self.fit(ready, middle) is None:
                too_long = middle
            else:
                fits = middle
        return fits

    def finish(self, start: int, work: int) -> int | None:
        """When `work` ticks of open time from `start` have passed."""
        page = self.pages.at(start)
        left, passed = work + _worked(page, start), 0
        while left > page.worked[-1]:
            left -= page.worked[-1]
            tick = self.fit(page.end, 1) if page.end < FOREVER else None
            if tick is None:
                return None
            if not passed and left > page.end - page.start:  # it may be far, so count before walking
                self.pages.refuse_past_limit(self.pages.stops(tick, tick + left))
            page = self.pages.at(tick)
            passed += page.stops
            self.pages.refuse_past_limit(passed)
        index = bisect_left(page.worked, left) - 1
        return page.opens[index] + left - page.worked[index]

    def open_time(self, start: int, end: int) -> int:
        page = self.pages.at(start)
        if end <= page.end:
            return _worked(page, end) - _worked(page, start)
        if self.pages.stops(start, end) < WORTH_A_SHORTCUT:
            return self._add_up(start, end)
        edges = self._edges[bisect_right(self._edges, start) : bisect_left(self._edges, end)]
        stretches = [self._shortened(*stretch) for stretch in pairwise([start, *edges, end])]
        pieces = [piece for stretch in stretches for piece in stretch]
        self.pages.refuse_past_limit(sum(self.pages.stops(low, high) for _, low, high in pieces))
        return sum(times * self._add_up(low, high) for times, low, high in pieces)

    def _shortened(self, start: int, end: int) -> list[tuple[int, int, int]]:
        """A stretch with no edge in it, as (times, from, to): one cycle many times over, then the rest."""
        active = [each for each in self.patterns if each.first < end and start < each.last]
        if any(pattern.dates is not None for pattern in active):
            return [(1, start, end)]
        cycle = lcm(*(pattern.period for pattern in active))
        times, rest = divmod(end - start, cycle)
        return [(times, start, start + cycle if times else start), (1, start, start + rest)]

    def _add_up(self, start: int, end: int) -> int:
        total = 0
        while start < end:
            page = self.pages.at(start)
            total += _worked(page, min(end, page.end)) - _worked(page, start)
            start = page.end
        return total

    def open_intervals(self, start: int, end: int) -> Iterator[Span]:
        since = until = start  # the interval being joined across pages
        while start < end:
            page = self.pages.at(start)
            for index in range(bisect_right(page.closes, start), bisect_left(page.opens, end)):
                if page.opens[index] > until:
                    if since < until:
                        yield since, until
                    since = page.opens[index]
                until = page.closes[index]
            start = page.end
            if not page.opens and start < end:
                reopens = self.fit(start, 1)
                start = end if reopens is None else reopens
        if since < min(until, end):
            yield since, min(until, end)


def _worked(page: Page, tick: int) -> int:
    """The page's open time before `tick`."""
    index = bisect_right(page.closes, tick)
    if index < len(page.opens) and page.opens[index] < tick:
        return page.worked[index] + tick - page.opens[index]
    return page.worked[index]
