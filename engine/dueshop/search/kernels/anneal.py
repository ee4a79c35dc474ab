"""Anneal by single operations, chosen among those that hold up late work or are early."""

import numpy as np

from dueshop.search.compiled import entry
from dueshop.search.kernels.arrays import Array, Plan, Shop
from dueshop.search.kernels.chance import below, tolerance, uniform
from dueshop.search.kernels.critical import Critical, find_critical
from dueshop.search.kernels.journal import Journal, begin, undo
from dueshop.search.kernels.moves import move
from dueshop.search.kernels.ripple import ripple
from dueshop.search.kernels.timing import copy_plan, value

_WORK_A_MOVE = 15
_ASIDE = 0.2  # the share of moves made anywhere, which cost nothing and open the way for others


@entry
def anneal_operations(
    shop: Shop,
    plan: Plan,
    best: Plan,
    journal: Journal,
    critical: Critical,
    temperature: float,
    budget: int,
    dice: Array,
) -> int:
    """Returns the work done."""
    current, least = value(shop, plan), value(shop, best)
    count = find_critical(shop, plan, critical)
    work = traced = shop.size
    changed = False
    while work < budget and count > 0:
        node = critical.nodes[below(dice, count)] if uniform(dice) > _ASIDE else below(dice, shop.size)
        change, allowed, steps = np.inf, tolerance(dice, temperature), 0
        begin(journal)
        if move(shop, plan, journal, node, critical.tree[node].lateness, dice):
            change, steps = ripple(shop, plan, journal, critical.tree, allowed)
        work += _WORK_A_MOVE + steps
        if change > allowed:
            undo(journal, plan)
        else:
            changed, current = True, current + change
        # Passes over the whole shop wait until the moves have done about as much work.
        if changed and work - traced > shop.size // 2:
            if shop.makespan:
                current = value(shop, plan)
            if current < least:
                least = current
                copy_plan(plan, best)
            count = find_critical(shop, plan, critical)
            work += shop.size // 3
            traced, changed = work, False
    if value(shop, plan) < least:
        copy_plan(plan, best)
    return max(work, budget)
