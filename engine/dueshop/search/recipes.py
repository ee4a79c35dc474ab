"""First plans: a recipe turns due dates, weights and loads into the dispatch's keys and rule."""

from random import Random
from typing import NamedTuple

import numpy as np

from dueshop.search.kernels.arrays import Array, Shop
from dueshop.search.kernels.dispatch import HEAVIEST
from dueshop.search.kernels.keys import Keys
from dueshop.search.kernels.ranking import rank_jobs


class Recipe(NamedTuple):
    stretch: float = 1.0  # how much longer than its load the busiest machine takes
    lead: float = 0.5  # how long before its due date a job needs that machine, in its own work
    focus: float = 2.0  # how much more a busy machine's time counts than a quiet one's
    allowance: float = 0.5  # of a job's work, added to its key
    work_left: float = 1.0  # the rest are the dispatch's rule
    duration: float = 3.0
    start: float = 60.0
    setup: float = 20.0

    def varied(self, rng: Random) -> "Recipe":
        factors = (rng.lognormvariate(0, spread) if rng.random() < 0.4 else 1 for spread in _SPREAD)
        return Recipe(*(min(amount * factor, HEAVIEST) for amount, factor in zip(self, factors, strict=True)))


_SPREAD = Recipe(0.12, 0.6, 0.7, 0.5, 0.5, 0.7, 1.0, 1.0)


class Loads:
    """What the recipes need to know of a shop. An operation's work is shared among its alternatives."""

    def __init__(self, shop: Shop, horizon: int) -> None:
        self._shop = shop
        choices = (shop.operations["last_mode"] - shop.operations["first_mode"]).astype(np.int64)
        modes = shop.modes[: choices.sum()]
        self._job = np.repeat(shop.operations["job"], choices)
        self._machine = modes["machine"]
        self._time = (
            modes["duration"] / np.repeat(choices, choices) / _open_shares(shop, horizon)[modes["calendar"]]
        )
        self._load = np.bincount(self._machine, self._time) + 1e-9
        self._work = np.bincount(self._job, self._time)
        self._release = shop.operations["release"][shop.jobs["first"]]

    def keys(self, recipe: Recipe) -> tuple[Keys, int]:
        """Returns the work done, too."""
        jobs, busiest = self._shop.jobs, self._load.max()
        price = (self._load / busiest) ** min(recipe.focus, 20)
        load = np.bincount(self._job, self._time * price[self._machine]) + 1e-9
        load *= recipe.stretch * busiest / load.sum()
        due = np.maximum(jobs["due"] - recipe.lead * self._work, self._release)
        keys, work = np.zeros(len(jobs)), 0
        if not self._shop.makespan:
            # By due date and then by worth, which alone is the best order once everything is late.
            ranking = np.lexsort((-jobs["weight"] / load, due))
            work = rank_jobs(ranking, load, due, jobs["weight"].copy(), keys)
        keys += recipe.allowance * self._work
        rule = np.array([recipe.work_left, recipe.duration, recipe.start, recipe.setup])
        return Keys(keys, np.argsort(keys, kind="stable"), rule, np.zeros(2)), work + 10_000


def _open_shares(shop: Shop, horizon: int) -> Array:
    """By calendar."""
    lengths = np.clip(shop.openings["closes"], 0, horizon) - np.clip(shop.openings["opens"], 0, horizon)
    return np.maximum(np.add.reduceat(lengths, shop.buckets[:, 0].astype(np.int64)) / horizon, 0.01)
