"""Forward-looking questions about open time. Every walk here ends, by a proof or at a limit."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from dueshop import limits
from dueshop.calendar.pages import Page, Pages
from dueshop.calendar.pattern import DAY, FOREVER, Pattern, Span
from dueshop.errors import BeyondCalendar

YEAR = 366 * DAY
WORTH_A_SHORTCUT = 5000  # stops


class _Barren(NamedTuple):
    """A search that starts in [start, end) finds no gap longer than `longest`."""

    start: int
    end: int
    longest: int


_NOTHING_KNOWN = _Barren(0, 0, FOREVER)


class Timeline:
    def __init__(self, patterns: Sequence[Pattern]) -> None:
        self.patterns = patterns
        self.pages = Pages(patterns)
        self._edges = sorted({edge for pattern in patterns for edge in pattern.edges})
        self._cycle = _cycle([pattern for pattern in patterns if pattern.last == FOREVER])
        self._barren = _NOTHING_KNOWN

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
        return self._fit_across_pages(ready, duration)

    def _fit_across_pages(self, ready: int, duration: int) -> int | None:
        """Gives up at the horizon, at the limit on stops, or where an earlier search found nothing."""
        known = self._barren if duration > self._barren.longest else _NOTHING_KNOWN
        horizon, budget, longest = self._horizon(ready), limits.CALENDAR_STOPS, 0
        tick = run = ready  # the open time that reaches `tick` began at `run`
        while run < horizon and budget > 0:
            if known.start <= run < known.end:
                if ready < known.start:
                    self._barren = _Barren(ready, known.end, max(longest, known.longest))
                return None
            if (leap := self._past_dense_stops(run, duration)) == FOREVER:
                return None
            if leap > tick:
                tick, run, longest = leap, leap, duration - 1
            page = self.pages.at(tick)
            for opens, closes in _gaps_worth_a_look(page, tick, duration):
                opens = run if opens <= tick else opens
                if opens + duration <= closes:
                    return opens
                longest = max(longest, closes - opens)
            run = opens if page.closes[-1:] == [page.end] else page.end
            longest = max(longest, min(page.longest, duration - 1))
            tick, budget = page.end, budget - page.stops
        self._barren = _Barren(ready, FOREVER if run >= horizon else (ready + run) // 2, longest)
        return None

    def _horizon(self, ready: int) -> int:
        """Any gap that begins after this is a repeat of one that begins between `ready` and it."""
        return max([ready, *self._edges[-1:]]) + self._cycle + 1

    def _past_dense_stops(self, tick: int, duration: int) -> int:
        """The end of any pattern that, from `tick` on, never leaves a gap this long."""
        dense = (each for each in self.patterns if each.first <= tick and each.longest_gap < duration)
        return max((pattern.last for pattern in dense), default=tick)

    def longest_gap(self, ready: int, at_most: int) -> int:
        """The longest unbroken open time from `ready` on, counting no further than `at_most`."""
        fits, too_long = 0, at_most + 1
        while fits + 1 < too_long:
            middle = (fits + too_long) // 2
            if self.fit(ready, middle) is None:
                known = self._barren
                too_long = min(middle, known.longest + 1) if known.start <= ready < known.end else middle
            else:
                fits = middle
        return fits

    def finish(self, start: int, work: int) -> int | None:
        """When `work` ticks of open time from `start` have passed."""
        page = self.pages.at(start)
        left = work + _worked(page, start)
        budget = limits.CALENDAR_STOPS
        while left > page.worked[-1]:
            left -= page.worked[-1]
            tick = self.fit(page.end, 1)
            if tick is None:
                return None
            if budget == limits.CALENDAR_STOPS and left > page.end - page.start:
                self._refuse_past_limit(self._least_stops(tick, tick + left))
            page = self.pages.at(tick)
            budget -= page.stops
            self._refuse_past_limit(limits.CALENDAR_STOPS - budget)
        index = bisect_left(page.worked, left) - 1
        return page.opens[index] + left - page.worked[index]

    def _least_stops(self, start: int, end: int) -> int:
        self.pages.at(end - 1)  # refuses a tick that has no date
        return self.pages.stops(start, end)

    def open_time(self, start: int, end: int) -> int:
        page = self.pages.at(start)
        if end <= page.end:
            return _worked(page, end) - _worked(page, start)
        if self.pages.stops(start, end) < WORTH_A_SHORTCUT:
            return self._add_up(start, end)
        edges = self._edges[bisect_right(self._edges, start) : bisect_left(self._edges, end)]
        stretches = [self._shortened(*stretch) for stretch in pairwise([start, *edges, end])]
        pieces = [piece for stretch in stretches for piece in stretch]
        self._refuse_past_limit(sum(self.pages.stops(low, high) for _, low, high in pieces))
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

    @staticmethod
    def _refuse_past_limit(stops: int) -> None:
        if stops > limits.CALENDAR_STOPS:
            raise BeyondCalendar(
                f"the work spans more than {limits.CALENDAR_STOPS:,} stops. "
                "Check its duration, and how often the stops repeat."
            )


def _cycle(endless: Sequence[Pattern]) -> int:
    """How long patterns that never end take to show every gap that they leave together."""
    cycle = lcm(*(pattern.period for pattern in endless))
    if all(pattern.dates is None for pattern in endless):
        return cycle
    # Clock changes stretch a gap once a year, and fall on the same dates again within 28 years.
    return min(cycle * 53, 28 * YEAR) + max(YEAR, *(pattern.period for pattern in endless))


def _worked(page: Page, tick: int) -> int:
    """The page's open time before `tick`."""
    index = bisect_right(page.closes, tick)
    if index < len(page.opens) and page.opens[index] < tick:
        return page.worked[index] + tick - page.opens[index]
    return page.worked[index]


def _gaps_worth_a_look(page: Page, tick: int, duration: int) -> list[Span]:
    """Its gaps from `tick` on. If all are short, only the outer two: they may go on in the next page."""
    first = bisect_right(page.closes, tick)
    gaps = range(first, len(page.closes))
    chosen = gaps if page.longest >= duration or len(gaps) < 3 else (gaps[0], gaps[-1])
    return [(page.opens[index], page.closes[index]) for index in chosen]
