"""The peer for plants: the exact model of every rule, narrowed the way an expert would narrow it.

It counts in minutes, keeps each operation within a few days of the warm start, and lets an operation
follow only those near it on its machine. That proves nothing, but it keeps the model small enough to search.
"""

from itertools import pairwise
from typing import Any

import numpy as np

from dueshop import Problem, Schedule
from dueshop.dispatch import forward_lptr
from dueshop.search.encoding import Encoding
from dueshop.search.kernels.dispatch import dispatch, new_queues
from dueshop.search.proof.model import ExactModel, Way
from dueshop.search.proof.ranges import Frame

MINUTE, DAY = 60, 86400
REACH = 6 * DAY
NEIGHBOURS = 12


class WholeModel(ExactModel):
    most_choices = 10**9

    def __init__(self, problem: Problem) -> None:
        encoding = Encoding(problem, 2 * forward_lptr(problem).makespan)
        shop, plan = encoding.shop, encoding.blank_plan()
        keys = shop.jobs["due"].astype(float)
        dispatch(shop, plan, new_queues(shop, plan), keys, np.argsort(keys), np.array([1.0, 3.0, 30.0, 0.0]))
        self.warm_start = encoding.schedule_of(plan)
        self._slots = slots = plan.slots[: shop.size]
        earliest = np.maximum(slots["start"] - REACH, shop.operations["release"])
        super().__init__(encoding, Frame(MINUTE, earliest.tolist(), (slots["end"] + REACH).tolist()), None)
        if not self.start_from(plan):
            raise RuntimeError("the warm start does not fit the peer's model")

    def may_follow(self, ways: list[Way]) -> list[tuple[int, int]]:
        ranked = np.argsort([self._slots["start"][way.node] for way in ways]).tolist()
        used = [index for index in ranked if self._slots["mode"][ways[index].node] == ways[index].row]
        near = {
            (a, b)
            for rank, a in enumerate(ranked)
            for b in ranked[max(0, rank - NEIGHBOURS) : rank + NEIGHBOURS]
        }
        return sorted({(a, b) for a, b in near if a != b} | set(pairwise(used)))

    def schedule(self, values: Any) -> Schedule:
        return self._encoding.schedule_of(self.plan(values))
