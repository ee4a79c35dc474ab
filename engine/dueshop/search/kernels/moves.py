"""The moves of one operation: past its neighbours, to another machine, or sooner or later in place."""

from dueshop.search.compiled import inlined
from dueshop.search.kernels.arrays import NEVER, Array, Plan, Shop
from dueshop.search.kernels.chance import below, uniform
from dueshop.search.kernels.journal import Journal, save
from dueshop.search.kernels.openings import latest_start
from dueshop.search.kernels.relink import relocate
from dueshop.search.kernels.timing import job_ready

_FURTHER = 0.3  # the chance of passing one more neighbour


@inlined
def move(shop: Shop, plan: Plan, journal: Journal, node: int, lateness: int, dice: Array) -> bool:
    """Change something that bears on `node`, which holds up work that is late by `lateness`."""
    slot, operation = plan.slots[node], shop.operations[node]
    mode, after = slot.mode, slot.machine_prev
    ready, free, choice = job_ready(plan, operation), plan.slots[after].end, uniform(dice)
    others = int(operation.last_mode - operation.first_mode) - 1
    if others and (ready > free or uniform(dice) < 0.4):
        mode = operation.first_mode + below(dice, others)
        mode += mode >= slot.mode
        after = _place_on(shop, plan, node, mode, dice)
    elif slot.end < operation.wanted and (choice < 0.5 or lateness == NEVER):
        if uniform(dice) < 0.5 or slot.machine_next >= shop.size:
            return _hold_longer(shop, plan, journal, node, dice)
        after = _place_later(shop, plan, node, dice)
    elif slot.hold > max(ready, free) and (choice < 0.85 or after >= shop.size):
        advance = lateness if uniform(dice) < 0.7 else 1 + below(dice, shop.step)
        return _hold_shorter(shop, plan, journal, node, min(advance, slot.hold - max(ready, free)))
    elif after >= shop.size:
        return False
    elif uniform(dice) < 0.5:
        after = _place_sooner(shop, plan, node, dice)
    else:
        node, mode = after, plan.slots[after].mode
        after = _place_later(shop, plan, node, dice)
    return _put(shop, plan, journal, node, mode, after, dice)


@inlined
def _put(shop: Shop, plan: Plan, journal: Journal, node: int, mode: int, after: int, dice: Array) -> bool:
    """Holds that suited the old order seldom suit the new one, so they often change with it."""
    slot = plan.slots[node]
    same_machine = mode == slot.mode
    ahead = plan.slots[after if after < shop.size and plan.slots[after].start > slot.start else node]
    if not relocate(shop, plan, journal, node, mode, after):
        return False
    if not same_machine or uniform(dice) < 0.5:
        slot.hold = shop.modes[mode].hold
    if ahead.hold > 0 and ahead.machine_next < shop.size and uniform(dice) < 0.4:
        latest = latest_start(shop, shop.modes[ahead.mode], plan.slots[ahead.machine_next].start)
        ahead.hold = max(0, min(ahead.hold, latest))
    return True


@inlined
def _place_sooner(shop: Shop, plan: Plan, node: int, dice: Array) -> int:
    """One or more neighbours ahead, but no further than where its job is ready."""
    ready = job_ready(plan, shop.operations[node])
    after: int = plan.slots[plan.slots[node].machine_prev].machine_prev
    while after < shop.size and plan.slots[after].end > ready and uniform(dice) < _FURTHER:
        after = plan.slots[after].machine_prev
    return after


@inlined
def _place_later(shop: Shop, plan: Plan, node: int, dice: Array) -> int:
    after: int = plan.slots[node].machine_next
    while plan.slots[after].machine_next < shop.size and uniform(dice) < _FURTHER:
        after = plan.slots[after].machine_next
    return after


@inlined
def _place_on(shop: Shop, plan: Plan, node: int, mode: int, dice: Array) -> int:
    """A place on another machine, between when the operation is ready and when it ends now."""
    ready = max(job_ready(plan, shop.operations[node]), plan.slots[node].hold)
    time = ready + int(uniform(dice) * (plan.slots[node].end - ready))
    after = shop.size + shop.modes[mode].machine
    following = plan.slots[after].machine_next
    while following < shop.size and plan.slots[following].start + plan.slots[following].end < 2 * time:
        after, following = following, plan.slots[following].machine_next
    return int(after)


@inlined
def _hold_shorter(shop: Shop, plan: Plan, journal: Journal, node: int, advance: int) -> bool:
    save(journal, plan, node)
    slot = plan.slots[node]
    slot.hold = max(0, latest_start(shop, shop.modes[slot.mode], slot.end - advance))
    return True


@inlined
def _hold_longer(shop: Shop, plan: Plan, journal: Journal, node: int, dice: Array) -> bool:
    """Until it is on time, until it touches the next on its machine, or some of the way."""
    save(journal, plan, node)
    slot = plan.slots[node]
    delay = shop.operations[node].wanted - slot.end
    gap = plan.slots[slot.machine_next].start - slot.end
    if uniform(dice) < 0.6:
        delay = min(delay, gap) if gap > 0 else 1 + below(dice, delay)
    slot.hold = max(slot.start + 1, latest_start(shop, shop.modes[slot.mode], slot.end + delay))
    return True
