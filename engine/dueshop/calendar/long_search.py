"""The search for a gap that does not lie on the page where the search begins."""

from bisect import bisect_right
from collections.abc import Sequence
from math import lcm

from dueshop.calendar.pages import Page, Pages
from dueshop.calendar.pattern import DAY, FOREVER, Pattern, Span

YEAR = 366 * DAY
SHORTCUTS_KEPT = 50_000
WORTH_A_SHORTCUT = 3  # pages


class LongSearch:
    """It leaps over what cannot hold the gap, and gives up at the limit on stops, so it always ends.

    Throughout, `run` is where the open time that reaches the current tick began.
    """

    def __init__(self, patterns: Sequence[Pattern], pages: Pages, edges: Sequence[int]) -> None:
        self._patterns, self._pages, self._edges = patterns, pages, edges
        # From earlier searches: between this tick and that, no gap begins that is longer than so much.
        self._shortcuts: dict[int, tuple[int, int]] = {}

    def fit(self, ready: int, duration: int) -> int | None:
        budget, longest = self._pages.limit, 0
        trail: list[int] = []
        tick = run = ready
        while tick < FOREVER and budget > 0:
            page = self._pages.at(tick)
            for opens, closes in _gaps_worth_a_look(page, tick, duration):
                opens = run if opens <= tick else opens
                if opens + duration <= closes:
                    self._remember(trail, opens, longest)
                    return opens
                longest = max(longest, closes - opens)
            run = opens if page.closes[-1:] == [page.end] else page.end
            tick, budget = page.end, budget - page.stops
            longest = max(longest, min(page.longest, duration - 1))
            trail.append(run)
            leap, skipped = self._leap(run, duration)
            if leap <= tick and len(trail) > WORTH_A_SHORTCUT:
                leap, skipped = self._past_repeats(ready, run, duration), 0
            if leap > tick:
                tick, run, longest = leap, leap, max(longest, skipped)
        self._remember(trail if tick >= FOREVER else trail[: len(trail) // 2], FOREVER, longest)
        return None

    def _leap(self, run: int, duration: int) -> tuple[int, int]:
        """A tick before which no such gap begins, and the longest gap that there may be on the way."""
        target, longest = self._shortcuts.get(run, (run, FOREVER))
        if longest < duration:
            return target, longest
        dense = (each for each in self._patterns if each.first <= run and each.longest_gap < duration)
        return max(((each.last, each.longest_gap) for each in dense), default=(run, 0))

    def _past_repeats(self, ready: int, run: int, duration: int) -> int:
        """After a whole cycle with no edge in it, nothing new comes before the next edge."""
        index = bisect_right(self._edges, run)
        calm = run - (max(ready, self._edges[index - 1]) if index else ready)
        if calm <= _cycle([each for each in self._patterns if each.first <= run < each.last]):
            return run
        return self._edges[index] - duration if index < len(self._edges) else FOREVER

    def _remember(self, trail: Sequence[int], target: int, longest: int) -> None:
        if len(self._shortcuts) > SHORTCUTS_KEPT:
            self._shortcuts = {}
        for run in trail:
            if longest <= self._shortcuts.get(run, (run, FOREVER))[1]:
                self._shortcuts[run] = target, longest


def _cycle(patterns: Sequence[Pattern]) -> int:
    """How long these patterns take to show every gap that they leave together."""
    cycle = 1
    for pattern in patterns:
        cycle = min(lcm(cycle, pattern.period), FOREVER)
    if all(pattern.dates is None for pattern in patterns):
        return cycle
    # Clock changes stretch a gap once a year, and fall on the same dates again within 28 years.
    return min(cycle * 53, 28 * YEAR) + max(YEAR, *(pattern.period for pattern in patterns))


def _gaps_worth_a_look(page: Page, tick: int, duration: int) -> list[Span]:
    """Its gaps from `tick` on. If all are short, only the outer two: they may go on in the next page."""
    gaps = range(bisect_right(page.closes, tick), len(page.closes))
    chosen = gaps if page.longest >= duration or len(gaps) < 3 else (gaps[0], gaps[-1])
    return [(page.opens[index], page.closes[index]) for index in chosen]
