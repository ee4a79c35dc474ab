"""Thread one job through the slack that the others leave, in one pass back and one forward.

The pass back finds how late each operation may start without costing more. The pass forward takes
the operations in that order, and slips the job's next step in wherever it ends in time for them.
"""

from typing import NamedTuple

import numpy as np

from dueshop.search.compiled import inlined, kernel
from dueshop.search.kernels.arrays import NEVER, Array, Plan, Record, Shop, record, wide
from dueshop.search.kernels.openings import before_work, earliest_run, latest_start
from dueshop.search.kernels.timing import (
    append,
    clear_machines,
    job_ready,
    last_on,
    machine_ready,
    setup_time,
)

_ROOM = record(
    limit=np.int64,  # the latest end that its own dues allow
    latest=np.int64,  # the latest start that all of its successors allow too
    next=np.uint32,  # on its machine; for a head, the first that the sweep has not reached
)


class Sweep(NamedTuple):
    rooms: Array  # by node
    order: Array  # by latest start
    out: Array  # by job: whether it is out of the plan
    taken: Array  # those jobs, in the order in which they go back


class Manner(NamedTuple):
    """How a job goes back in."""

    push: int  # by how much it may overstay a gap
    haste: int  # how early it may end, to get into a gap before the one in which it is wanted
    aim: float  # it leaves early gaps to others while it could still complete by this time,
    pace: float  # taking this many times as long as its work


def new_sweep(shop: Shop, most_taken: int) -> Sweep:
    rooms, order = np.zeros(shop.none + 1, _ROOM), np.zeros(shop.size, np.uint32)
    rooms["latest"] = NEVER
    return Sweep(rooms, order, np.zeros(len(shop.jobs), np.bool_), np.zeros(most_taken, np.int64))


@inlined
def limit_of(shop: Shop, operation: Record, end: int) -> int:
    limit = NEVER // 2
    for row in range(operation.first_due, operation.last_due):
        if shop.dues[row].late > 0:
            limit = min(limit, max(end, shop.dues[row].closes))
    return limit


@kernel
def thread_job(
    shop: Shop, plan: Plan, sweep: Sweep, count: int, job: int, manner: Manner
) -> tuple[int, float]:
    """Add a job to the first `count` of the plan's order, less those out. Returns the new count and cost."""
    first = _find_latest_starts(shop, plan, sweep, count)
    clear_machines(shop, plan)
    rooms, count, cost = sweep.rooms, 0, 0.0
    node = wide(shop.jobs[job].first)
    turn = _turn_of(shop, plan, sweep, node, manner)
    for index in range(first, shop.size + 1):
        other = sweep.order[index] if index < shop.size else shop.none
        while node != shop.none and turn <= rooms[other].latest:
            cost += append(shop, plan, node, count)
            rooms[node].limit = limit_of(shop, shop.operations[node], plan.slots[node].end)
            count, node = count + 1, wide(shop.operations[node].job_next)
            turn = _turn_of(shop, plan, sweep, node, manner)
        if other == shop.none:
            break
        cost += append(shop, plan, other, count)
        count += 1
        machine = shop.modes[plan.slots[other].mode].machine
        rooms[shop.size + machine].next = rooms[other].next
        if node != shop.none and (turn == NEVER or machine == shop.modes[plan.slots[node].mode].machine):
            turn = _turn_of(shop, plan, sweep, node, manner)
    return count, cost


@inlined
def _find_latest_starts(shop: Shop, plan: Plan, sweep: Sweep, count: int) -> int:
    """Fill the end of the sweep's order. Returns the index that it begins at."""
    rooms, first = sweep.rooms, shop.size
    for head in range(shop.size, shop.none):
        rooms[head].next = shop.none
    for position in range(count - 1, -1, -1):
        node = plan.order[position]
        operation, room = shop.operations[node], rooms[node]
        if sweep.out[operation.job]:
            continue
        mode = shop.modes[plan.slots[node].mode]
        head = rooms[shop.size + mode.machine]
        end = min(room.limit, _end_before(shop, plan, sweep, mode, head.next))
        if operation.job_next != shop.none:
            end = min(end, rooms[operation.job_next].latest - shop.operations[operation.job_next].wait_before)
        room.latest, room.next, head.next = min(end, latest_start(shop, mode, end)), head.next, node
        first -= 1
        place = first
        while place + 1 < shop.size and rooms[sweep.order[place + 1]].latest < room.latest:
            sweep.order[place] = sweep.order[place + 1]
            place += 1
        sweep.order[place] = node
    return first


@inlined
def _end_before(shop: Shop, plan: Plan, sweep: Sweep, mode: Record, following: int) -> int:
    """The latest end that leaves time to set up for the operation that follows on the machine."""
    if following == shop.none:
        return NEVER
    setup = setup_time(shop, mode, shop.modes[plan.slots[following].mode])
    return before_work(shop, mode.calendar, sweep.rooms[following].latest, setup)


@inlined
def _turn_of(shop: Shop, plan: Plan, sweep: Sweep, node: int, manner: Manner) -> int:
    """Choose the mode that ends soonest of those that fit. Returns when the sweep should place it."""
    if node == shop.none:
        return NEVER
    operation, slot, soonest = shop.operations[node], plan.slots[node], NEVER
    ready = job_ready(plan, operation)
    for row in range(operation.first_mode, operation.last_mode):
        mode = shop.modes[row]
        free = machine_ready(shop, last_on(shop, plan, mode), mode)
        limit, hold = (
            _end_before(shop, plan, sweep, mode, sweep.rooms[shop.size + mode.machine].next),
            mode.hold,
        )
        if hold > 0 and operation.wanted - manner.haste <= limit < operation.wanted:
            hold = max(0, latest_start(shop, mode, limit))
        _, end = earliest_run(shop, mode, max(ready, free, hold))
        if end < soonest and end - manner.push <= limit:
            soonest, slot.mode, slot.hold = end, row, hold
    if soonest == NEVER:
        return NEVER
    return max(soonest - manner.push, int(manner.aim - manner.pace * operation.work_left))
