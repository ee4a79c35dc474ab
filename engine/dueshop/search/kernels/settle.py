"""The best times for a plan's order, with each operation kept in its opening.

This is a minimum-cost flow by successive shortest paths. Each operation that is not at rest slides
until the chain that it meets takes up its force.
"""

from dueshop.search.compiled import entry, inlined, kernel
from dueshop.search.kernels.arrays import NEVER, Plan, Shop
from dueshop.search.kernels.forces import JOB, MACHINE, Forces, measure, neighbour, resistance, slack
from dueshop.search.kernels.timing import job_ready

_AT_REST = 1e-9
_MOST_WORK = 2_000_000  # a kernel cannot be interrupted; stopping short leaves a valid plan


@entry
def settle(shop: Shop, plan: Plan, forces: Forces) -> None:
    """Slide a timed plan's operations and set their holds. The plan must be rebuilt afterwards."""
    for node in range(shop.size):
        measure(shop, plan, forces.bodies, node)
    work = 0
    for position in range(shop.size - 1, -1, -1):
        node = plan.order[position]
        for direction in (-1, 1):
            while work < _MOST_WORK:
                force, _ = resistance(shop, plan, forces.bodies, node, direction)
                if force > -_AT_REST:
                    break
                work += _push(shop, plan, forces, node, direction, -force)
    for node in range(shop.size):
        slot, operation = plan.slots[node], shop.operations[node]
        if operation.wanted > 0:
            machine = plan.slots[slot.machine_prev].end + forces.bodies[node].gap[MACHINE]
            pushed = slot.start <= max(job_ready(plan, operation), machine)
            slot.hold = min(slot.start, shop.modes[slot.mode].hold) if pushed else slot.start


@inlined
def _push(shop: Shop, plan: Plan, forces: Forces, source: int, direction: int, force: float) -> int:
    """Slide `source`, and all that it runs into, until something resists. Returns how many it reached."""
    visits, reached = forces.visits, forces.reached
    visits[source].distance, visits[source].seen, reached[0] = 0, True, source
    moving, count = 0, 1  # reached[:moving] slide; the rest wait their turn
    distance, blocker, spare = NEVER, source, 0.0
    while moving < count:
        _bring_nearest(forces, moving, count)
        node = reached[moving]
        if visits[node].distance >= distance:
            break
        against, room = resistance(shop, plan, forces.bodies, node, direction)
        if against > _AT_REST:
            distance, blocker, spare = visits[node].distance, node, against
            break
        if visits[node].distance + room < distance:
            distance, blocker, spare = visits[node].distance + room, node, -1.0
        moving += 1
        count = _reach_from(shop, plan, forces, node, direction, count, distance)
    for index in range(count):
        node = reached[index]
        shift = direction * max(0, distance - visits[node].distance)
        plan.slots[node].start += shift
        plan.slots[node].end += shift
        visits[node].seen = False
    if spare < 0:
        spare, _ = resistance(shop, plan, forces.bodies, blocker, direction)
    if spare > 0:
        _pass_on(forces, source, blocker, direction, min(force, spare))
    return count


@inlined
def _bring_nearest(forces: Forces, first: int, count: int) -> None:
    visits, reached, nearest = forces.visits, forces.reached, first
    if first > 0 and visits[reached[first]].distance == visits[reached[first - 1]].distance:
        return
    for index in range(first + 1, count):
        if visits[reached[index]].distance < visits[reached[nearest]].distance:
            nearest = index
    reached[first], reached[nearest] = reached[nearest], reached[first]


@inlined
def _reach_from(
    shop: Shop, plan: Plan, forces: Forces, node: int, direction: int, count: int, limit: int
) -> int:
    """A sliding node pushes what is ahead once the slack is gone, and is followed by what presses on it."""
    for side in (JOB, MACHINE):
        for pushed in (True, False):
            towards = direction if pushed else -direction
            other = neighbour(shop, plan, node, side, towards)
            if other >= shop.size:
                continue
            before, after = (node, other) if towards > 0 else (other, node)
            if not pushed and forces.bodies[after].pressure[side] <= _AT_REST:
                continue
            distance = forces.visits[node].distance + slack(plan, forces.bodies, before, after, side)
            visit = forces.visits[other]
            if distance < (visit.distance if visit.seen else limit):
                forces.reached[count] = other
                count += not visit.seen
                visit.distance, visit.origin, visit.side, visit.pushed, visit.seen = (
                    distance,
                    node,
                    side,
                    pushed,
                    True,
                )
    return count


@kernel
def _pass_on(forces: Forces, source: int, blocker: int, direction: int, force: float) -> None:
    """Carry the force along the chain to the blocker. A contact can be eased only until it parts."""
    for apply in (False, True):
        node = blocker
        while node != source:
            visit = forces.visits[node]
            pressure = forces.bodies[node if visit.pushed == (direction > 0) else visit.origin].pressure
            if apply:
                pressure[visit.side] += force if visit.pushed else -force
            elif not visit.pushed:
                force = min(force, pressure[visit.side])
            node = visit.origin
