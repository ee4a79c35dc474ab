"""Move an operation to another place on a machine, and keep the plan's order true to the links."""

from dueshop.search.compiled import inlined
from dueshop.search.kernels.arrays import Plan, Shop
from dueshop.search.kernels.journal import Journal, save, save_order


@inlined
def relocate(shop: Shop, plan: Plan, journal: Journal, node: int, mode: int, after: int) -> bool:
    """Put `node` behind `after`. False if that closes a cycle; the caller must then undo it."""
    slots, slot = plan.slots, plan.slots[node]
    for touched in (slot.machine_prev, slot.machine_next):
        save(journal, plan, touched)
    slots[slot.machine_prev].machine_next = slot.machine_next
    slots[slot.machine_next].machine_prev = slot.machine_prev
    before = slots[after].machine_next
    save(journal, plan, node)
    save(journal, plan, after)
    save(journal, plan, before)
    slot.mode, slot.machine_prev, slot.machine_next = mode, after, before
    slots[after].machine_next = slots[before].machine_prev = node
    if after < shop.size and slots[after].position > slot.position:
        return _restore_order(shop, plan, journal, after, node)
    if before < shop.size and slots[before].position < slot.position:
        return _restore_order(shop, plan, journal, node, before)
    return True


@inlined
def _restore_order(shop: Shop, plan: Plan, journal: Journal, first: int, second: int) -> bool:
    """`first` now precedes `second` but stands behind it: bring it forward, with all that it waits for."""
    low, high = plan.slots[second].position, plan.slots[first].position + 1
    save_order(journal, plan, low, high)
    needed, count = journal.flagged, 0
    for position in range(high - 1, low - 1, -1):
        node = plan.order[position]
        follower = needed[shop.operations[node].job_next] or needed[plan.slots[node].machine_next]
        needed[node] = follower or node == first
        count += needed[node]
    acyclic = not needed[second]
    front, back = low, low + count
    for position in range(low, high):
        node = journal.order[position]
        place = front if needed[node] else back
        front, back = front + needed[node], back + (not needed[node])
        plan.order[place], plan.slots[node].position = node, place
        needed[node] = False
    return acyclic
