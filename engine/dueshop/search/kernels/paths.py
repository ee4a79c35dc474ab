"""Longest paths of a shop without downtime or setups, and what a move would make of them."""

from dueshop.search.compiled import inlined
from dueshop.search.kernels.arrays import Array, Plan, Shop
from dueshop.search.kernels.chance import below, uniform
from dueshop.search.kernels.timing import job_ready


@inlined
def duration(shop: Shop, plan: Plan, node: int) -> int:
    return int(shop.modes[plan.slots[node].mode].duration)


@inlined
def job_tail(shop: Shop, tails: Array, node: int) -> int:
    """From the node's end to the makespan, by way of its job. A tail counts from a node's start."""
    operation = shop.operations[node]
    if operation.job_next == shop.none:
        return int(shop.jobs[operation.job].tail)
    return int(tails[operation.job_next] + shop.operations[operation.job_next].wait_before)


@inlined
def retime(shop: Shop, plan: Plan, tails: Array, low: int, high: int) -> int:
    """Starts from position `low` on, and tails from `high` back. Returns the makespan."""
    for position in range(low, shop.size):
        node = plan.order[position]
        slot = plan.slots[node]
        slot.start = max(job_ready(plan, shop.operations[node]), plan.slots[slot.machine_prev].end)
        slot.end = slot.start + duration(shop, plan, node)
    for position in range(high, -1, -1):
        node = plan.order[position]
        following = max(job_tail(shop, tails, node), tails[plan.slots[node].machine_next])
        tails[node] = following + duration(shop, plan, node)
    makespan = 0
    for job in shop.jobs:
        makespan = max(makespan, plan.slots[job.last].end + job.tail)
    return makespan


@inlined
def longest_path(shop: Shop, plan: Plan, makespan: int, path: Array, dice: Array) -> int:
    """Write one of them to the end of `path`. Returns the index that it begins at."""
    node, ties, first = 0, 0, len(path)
    for job in shop.jobs:
        if plan.slots[job.last].end + job.tail == makespan:
            ties += 1
            node = job.last if below(dice, ties) == 0 else node
    while node < shop.size:
        first -= 1
        path[first] = node
        slot, operation = plan.slots[node], shop.operations[node]
        by_job = plan.slots[operation.job_prev].end + operation.wait_before == slot.start
        by_machine = plan.slots[slot.machine_prev].end == slot.start
        if by_machine and not (by_job and uniform(dice) < 0.5):
            node = slot.machine_prev
        else:
            node = operation.job_prev if by_job else shop.none
    return first


@inlined
def estimate(shop: Shop, plan: Plan, tails: Array, path: Array, source: int, target: int) -> int:
    """The longest path through a stretch of a block, were `path[source]` moved to `target`."""
    low, high = min(source, target), max(source, target)
    end, longest = plan.slots[plan.slots[path[low]].machine_prev].end, 0
    for index in range(low, high + 1):
        node = path[source if index == target else index + (1 if source < target else -1)]
        end = max(end, job_ready(plan, shop.operations[node])) + duration(shop, plan, node)
        longest = max(longest, end + job_tail(shop, tails, node))
    return int(max(longest, end + tails[plan.slots[path[high]].machine_next]))
