"""What stops and shifts have in common: each is a pattern of downtime that can be read anywhere."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence

Span = tuple[int, int]

FOREVER = 1 << 100  # further than any sum of times within the limits
DAY = 86400
CLOCK_CHANGE = 2 * 3600  # the most that daylight saving moves any zone's clocks


class Pattern(ABC):
    first = -FOREVER  # it has no downtime before `first`, nor from `last` on
    last = FOREVER
    longest_gap = 2 * FOREVER  # between those two it leaves no longer gap
    edges: Sequence[int] = ()  # between two edges, and beyond them, it repeats every `period`
    period = 1
    dates: range | None = None  # set if it follows the wall clock, and so repeats only roughly

    @abstractmethod
    def spans(self, start: int, end: int) -> Iterable[Span]:
        """Its downtime that overlaps an interval, not necessarily clipped or merged."""

    @abstractmethod
    def count(self, start: int, end: int) -> int:
        """About how many spans that is, without listing them. Never less for a wider interval."""

    def covers(self, start: int, end: int) -> bool:
        """True only if the whole interval is down."""
        return False

    def names(self, start: int, end: int) -> Iterable[str]:
        """What its stops in an interval are called."""
        return ()


class Mirrored(Pattern):
    """A pattern with time reversed, which turns "latest" questions into "earliest" ones."""

    def __init__(self, pattern: Pattern) -> None:
        self._pattern = pattern
        self.first, self.last = -pattern.last, -pattern.first
        self.longest_gap, self.period = pattern.longest_gap, pattern.period
        self.edges = [-edge for edge in pattern.edges]
        if pattern.dates is not None:
            self.dates = range(-pattern.dates.stop, -pattern.dates.start)

    def spans(self, start: int, end: int) -> Iterable[Span]:
        return [(-high, -low) for low, high in self._pattern.spans(-end, -start)]

    def count(self, start: int, end: int) -> int:
        return self._pattern.count(-end, -start)

    def covers(self, start: int, end: int) -> bool:
        return self._pattern.covers(-end, -start)


def between(spans: Iterable[Span], start: int, end: int) -> Iterator[Span]:
    """What is left of an interval once these spans, sorted by start, are taken out of it."""
    for low, high in spans:
        if low >= end:
            break
        if low > start:
            yield start, low
        if high > start:
            start = high
    if start < end:
        yield start, end
