"""One member of the population: a plan, and the ways to change it."""

from random import Random
from typing import NamedTuple

import numpy as np

from dueshop.search.budget import Turn
from dueshop.search.encoding import Encoding
from dueshop.search.kernels.anneal import anneal_operations
from dueshop.search.kernels.arrays import NEVER, NO_FAMILY, Plan, Shop
from dueshop.search.kernels.chance import new_dice
from dueshop.search.kernels.critical import new_critical
from dueshop.search.kernels.dispatch import dispatch, new_queues
from dueshop.search.kernels.forces import new_forces
from dueshop.search.kernels.journal import new_journal
from dueshop.search.kernels.keys import Keys, anneal_keys
from dueshop.search.kernels.reinsert import anneal_jobs
from dueshop.search.kernels.settle import settle
from dueshop.search.kernels.sweep import new_sweep
from dueshop.search.kernels.tabu import new_tabu, tabu_search
from dueshop.search.kernels.timing import rebuild, value
from dueshop.search.recipes import Loads, Recipe

_MOST_JOBS_OUT = 3
_COOLER = 0.6  # a move of one operation risks less than a move of whole jobs


class Stage(NamedTuple):
    temperature: float
    record: float  # the least value that any walker has reached


class Walker:
    def __init__(self, encoding: Encoding, seed: int) -> None:
        # A makespan is steered by dues that each walker moves for itself.
        self._shop = shop = encoding.shop._replace(dues=encoding.shop.dues.copy())
        self.plan, self.best, self._trial = (encoding.blank_plan() for _ in range(3))
        self.value = float("inf")  # of `best`
        # The more jobs, the further apart their keys, and the more a wait must weigh against them.
        self.recipe = Recipe(start=40 + len(shop.jobs) / 4)
        self._rng, self._dice = Random(seed), new_dice(seed)
        self._keys: Keys | None = None
        self._queues, self._journal = new_queues(shop, self.plan), new_journal(shop)
        self._critical, self._forces = new_critical(shop), new_forces(shop)
        self._sweep = new_sweep(shop, _MOST_JOBS_OUT)
        self._tabu = new_tabu(shop) if _suits_tabu(shop) else None

    def adopt(self, plan: Plan) -> None:
        self.plan, self.best, self.value = plan.copy(), plan.copy(), value(self._shop, plan)

    def follow(self, other: "Walker") -> None:
        self.adopt(other.best)
        self.recipe, self._keys = other.recipe, other._keys and Keys(*(each.copy() for each in other._keys))

    def try_recipes(self, loads: Loads, turn: Turn) -> None:
        """Vary the best recipe so far."""
        while self._keys is None or turn.used < 1:
            recipe = self.recipe.varied(self._rng) if self._keys else self.recipe
            keys, work = loads.keys(recipe)
            turn.spend(work + dispatch(self._shop, self._trial, self._queues, *keys[:3]))
            keys.values[:] = value(self._shop, self._trial)
            if keys.values[0] < self.value:
                self.adopt(self._trial)
                self.recipe, self._keys = recipe, keys

    def anneal_keys(self, heat: float, turn: Turn) -> None:
        shop, keys = self._shop, self._keys
        while keys and turn.used < 1:
            turn.spend(
                anneal_keys(shop, self._trial, self.best, self._queues, keys, heat, turn.slice(), self._dice)
            )
        self.adopt(self.best)

    def anneal(self, stage: Stage, turn: Turn) -> None:
        """Walk on from the current plan. `best` becomes the best that this turn comes upon."""
        shop, dice, (temperature, record) = self._shop, self._dice, stage
        if shop.makespan:
            self._steer(record)
        # Moves are quickest in an order that is close to the order of time.
        order = self.plan.order
        order[:] = order[np.argsort(self.plan.slots["start"][order], kind="stable")]
        rebuild(shop, self.plan)
        self.adopt(self.plan)
        plan, trial, best, journal = self.plan, self._trial, self.best, self._journal
        share, cooler = _share_of_job_moves(shop.size), _COOLER * temperature
        while turn.used < 1:
            if self._tabu:
                turn.spend(tabu_search(shop, plan, best, journal, self._tabu, turn.slice(), dice))
                continue
            if share:
                turn.spend(
                    anneal_jobs(shop, plan, trial, best, self._sweep, temperature, turn.slice(share), dice)
                )
            budget = max(turn.slice(1 - share), 10 * shop.size)
            turn.spend(anneal_operations(shop, plan, best, journal, self._critical, cooler, budget, dice))
        rebuild(shop, best)
        self.value = value(shop, best)
        self.settle()

    def settle(self) -> None:
        """Give the best plan the best times for its order."""
        if self._shop.dues["early"].any():
            settled = self.best.copy()
            settle(self._shop, settled, self._forces)
            if (cost := rebuild(self._shop, settled)) < self.value:
                self.best, self.value = settled, cost

    def _steer(self, record: float) -> None:
        """Make every job due a little before the record, which is a smoother guide than the makespan."""
        shop = self._shop
        lasts = shop.operations[shop.jobs["last"]]
        free = ~lasts["fixed"]
        shop.dues["closes"][lasts["first_due"][free]] = (
            int(0.99 * min(record, NEVER)) - shop.jobs["tail"][free]
        )


def _share_of_job_moves(size: int) -> float:
    """Each passes over the whole shop, so the larger that is, the less they are worth their time."""
    return 0.8 if size <= 1_000 else 0.6 if size <= 20_000 else 0.0


def _suits_tabu(shop: Shop) -> bool:
    plain = not shop.modes["calendar"].any() and (shop.modes["family"] == NO_FAMILY).all()
    return bool(shop.makespan and plain and not shop.operations["fixed"].any())
