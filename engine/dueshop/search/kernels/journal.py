"""A record of what a move changed, so that taking it back costs no more than making it."""

from typing import NamedTuple

import numpy as np

from dueshop.search.compiled import inlined
from dueshop.search.kernels.arrays import SLOT, Array, Plan, Shop

# Indexes into `Journal.marks`: how many slots are saved, and the stretch of the order that is.
SAVED, ORDER_FROM, ORDER_TO = range(3)


class Journal(NamedTuple):
    marks: Array
    nodes: Array
    slots: Array
    order: Array  # by position
    stale: Array  # a bit for each position whose operation must be timed again
    flagged: Array  # by node; all false between moves


def new_journal(shop: Shop) -> Journal:
    room = shop.size + 8  # a move saves five slots, and its ripple each operation at most once
    return Journal(
        marks=np.zeros(3, np.int64),
        nodes=np.zeros(room, np.uint32),
        slots=np.zeros(room, SLOT),
        order=np.zeros(shop.size, np.uint32),
        stale=np.zeros(shop.size // 64 + 2, np.uint64),
        flagged=np.zeros(shop.none + 1, np.bool_),
    )


@inlined
def begin(journal: Journal) -> None:
    journal.marks[SAVED] = journal.marks[ORDER_FROM] = journal.marks[ORDER_TO] = 0


@inlined
def save(journal: Journal, plan: Plan, node: int) -> None:
    count = np.uint64(journal.marks[SAVED])
    journal.nodes[count], journal.slots[count] = node, plan.slots[node]
    journal.marks[SAVED] += 1


@inlined
def save_order(journal: Journal, plan: Plan, low: int, high: int) -> None:
    """At most once a move."""
    journal.marks[ORDER_FROM], journal.marks[ORDER_TO] = low, high
    for position in range(low, high):
        journal.order[position] = plan.order[position]


@inlined
def touched_positions(shop: Shop, plan: Plan, journal: Journal) -> tuple[int, int]:
    """The first and the last in the order of the operations saved."""
    low, high = shop.size, 0
    for index in range(journal.marks[SAVED]):
        if journal.nodes[index] < shop.size:
            position = plan.slots[journal.nodes[index]].position
            low, high = min(low, position), max(high, position)
    return low, high


@inlined
def undo(journal: Journal, plan: Plan) -> None:
    for index in range(journal.marks[SAVED] - 1, -1, -1):
        plan.slots[journal.nodes[index]] = journal.slots[index]
    for position in range(journal.marks[ORDER_FROM], journal.marks[ORDER_TO]):
        plan.order[position] = journal.order[position]
        plan.slots[journal.order[position]].position = position
