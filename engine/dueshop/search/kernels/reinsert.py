"""Anneal by whole jobs: take out a few that complete at about the same time, and put them back."""

from dueshop.search.compiled import entry, inlined
from dueshop.search.kernels.arrays import Array, Plan, Shop
from dueshop.search.kernels.chance import below, tolerance, uniform
from dueshop.search.kernels.sweep import Manner, Sweep, limit_of, thread_job
from dueshop.search.kernels.timing import copy_plan, rebuild, value

_DRAWS = 3  # of other jobs, to find one nearer the chosen time
_MOST_PUSH, _MOST_HASTE = 2, 10  # in typical durations


@entry
def anneal_jobs(
    shop: Shop,
    plan: Plan,
    trial: Plan,
    best: Plan,
    sweep: Sweep,
    temperature: float,
    budget: int,
    dice: Array,
) -> int:
    """Returns the work done."""
    current, least, work = rebuild(shop, plan), value(shop, best), 0
    while work < budget:
        copy_plan(plan, trial)
        for node in range(shop.size):
            sweep.rooms[node].limit = limit_of(shop, shop.operations[node], plan.slots[node].end)
        count, cost = shop.size, 0.0
        for index in range(_take_out(shop, plan, sweep, dice)):
            job = sweep.taken[index]
            count, cost = thread_job(shop, trial, sweep, count, job, _manner(shop, plan, job, dice))
            sweep.out[job] = False
            work += 2 * shop.size + 20
        if cost <= current + tolerance(dice, temperature):
            current = cost
            copy_plan(trial, plan)
            found = value(shop, plan)
            if found < least:
                least = found
                copy_plan(plan, best)
    return work


@inlined
def _take_out(shop: Shop, plan: Plan, sweep: Sweep, dice: Array) -> int:
    jobs, taken = shop.jobs, 0
    centre = plan.slots[jobs[below(dice, len(jobs))].last].end
    for _ in range(1 + below(dice, len(sweep.taken))):
        job = below(dice, len(jobs))
        for _ in range(_DRAWS):
            other = below(dice, len(jobs))
            if abs(plan.slots[jobs[other].last].end - centre) < abs(plan.slots[jobs[job].last].end - centre):
                job = other
        if not sweep.out[job]:
            sweep.out[job], sweep.taken[taken] = True, job
            taken += 1
    return taken


@inlined
def _manner(shop: Shop, plan: Plan, job: int, dice: Array) -> Manner:
    push = int(_MOST_PUSH * shop.step * uniform(dice) ** 2) if uniform(dice) < 0.5 else 0
    aim = shop.jobs[job].due if uniform(dice) < 0.6 else 0
    if aim and uniform(dice) < 0.5:
        aim = max(aim, plan.slots[shop.jobs[job].last].end)
    haste = int(_MOST_HASTE * shop.step * uniform(dice) ** 2) if uniform(dice) < 0.6 else 0
    return Manner(push, haste, float(aim), 1 + 4 * uniform(dice))
