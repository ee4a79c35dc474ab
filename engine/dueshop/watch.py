"""How a caller follows a running search, and ends it."""

from collections.abc import Callable
from dataclasses import dataclass

from dueshop import limits
from dueshop.schedule import Schedule


@dataclass(frozen=True, slots=True)
class Watch:
    """All are called on the thread that started the search.

    `improved` gets each checked schedule that is the best so far, a few times a second at most.
    `should_stop` is asked about twenty times a second; once it is true the search returns its best.
    `threads` is asked about once a second, and the search leaves any threads beyond that many idle.
    """

    improved: Callable[[Schedule], object] = lambda schedule: None
    should_stop: Callable[[], bool] = lambda: False
    threads: Callable[[], int] = lambda: limits.THREADS
