"""Anneal the dispatch's keys. One move here shifts a whole job, and the shop repacks around it."""

from typing import NamedTuple

from dueshop.search.compiled import entry, inlined
from dueshop.search.kernels.arrays import Array, Plan, Shop
from dueshop.search.kernels.chance import below, signed, tolerance, uniform
from dueshop.search.kernels.dispatch import HEAVIEST, Queues, dispatch
from dueshop.search.kernels.timing import copy_plan, value


class Keys(NamedTuple):
    keys: Array
    ranking: Array  # jobs by key
    rule: Array
    values: Array  # of the current keys, and of the best plan


@entry
def anneal_keys(
    shop: Shop, plan: Plan, best: Plan, queues: Queues, state: Keys, heat: float, budget: int, dice: Array
) -> int:
    """`heat` is the temperature as a share of the value. Returns the work done."""
    keys, values, work = state.keys, state.values, 0
    while work < budget:
        rank, weight = below(dice, len(keys)), below(dice, len(state.rule))
        distance = int(signed(dice) * (1 + len(keys) ** uniform(dice)))
        job, other = state.ranking[rank], state.ranking[min(max(rank + distance, 0), len(keys) - 1)]
        before = keys[job], keys[other], state.rule[weight]
        choice = uniform(dice)
        if choice < 0.04:
            state.rule[weight] = min(state.rule[weight] * 1.5 ** signed(dice), HEAVIEST)
        elif choice < 0.3 and job != other:
            keys[job], keys[other] = keys[other], keys[job]
        else:
            keys[job] = keys[other] + 2 * shop.step * signed(dice)
        _rank(state)
        work += dispatch(shop, plan, queues, keys, state.ranking, state.rule)
        found = value(shop, plan)
        if found <= values[0] + tolerance(dice, heat * values[1]):
            values[0] = found
            if found < values[1]:
                values[1] = found
                copy_plan(plan, best)
        else:
            keys[job], keys[other], state.rule[weight] = before
            _rank(state)
    return work


@inlined
def _rank(state: Keys) -> None:
    for rank in range(1, len(state.ranking)):
        job = state.ranking[rank]
        while rank > 0 and state.keys[state.ranking[rank - 1]] > state.keys[job]:
            state.ranking[rank] = state.ranking[rank - 1]
            rank -= 1
        state.ranking[rank] = job
