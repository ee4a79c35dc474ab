"""Times and costs of a plan: each operation starts as soon as its job, machine and hold allow."""

from dueshop.search.compiled import entry, inlined, kernel
from dueshop.search.kernels.arrays import NEVER, NO_FAMILY, Plan, Record, Shop, wide
from dueshop.search.kernels.openings import after_work, earliest_run, latest_start


@inlined
def setup_time(shop: Shop, before: Record, after: Record) -> int:
    """Between two modes on one machine."""
    if before.family == NO_FAMILY or after.family == NO_FAMILY:
        return 0
    low, high = wide(before.first_setup), wide(before.last_setup)
    while low < high:
        middle = (low + high) >> 1
        if shop.setups[middle].family == after.family:
            return int(shop.setups[middle].duration)
        if shop.setups[middle].family > after.family:
            high = middle
        else:
            low = middle + 1
    return 0 if before.family == after.family else int(after.changeover)


@entry
def setup_between(shop: Shop, before: int, after: int) -> int:
    return setup_time(shop, shop.modes[before], shop.modes[after])


@inlined
def machine_ready(shop: Shop, before: Record, mode: Record) -> int:
    """When the machine is set up for `mode`, after the slot `before`."""
    if mode.family == NO_FAMILY:
        return int(before.end)
    return after_work(shop, mode.calendar, before.end, setup_time(shop, shop.modes[before.mode], mode))


@inlined
def job_ready(plan: Plan, operation: Record) -> int:
    return int(max(operation.release, plan.slots[operation.job_prev].end + operation.wait_before))


@inlined
def run_of(shop: Shop, plan: Plan, node: int) -> tuple[int, int]:
    """The start and end that follow from the node's predecessors and its hold."""
    slot = plan.slots[node]
    mode = shop.modes[slot.mode]
    machine = machine_ready(shop, plan.slots[slot.machine_prev], mode)
    return earliest_run(shop, mode, max(job_ready(plan, shop.operations[node]), machine, slot.hold))


@inlined
def cost_at(shop: Shop, operation: Record, end: int) -> float:
    cost = 0.0
    for row in range(operation.first_due, operation.last_due):
        due = shop.dues[row]
        cost += due.early * max(0, due.opens - end) + due.late * max(0, end - due.closes)
    return cost


@inlined
def lateness_at(shop: Shop, operation: Record, end: int) -> tuple[float, int]:
    """What a tick sooner would save in tardiness, and for how many ticks."""
    rate, ticks = 0.0, NEVER
    for row in range(operation.first_due, operation.last_due):
        if end > shop.dues[row].closes:
            rate, ticks = rate + shop.dues[row].late, min(ticks, end - shop.dues[row].closes)
    return rate, ticks


@entry
def choose_holds(shop: Shop) -> None:
    """Each mode ends when it is wanted or, if downtime is in the way, on the cheaper side of it."""
    for operation in shop.operations:
        for row in range(operation.first_mode, operation.last_mode):
            mode = shop.modes[row]
            before, sooner = earliest_run(shop, mode, max(0, latest_start(shop, mode, operation.wanted)))
            after, later = earliest_run(shop, mode, before + 1)
            cheaper = cost_at(shop, operation, later) < cost_at(shop, operation, sooner)
            mode.hold = 0 if operation.wanted <= 0 else after if cheaper else before


@inlined
def clear_machines(shop: Shop, plan: Plan) -> None:
    for head in range(shop.size, shop.none):
        plan.slots[head].machine_prev = plan.slots[head].machine_next = head


@inlined
def last_on(shop: Shop, plan: Plan, mode: Record) -> Record:
    """The last slot on the mode's machine."""
    return plan.slots[plan.slots[shop.size + mode.machine].machine_prev]


@inlined
def append(shop: Shop, plan: Plan, node: int, position: int) -> float:
    """Put a node last on its mode's machine and time it. Returns its cost."""
    slot = plan.slots[node]
    head = shop.size + shop.modes[slot.mode].machine
    slot.machine_prev, slot.machine_next = plan.slots[head].machine_prev, head
    plan.slots[slot.machine_prev].machine_next = plan.slots[head].machine_prev = node
    plan.order[position], slot.position = node, position
    slot.start, slot.end = run_of(shop, plan, node)
    slot.cost = cost_at(shop, shop.operations[node], slot.end)
    return float(slot.cost)


@entry
def rebuild(shop: Shop, plan: Plan) -> float:
    """Derive links, times and costs from the order, modes and holds. Returns the sum of the costs."""
    clear_machines(shop, plan)
    cost = 0.0
    for position in range(shop.size):
        cost += append(shop, plan, plan.order[position], position)
    return cost


@entry
def value(shop: Shop, plan: Plan) -> float:
    """The objective of a timed plan, with a penalty for each deadline that it misses."""
    total, last = 0.0, 0
    for node in range(shop.size):
        if not shop.makespan or plan.slots[node].end > shop.operations[node].deadline:
            total += plan.slots[node].cost
    if shop.makespan:
        for job in shop.jobs:
            last = max(last, plan.slots[job.last].end + job.tail)
    return total + last


@kernel
def copy_plan(source: Plan, target: Plan) -> None:
    for node in range(len(source.slots)):
        target.slots[node] = source.slots[node]
    for position in range(len(source.order)):
        target.order[position] = source.order[position]
