"""The forces on an operation, which are the dual values of the timing problem.

Earliness pushes an operation later and tardiness pushes it sooner. Where two operations touch they press
on each other. The timing is the best for its order exactly when every operation is at rest.
"""

from typing import NamedTuple

import numpy as np

from dueshop.search.compiled import inlined
from dueshop.search.kernels.arrays import NEVER, Array, Plan, Record, Shop, record
from dueshop.search.kernels.openings import opening_at
from dueshop.search.kernels.timing import machine_ready

JOB, MACHINE = 0, 1

_BODY = record(
    pressure=(np.float64, 2),  # between it and its predecessor in the JOB and on the MACHINE
    gap=(np.int64, 2),  # the least time after that predecessor's end
    earliest_end=np.int64,  # these two keep it within its opening
    latest_end=np.int64,
)
_VISIT = record(distance=np.int64, origin=np.uint32, side=np.uint8, pushed=np.bool_, seen=np.bool_)


class Forces(NamedTuple):
    bodies: Array
    visits: Array  # by node, during one push
    reached: Array  # the nodes seen in that push


def new_forces(shop: Shop) -> Forces:
    nodes = shop.none + 1
    return Forces(*(np.zeros(nodes, kind) for kind in (_BODY, _VISIT, np.uint32)))


@inlined
def neighbour(shop: Shop, plan: Plan, node: int, side: int, direction: int) -> int:
    if side == JOB:
        return int(shop.operations[node].job_next if direction > 0 else shop.operations[node].job_prev)
    return int(plan.slots[node].machine_next if direction > 0 else plan.slots[node].machine_prev)


@inlined
def slack(plan: Plan, bodies: Array, before: int, after: int, side: int) -> int:
    return int(plan.slots[after].start - plan.slots[before].end - bodies[after].gap[side])


@inlined
def measure(shop: Shop, plan: Plan, bodies: Array, node: int) -> None:
    """Find the node's room to slide."""
    slot, operation, body = plan.slots[node], shop.operations[node], bodies[node]
    mode, before = shop.modes[slot.mode], plan.slots[slot.machine_prev]
    body.gap[JOB], body.gap[MACHINE] = operation.wait_before, machine_ready(shop, before, mode) - before.end
    back, ahead = slot.start - operation.release, NEVER
    if mode.calendar:
        first = shop.openings[opening_at(shop, mode.calendar, slot.start)]
        last = shop.openings[opening_at(shop, mode.calendar, slot.end - 1)]
        back = min(back, slot.start - first.opens, slot.end - 1 - last.opens)
        ahead = min(first.closes - 1 - slot.start, last.closes - slot.end)
    for side in (JOB, MACHINE):
        body.pressure[side] = 0.0
        other = neighbour(shop, plan, node, side, -1)
        if other >= shop.size:
            back = min(back, slack(plan, bodies, other, node, side))
    body.earliest_end, body.latest_end = slot.end - back, slot.end + (0 if operation.fixed else ahead)


@inlined
def resistance(shop: Shop, plan: Plan, bodies: Array, node: int, direction: int) -> tuple[float, int]:
    """The force against sliding the node that way (negative if it wants to), and how far that holds."""
    slot, operation, body = plan.slots[node], shop.operations[node], bodies[node]
    room = body.latest_end - slot.end if direction > 0 else slot.end - body.earliest_end
    if room <= 0:
        return np.inf, 0
    force = bodies[operation.job_next].pressure[JOB] + bodies[slot.machine_next].pressure[MACHINE]
    force -= body.pressure[JOB] + body.pressure[MACHINE]
    for row in range(operation.first_due, operation.last_due):
        force += _slope(shop.dues[row], slot.end + min(direction, 0))
        for corner in (shop.dues[row].opens, shop.dues[row].closes):
            if (corner - slot.end) * direction > 0:
                room = min(room, (corner - slot.end) * direction)
    return force * direction, room


@inlined
def _slope(due: Record, end: int) -> float:
    """From `end` to one tick later."""
    return float(due.late * (end >= due.closes) - due.early * (end < due.opens))
