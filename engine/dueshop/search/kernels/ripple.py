"""Time again only what a move reaches, and give up as soon as it cannot pay.

When an operation shifts, the late work that rests on it shifts at least as much. So the change in cost
so far, plus each shift at the edge of the ripple times the weight resting there, is a lower bound on
the move's cost. (With downtime, or a tree a few moves old, it is only a good guess.)
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from dueshop.search.compiled import inlined
from dueshop.search.kernels.arrays import Array, Plan, Shop, wide
from dueshop.search.kernels.journal import SAVED, Journal, save, touched_positions
from dueshop.search.kernels.timing import cost_at, run_of


@inlined
def ripple(shop: Shop, plan: Plan, journal: Journal, tree: Array, allowed: float) -> tuple[float, int]:
    """Start from the slots in the journal. Returns the change in cost, or infinity, and the work done."""
    slots, stale = plan.slots, journal.stale
    for index in range(journal.marks[SAVED]):
        _mark(stale, slots[journal.nodes[index]].position)
    low, high = touched_positions(shop, plan, journal)
    change, foreseen, work = 0.0, 0.0, 0
    for word in range(low >> 6, len(stale)):
        while stale[word]:
            position = _take(stale, word)
            if position == shop.size:
                continue
            node = plan.order[position]
            slot, operation, branch = slots[node], shop.operations[node], tree[node]
            foreseen, branch.inherited = foreseen - branch.inherited, 0.0
            if change == np.inf:
                continue  # only clearing up
            start, end = run_of(shop, plan, node)
            work += 1
            if end != slot.end or start != slot.start:
                save(journal, plan, node)
                shift, cost = end - slot.end, cost_at(shop, operation, end)
                foreseen += _pass_to(plan, stale, tree, operation.job_next, shift * branch.job_weight, high)
                foreseen += _pass_to(
                    plan, stale, tree, slot.machine_next, shift * branch.machine_weight, high
                )
                change += cost - slot.cost
                slot.start, slot.end, slot.cost = start, end, cost
            if position >= high and change + foreseen > allowed:
                change = np.inf
    return change, work


@inlined
def _pass_to(plan: Plan, stale: Array, tree: Array, node: int, cost: float, high: int) -> float:
    """Up to position `high` the links have changed, so the tree's weights say nothing there."""
    position = plan.slots[node].position
    _mark(stale, position)
    cost *= position > high
    tree[node].inherited += cost
    return float(cost)


@inlined
def _mark(stale: Array, position: int) -> None:
    stale[position >> 6] |= np.uint64(1) << np.uint64(position & 63)


@inlined
def _take(stale: Array, word: int) -> int:
    position = (word << 6) + wide(trailing_zeros(stale[word]))  # type: ignore[call-arg]
    stale[word] &= stale[word] - np.uint64(1)
    return int(position)
