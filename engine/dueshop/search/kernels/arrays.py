"""The arrays that the kernels work on.

Nodes are numbered: the operations, then one head for each machine, then one that stands for "none".
Every link therefore leads to a real row, and the loops need no special cases. Links are unsigned,
which spares numba's test for negative indexes.
"""

from typing import Any, NamedTuple

import numpy as np

Array = Any  # numpy's types cannot describe the fields of a record array
Record = Any

NEVER = 2**61
NO_FAMILY = -1

# Makes a link signed. A variable that is sometimes signed and sometimes not becomes a float in numba.
wide: Any = np.int64

_link, _tick, _cost = np.uint32, np.int64, np.float64


def record(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


OPERATION = record(
    job=_link,
    job_prev=_link,
    job_next=_link,
    first_mode=_link,  # here and below, first_x:last_x is a half-open range of rows
    last_mode=_link,
    first_due=_link,
    last_due=_link,
    fixed=np.bool_,
    pressing=np.bool_,  # it has a deadline, or a later step has
    release=_tick,
    deadline=_tick,  # an end past this breaks a rule: it is fixed, or later gaps are too short for it
    wait_before=_tick,  # the `wait_after` of the step before
    wanted=_tick,  # the end that costs least, were the shop empty
    work_left=_tick,  # from its start to its job's completion, at the quickest
)
JOB = record(first=_link, last=_link, tail=_tick, due=_tick, weight=_cost)
# One way to do an operation. Each machine's head has one too, for the family it is set up for.
MODE = record(
    machine=_link,
    family=np.int32,
    first_setup=_link,
    last_setup=_link,
    calendar=_link,  # 0 is always open
    resumable=np.bool_,
    duration=_tick,
    changeover=_tick,
    hold=_tick,  # the start that costs least, were the shop empty
)
SETUP = record(family=_tick, duration=_tick)  # sorted by family within a mode's range
DUE = record(opens=_tick, closes=_tick, early=_cost, late=_cost)  # on an operation's end
OPENING = record(opens=_tick, closes=_tick)
SLOT = record(
    mode=_link,
    machine_prev=_link,  # each machine is a ring through its head
    machine_next=_link,
    position=_link,  # in the plan's order
    start=_tick,
    end=_tick,
    hold=_tick,  # it is kept from starting sooner than this, which is how a plan avoids earliness
    cost=_cost,
)


class Shop(NamedTuple):
    operations: Array
    jobs: Array
    modes: Array
    setups: Array
    dues: Array
    openings: Array  # of every calendar in turn; each one's last never closes
    buckets: Array  # [calendar, time >> bucket_bits]: the first opening that closes after the bucket begins
    bucket_bits: int
    size: int  # the number of operations, and so the first machine's head
    none: int
    makespan: bool  # the objective is the last completion, and the dues only steer towards it
    step: int  # a typical duration


class Plan(NamedTuple):
    """An order of all operations, with a mode and a hold for each. Links, times and costs follow."""

    slots: Array
    order: Array  # every operation comes after its predecessors in its job and on its machine

    def copy(self) -> "Plan":
        return Plan(self.slots.copy(), self.order.copy())
