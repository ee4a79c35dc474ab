"""One wave of the search: a population cools from first plans to a finished one."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import TypeVar

from dueshop.search.budget import Budget, Turn
from dueshop.search.crew import Crew
from dueshop.search.encoding import Encoding
from dueshop.search.incumbent import Incumbent
from dueshop.search.recipes import Loads
from dueshop.search.walker import Stage, Walker

Setting = TypeVar("Setting")

_MOST_WALKERS = 24
_ROUNDS = 32
_SHORTEST_TURN, _LONGEST_ROUND = 0.002, 1.0  # seconds
_ONE_IN = 5  # walkers gives up after a round
_KEYS_SHARE = 0.08  # of a wave
_KEYS_HEAT = 0.005, 0.001  # first and last, as a share of the cost
# In units of what it costs to delay a typical job by a typical operation. Where the whole plan costs
# little more than that, the last temperature is a share of the plan's cost instead.
_HOT, _COLD, _COLD_SHARE = 3.0, 0.4, 0.02
_MAKESPAN_UNIT = 0.35  # it is felt by several jobs at once, but only near their ends


class Wave:
    def __init__(
        self, encoding: Encoding, incumbent: Incumbent, budget: Budget, crew: Crew, rng: Random
    ) -> None:
        self._encoding, self._incumbent, self._budget, self._crew = encoding, incumbent, budget, crew
        self._rng = rng
        self._loads = Loads(encoding.shop, encoding.horizon)
        self._walkers: list[Walker] = []

    def run(self, seconds: float) -> None:
        size, lanes = self._encoding.shop.size, self._budget.lanes
        # One walker needs about this long to cool well. Time beyond that is better spent on more of them.
        enough = 0.05 + 0.25 * (size / 100) ** 1.5
        each = max(1, min(_MOST_WALKERS // lanes, int(seconds / enough)))
        self._walkers = [Walker(self._encoding, self._rng.getrandbits(63)) for _ in range(lanes * each)]
        # A few hundred recipes are plenty, but in a huge shop they are also the best use of the time.
        recipes = min(0.6 * seconds, each * 7.5e-5 * size)
        keys = _KEYS_SHARE * (seconds - recipes)
        end = self._budget.left - seconds
        for _, length in self._rounds(recipes, 1 + size // 10_000):
            self._round(Walker.try_recipes, self._loads, length)
        for progress, length in self._rounds(keys, 4):
            heat = _cooled(*_KEYS_HEAT, progress)
            self._round(Walker.anneal_keys, heat, length)
        self._anneal(self._budget.left - end)

    def _anneal(self, seconds: float) -> None:
        encoding, incumbent = self._encoding, self._incumbent
        unit = encoding.shop.step * encoding.rate * (_MAKESPAN_UNIT if encoding.shop.makespan else 1)
        if incumbent.plan and len(self._walkers) <= self._budget.lanes:
            self._walkers[-1].adopt(incumbent.plan)
        turns = len(self._walkers) / self._budget.lanes
        for progress, length in self._rounds(
            seconds, max(4, min(_ROUNDS, int(seconds / _SHORTEST_TURN / turns)))
        ):
            temperature = _cooled(_HOT * unit, min(_COLD * unit, _COLD_SHARE * incumbent.value), progress)
            if incumbent.plan and progress > 0.9:
                self._walkers[-1].adopt(incumbent.plan)
            self._round(Walker.anneal, Stage(temperature, incumbent.value), length)

    def _rounds(self, seconds: float, least: int) -> Iterator[tuple[float, float]]:
        """Each round's progress, from 0 to 1, and its length."""
        end, count = self._budget.left - seconds, max(least, int(seconds / _LONGEST_ROUND) + 1)
        for index in range(count):
            if self._budget.is_cut_off or (index and self._budget.left <= end):
                return
            yield (index + 0.5) / count, max(0.0, self._budget.left - end) / (count - index)

    def _round(self, task: Callable[[Walker, Setting, Turn], None], setting: Setting, seconds: float) -> None:
        """Every walker takes a turn. Then a few of the worst give up and follow one of the best."""
        self._crew.round([partial(task, walker, setting) for walker in self._walkers], seconds)
        self._walkers.sort(key=lambda walker: walker.value)
        if self._walkers[0].value < float("inf"):
            self._incumbent.offer_plan(self._encoding, self._walkers[0].best)
        if self._incumbent.is_optimal:
            self._budget.end()
        count = len(self._walkers)
        for rank in range(int(count / _ONE_IN + self._rng.random())):
            self._walkers[-1 - rank].follow(self._walkers[self._rng.randrange(max(1, count // 3))])


def _cooled(first: float, last: float, progress: float) -> float:
    return float(first * (last / first) ** progress)
