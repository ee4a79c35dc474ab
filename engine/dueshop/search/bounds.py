"""Lower bounds that take one pass over the problem."""

from fractions import Fraction

import numpy as np

from dueshop.alone import earliest_ends
from dueshop.model import Objective
from dueshop.search.encoding import Encoding
from dueshop.search.kernels.arrays import Shop
from dueshop.search.terms import cheapest_end, terms_of


def simple_bound(encoding: Encoding) -> Fraction:
    """What the jobs would cost with the shop to themselves; for a makespan, the machines' loads too."""
    problem = encoding.problem
    soonest = [(job, earliest_ends(problem, job)) for job in problem.jobs]
    if problem.objective == Objective.MAKESPAN:
        last = max(ends[-1] + job.operations[-1].wait_after for job, ends in soonest)
        if encoding.shop.size:
            last = max(last, problem.now + _busiest(encoding.shop))
        return problem.clock.units(last)
    total = encoding.settled
    for job, ends in soonest:
        for step, operation in enumerate(job.operations):
            if operation.fixed_start is None and (terms := terms_of(problem, job, step)):
                end = cheapest_end(terms, ends[step] - problem.now)
                total += sum(term.at(end) for term in terms)
    return Fraction(total, problem.clock.ticks_per_unit)


def _busiest(shop: Shop) -> int:
    """A machine does the work that only it can do: after the first of it arrives, before the last ends."""
    operations = shop.operations
    bound = operations[operations["last_mode"] - operations["first_mode"] == 1]
    modes, first = shop.modes[bound["first_mode"]], operations[shop.jobs["first"][bound["job"]]]
    loads, heads, tails = np.zeros((3, shop.none - shop.size), np.int64)
    heads[modes["machine"]] = first["release"] + first["work_left"] - bound["work_left"]
    tails[modes["machine"]] = bound["work_left"] - modes["duration"]
    np.add.at(loads, modes["machine"], modes["duration"])
    np.minimum.at(heads, modes["machine"], first["release"] + first["work_left"] - bound["work_left"])
    np.minimum.at(tails, modes["machine"], bound["work_left"] - modes["duration"])
    return int((heads + loads + tails).max())
