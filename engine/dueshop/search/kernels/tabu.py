"""Tabu search for the makespan of a shop without downtime or setups.

There, the longest paths price a move without making it, so every move of a critical block can be
weighed at each step: an operation to either end of its block, an end inwards, or to another machine.
"""

from typing import NamedTuple

import numpy as np

from dueshop.search.compiled import entry, inlined
from dueshop.search.kernels.arrays import NEVER, Array, Plan, Record, Shop, record, wide
from dueshop.search.kernels.chance import below, uniform
from dueshop.search.kernels.journal import Journal, begin, touched_positions, undo
from dueshop.search.kernels.paths import estimate, job_tail, longest_path, retime
from dueshop.search.kernels.relink import relocate
from dueshop.search.kernels.timing import copy_plan, job_ready, value

_PAIRS = 1 << 16
_MOVE = record(node=np.int64, mode=np.int64, after=np.int64, score=np.float64, step=np.int64, record=np.int64)


class Tabu(NamedTuple):
    tails: Array
    path: Array
    pairs: Array  # hashed: the step until which one operation may not return before another
    modes: Array  # the step until which an operation may not return to a machine
    choice: Array  # one record: the best move of this step, the step, and the makespan to beat


def new_tabu(shop: Shop) -> Tabu:
    tails, path = np.zeros(shop.none + 1, np.int64), np.zeros(shop.size, np.uint32)
    return Tabu(
        tails, path, np.zeros(_PAIRS, np.int64), np.zeros(len(shop.modes), np.int64), np.zeros(1, _MOVE)
    )


@entry
def tabu_search(
    shop: Shop, plan: Plan, best: Plan, journal: Journal, tabu: Tabu, budget: int, dice: Array
) -> int:
    """Returns the work done. The plans' costs are left stale; their times are right."""
    choice, work = tabu.choice[0], 0
    choice.record = int(value(shop, best))
    makespan = retime(shop, plan, tabu.tails, 0, shop.size - 1)
    while work < budget:
        first = longest_path(shop, plan, makespan, tabu.path, dice)
        choice.step, choice.score = choice.step + 1, np.inf
        work += shop.size // 4 + _weigh_moves(shop, plan, tabu, first, dice)
        if choice.score == np.inf:
            continue
        _forbid_return(shop, plan, tabu, dice)
        begin(journal)
        if not relocate(shop, plan, journal, choice.node, choice.mode, choice.after):
            undo(journal, plan)
            continue
        low, high = touched_positions(shop, plan, journal)
        makespan = retime(shop, plan, tabu.tails, low, high)
        if makespan < choice.record:
            choice.record = makespan
            copy_plan(plan, best)
    return work


@inlined
def _pair(before: int, after: int) -> int:
    return int((wide(before) * 40503 + wide(after)) & (_PAIRS - 1))


@inlined
def _weigh_moves(shop: Shop, plan: Plan, tabu: Tabu, first: int, dice: Array) -> int:
    path, work = tabu.path, 1
    while first < len(path):
        last = first
        while last + 1 < len(path) and plan.slots[path[last]].machine_next == path[last + 1]:
            last += 1
        for index in range(first, last + 1):
            work += _weigh_machines(shop, plan, tabu, path[index], dice)
            # Within a block, only a new first or last operation can shorten the path.
            for end in (first, last):
                inner = first < index < last
                if index != end and (inner or end == last or last - first > 1):
                    work += _weigh_shift(shop, plan, tabu, index, end, dice)
                    if inner and abs(index - end) > 1:
                        work += _weigh_shift(shop, plan, tabu, end, index, dice)
        first = last + 1
    return work


@inlined
def _weigh_shift(shop: Shop, plan: Plan, tabu: Tabu, source: int, target: int, dice: Array) -> int:
    path, choice = tabu.path, tabu.choice[0]
    node, other = path[source], path[target]
    operation, forbidden = shop.operations[node], False
    if source < target:
        after = other
        if tabu.tails[other] < tabu.tails[operation.job_next] or other == operation.job_next:
            return 1  # it might close a cycle
        for index in range(source + 1, target + 1):
            forbidden |= tabu.pairs[_pair(path[index], node)] > choice.step
    else:
        after = plan.slots[other].machine_prev
        if plan.slots[other].end < plan.slots[operation.job_prev].end or other == operation.job_prev:
            return 1
        for index in range(target, source):
            forbidden |= tabu.pairs[_pair(node, path[index])] > choice.step
    length = estimate(shop, plan, tabu.tails, path, source, target)
    _offer(choice, node, plan.slots[node].mode, after, length, forbidden, dice)
    return 1 + abs(source - target) // 2


@inlined
def _weigh_machines(shop: Shop, plan: Plan, tabu: Tabu, node: int, dice: Array) -> int:
    operation, choice, work = shop.operations[node], tabu.choice[0], 0
    ready, tail = job_ready(plan, operation), job_tail(shop, tabu.tails, node)
    for mode in range(wide(operation.first_mode), wide(operation.last_mode)):
        if mode == plan.slots[node].mode:
            continue
        after, best, least = wide(shop.size + shop.modes[mode].machine), -1, NEVER
        while True:
            before = plan.slots[after].machine_next
            length = max(ready, plan.slots[after].end) + max(tail, tabu.tails[before])
            # What ends by `ready` and has the longer tail may lead to this job, so it has to stay ahead.
            ahead = before < shop.size and plan.slots[before].end <= ready
            if not ahead and length < least:
                best, least = after, length
            work += 1
            if before >= shop.size or (not ahead and tabu.tails[before] <= tail):
                break
            after = before
        _offer(
            choice, node, mode, best, least + shop.modes[mode].duration, tabu.modes[mode] > choice.step, dice
        )
    return work


@inlined
def _offer(
    choice: Record, node: int, mode: int, after: int, length: int, forbidden: bool, dice: Array
) -> None:
    """A forbidden move counts if it promises a record, or at random if there is no other."""
    if length < choice.score:
        score = (
            length + uniform(dice) if length < choice.record or not forbidden else NEVER * (1 + uniform(dice))
        )
        if score < choice.score:
            choice.node, choice.mode, choice.after, choice.score = node, mode, after, score


@inlined
def _forbid_return(shop: Shop, plan: Plan, tabu: Tabu, dice: Array) -> None:
    choice = tabu.choice[0]
    node, slot = choice.node, plan.slots[choice.node]
    tenure = 3 + len(shop.jobs) // (shop.none - shop.size)
    until = choice.step + tenure + below(dice, tenure + 2)
    if choice.mode != slot.mode:
        tabu.modes[slot.mode] = until + 10
    elif choice.after < shop.size and plan.slots[choice.after].position > slot.position:
        other = node
        while other != choice.after:
            other = plan.slots[other].machine_next
            tabu.pairs[_pair(node, other)] = until
    else:
        other = slot.machine_prev
        while other != choice.after:
            tabu.pairs[_pair(other, node)] = until
            other = plan.slots[other].machine_prev
