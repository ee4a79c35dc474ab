"""The grid that the model counts on, and how early and late each operation can be in a better plan."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from dueshop.search.encoding import Encoding
from dueshop.search.kernels.arrays import NEVER


class Frame(NamedTuple):
    """In ticks. The lists are by node."""

    grid: int
    earliest_start: list[int]
    latest_end: list[int]


def frame_of(encoding: Encoding, budget: Fraction | None) -> Frame:
    """A frame that holds an optimal plan, if that plan's value is below `budget`."""
    return Frame(_grid(encoding), *_ranges(encoding, budget))


def _grid(encoding: Encoding) -> int:
    """The largest step of time on which some optimal plan lies.

    With machines, orders and openings chosen, the times solve a network problem, whose corners are sums
    and differences of the problem's numbers. The exception is work that pauses in order not to be
    early: it may best end a single tick after the downtime.
    """
    shop = encoding.shop
    pauses = (shop.modes["resumable"] & (shop.modes["calendar"] > 0)).any()
    if pauses and shop.dues["early"].any():
        return 1
    inner = shop.openings[shop.openings["closes"] < encoding.horizon]
    columns = [
        *(shop.operations[name] for name in ("release", "wait_before")),
        *(shop.modes[name] for name in ("duration", "changeover")),
        *(shop.dues[name] for name in ("opens", "closes")),
        shop.openings["opens"][shop.openings["opens"] < encoding.horizon],
        inner["closes"],
        shop.jobs["tail"],
        shop.setups["duration"],
        encoding.blank_plan().slots["end"],
    ]
    return math.gcd(*(number for column in columns for number in column.tolist())) or 1


def _ranges(encoding: Encoding, budget: Fraction | None) -> tuple[list[int], list[int]]:
    shop = encoding.shop
    operations = shop.operations
    modes = [shop.modes["duration"][each["first_mode"] : each["last_mode"]].tolist() for each in operations]
    waits, releases = operations["wait_before"].tolist(), operations["release"].tolist()
    # Past the horizon nothing is closed or early, so an optimal plan leaves no needless gap there.
    setup = max([*shop.modes["changeover"].tolist(), *shop.setups["duration"].tolist()])
    free = int(encoding.blank_plan().slots["end"].max())
    end_of_all = max(encoding.horizon, free) + sum(map(max, modes)) + sum(waits) + setup * shop.size
    earliest, latest = releases[:], np.minimum(operations["deadline"], min(end_of_all, NEVER)).tolist()
    for first, last, tail, *_ in shop.jobs.tolist():
        for node in range(first + 1, last + 1):
            earliest[node] = max(earliest[node], earliest[node - 1] + min(modes[node - 1]) + waits[node])
        if budget is not None and shop.makespan:
            latest[last] = min(latest[last], math.floor(budget) - tail)
        for node in range(last, first - 1, -1):
            for term in encoding.terms.get(node, ()):
                if budget is not None and term.late:
                    latest[node] = min(latest[node], term.closes + math.floor(budget / term.late))
            if node > first:
                latest[node - 1] = min(latest[node - 1], latest[node] - min(modes[node]) - waits[node])
    return earliest, latest
