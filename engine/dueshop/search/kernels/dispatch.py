"""Build a plan from one key a job: take next the operation whose key, length and wait score least."""

from typing import NamedTuple

import numpy as np

from dueshop.search.compiled import entry, inlined
from dueshop.search.kernels.arrays import NEVER, Array, Plan, Shop
from dueshop.search.kernels.openings import earliest_run
from dueshop.search.kernels.timing import (
    append,
    clear_machines,
    job_ready,
    last_on,
    machine_ready,
    setup_time,
)

# The weights in an operation's score, as indexes into a rule.
WORK_LEFT, DURATION, START, SETUP = range(4)
HEAVIEST = 1e6  # that any of them may become
# Jobs enter in the order of their keys, this many at a time, so the cost stays linear in a huge shop.
_OPEN_JOBS = 400

_WAITING = np.dtype([("score", np.float64), ("node", np.uint32), ("next", np.int32)])


class Queues(NamedTuple):
    """Each open job waits, with its next operation, at the machine where that scores best."""

    jobs: Array
    first: Array  # by machine: a linked list of jobs
    best: Array  # by machine: the job that scores least
    score: Array  # by machine: its score
    busy: Array  # the machines at which jobs wait
    promised: Array  # by machine: its next fixed operation
    promised_after: Array  # by node: the fixed operation that follows it on its machine
    first_promised: Array
    pressing: Array  # the jobs that have a deadline, soonest first. They enter apart from the rest


def new_queues(shop: Shop, plan: Plan) -> Queues:
    machines = shop.none - shop.size
    first_promised = np.full(machines, shop.none, np.uint32)
    promised_after = np.full(shop.size, shop.none, np.uint32)
    fixed = np.flatnonzero(shop.operations["fixed"])
    for node in fixed[np.argsort(-shop.operations["release"][fixed])]:
        machine = shop.modes["machine"][plan.slots["mode"][node]]
        promised_after[node], first_promised[machine] = first_promised[machine], node
    deadlines = np.minimum.reduceat(shop.operations["deadline"], shop.jobs["first"].astype(np.int64))
    pressing = np.argsort(deadlines, kind="stable")[: np.count_nonzero(deadlines < NEVER)]
    first, best = np.zeros((2, machines), np.int32)
    busy = np.zeros(machines, np.uint32)
    jobs = np.zeros(len(shop.jobs), _WAITING)
    return Queues(
        jobs,
        first,
        best,
        np.zeros(machines),
        busy,
        first_promised.copy(),
        promised_after,
        first_promised,
        pressing,
    )


@entry
def dispatch(shop: Shop, plan: Plan, queues: Queues, keys: Array, ranking: Array, rule: Array) -> int:
    """Fill the plan, with the jobs entering as ranked. Returns the work done."""
    clear_machines(shop, plan)
    for machine in range(len(queues.first)):
        queues.first[machine], queues.score[machine] = -1, np.inf
        queues.promised[machine] = queues.first_promised[machine]
    entered = done = pressed = relieved = busy = work = 0
    pending = -1  # a linked list of the jobs to be scored
    for position in range(shop.size):
        while pressed < min(len(queues.pressing), relieved + _OPEN_JOBS):
            pending, pressed = _enter(shop, queues, queues.pressing[pressed], pending), pressed + 1
        while entered < min(len(ranking), done + _OPEN_JOBS):
            if not shop.operations[shop.jobs[ranking[entered]].first].pressing:
                pending = _enter(shop, queues, ranking[entered], pending)
            entered += 1
        while pending >= 0:
            job, pending = pending, queues.jobs[pending].next
            if queues.jobs[job].node != shop.none:
                machine = _enqueue(shop, plan, queues, job, keys[job], rule)
                if queues.jobs[job].next < 0:
                    queues.busy[busy], busy = machine, busy + 1
                work += 1
        machine = _take_best_machine(queues, busy)
        busy, work = busy - 1, work + busy // 8
        waiting = queues.jobs[queues.best[machine]]
        append(shop, plan, waiting.node, position)
        if waiting.node == queues.promised[machine]:
            queues.promised[machine] = queues.promised_after[waiting.node]
        was_pressing, waiting.node = (
            shop.operations[waiting.node].pressing,
            shop.operations[waiting.node].job_next,
        )
        done += waiting.node == shop.none
        relieved += was_pressing and (waiting.node == shop.none or not shop.operations[waiting.node].pressing)
        pending, queues.first[machine], queues.score[machine] = queues.first[machine], -1, np.inf
    return work


@inlined
def _enter(shop: Shop, queues: Queues, job: int, pending: int) -> int:
    queues.jobs[job].node, queues.jobs[job].next = shop.jobs[job].first, pending
    return job


@inlined
def _take_best_machine(queues: Queues, busy: int) -> int:
    best, least = 0, np.inf
    for index in range(busy):
        if queues.score[queues.busy[index]] < least:
            best, least = index, queues.score[queues.busy[index]]
    machine, queues.busy[best] = queues.busy[best], queues.busy[busy - 1]
    return int(machine)


@inlined
def _enqueue(shop: Shop, plan: Plan, queues: Queues, job: int, key: float, rule: Array) -> int:
    """Returns the machine."""
    waiting = queues.jobs[job]
    operation, slot = shop.operations[waiting.node], plan.slots[waiting.node]
    waiting.score = np.inf
    for mode in range(operation.first_mode, operation.last_mode):
        score = _score(shop, plan, queues, waiting.node, mode, rule)
        # Between machines the sooner end wins, so a slow one is taken only when it is worth the wait.
        score += rule[START] * (shop.modes[mode].duration - shop.modes[operation.first_mode].duration)
        if score < waiting.score:
            waiting.score, slot.mode = score, mode
    slot.hold = shop.modes[slot.mode].hold
    if operation.fixed:
        waiting.score += operation.release
    else:
        urgency = -rule[START] * shop.step if operation.pressing else key
        waiting.score += urgency - rule[WORK_LEFT] * operation.work_left
    machine = shop.modes[slot.mode].machine
    waiting.next, queues.first[machine] = queues.first[machine], job
    if waiting.score < queues.score[machine]:
        queues.score[machine], queues.best[machine] = waiting.score, job
    return int(machine)


@inlined
def _score(shop: Shop, plan: Plan, queues: Queues, node: int, row: int, rule: Array) -> float:
    mode = shop.modes[row]
    before = last_on(shop, plan, mode)
    ready = max(job_ready(plan, shop.operations[node]), mode.hold)
    start, end = earliest_run(shop, mode, max(ready, machine_ready(shop, before, mode)))
    score = rule[START] * start + rule[DURATION] * mode.duration
    score += rule[SETUP] * setup_time(shop, shop.modes[before.mode], mode)
    promised = queues.promised[mode.machine]
    if promised != shop.none and promised != node:
        fixed = shop.operations[promised]
        if end + setup_time(shop, mode, shop.modes[fixed.first_mode]) > fixed.release:
            score += float(NEVER)  # scored again once the fixed operation is placed
    return float(score)
