"""The critical tree: which operations hold up late work, and how much cost rests on each."""

from typing import NamedTuple

import numpy as np

from dueshop.search.compiled import kernel
from dueshop.search.kernels.arrays import NEVER, Array, Plan, Shop, record
from dueshop.search.kernels.timing import job_ready, lateness_at, machine_ready

_BRANCH = record(
    job_weight=np.float64,  # what a tick's delay costs through the next step of the job
    machine_weight=np.float64,  # and through the next operation on the machine
    inherited=np.float64,  # while a move ripples: the cost foreseen for this node by its predecessors
    lateness=np.int64,  # the least tardiness among the work that it holds up; NEVER if none
)


class Critical(NamedTuple):
    tree: Array
    nodes: Array  # those worth moving


def new_critical(shop: Shop) -> Critical:
    return Critical(np.zeros(shop.none + 1, _BRANCH), np.zeros(shop.size, np.uint32))


@kernel
def find_critical(shop: Shop, plan: Plan, critical: Critical) -> int:
    """Trace each late operation back through whatever made it wait. Returns how many nodes it listed."""
    tree, count = critical.tree, 0
    for branch in tree:
        branch.job_weight = branch.machine_weight = branch.inherited = 0.0
        branch.lateness = NEVER
    for position in range(shop.size - 1, -1, -1):
        node = plan.order[position]
        slot, operation, branch = plan.slots[node], shop.operations[node], tree[node]
        weight = branch.job_weight + branch.machine_weight
        if slot.cost > 0:
            rate, ticks = lateness_at(shop, operation, slot.end)
            weight, branch.lateness = weight + rate, min(branch.lateness, ticks)
        elif branch.lateness == NEVER:
            continue
        job = job_ready(plan, operation)
        machine = machine_ready(shop, plan.slots[slot.machine_prev], shop.modes[slot.mode])
        if slot.start > max(job, machine):
            weight = 0.0  # it waits for its hold or its calendar, which absorbs a small delay
        if machine >= max(job, slot.hold):
            parent = tree[slot.machine_prev]
            parent.machine_weight, parent.lateness = weight, min(parent.lateness, branch.lateness)
        elif job >= slot.hold:
            parent = tree[operation.job_prev]
            parent.job_weight, parent.lateness = weight, min(parent.lateness, branch.lateness)
        movable = operation.last_mode - operation.first_mode > 1 or slot.end < operation.wanted
        if movable or job < slot.hold or (machine >= job and slot.machine_prev < shop.size):
            critical.nodes[count] = node
            count += 1
    return count
