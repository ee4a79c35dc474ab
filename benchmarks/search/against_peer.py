"""Our cost over the peer's, with the same time and cores, one after the other."""

from collections.abc import Callable
from functools import partial
from math import prod

from benchmarks.peer import strongest_peer
from benchmarks.search.trial import SECONDS, THREADS, Scope, best_of_four, ours, ratio, row
from benchmarks.shops import generated_shop, plant
from dueshop import Problem

SIZES = (20, 10), (30, 15), (50, 15), (100, 20)
SLACKS = 0.6, 1.1


def shops(scope: Scope) -> None:
    makers = {
        f"{jobs}×{machines}, slack {slack}": partial(generated_shop, jobs, machines, slack)
        for jobs, machines in SIZES
        for slack in SLACKS
    }
    _compare(makers, scope)


def plants(scope: Scope) -> None:
    _compare({f"plant, {jobs} jobs": partial(plant, jobs) for jobs in (40, 400)}, scope)


def _compare(makers: dict[str, Callable[[int], Problem]], scope: Scope) -> None:
    row("problem", "seed", "four methods", "peer", "ours", "over the peer", "over the four", "seconds")
    ratios = []
    for name, make in makers.items():
        for seed in scope.seeds:
            problem = make(seed)
            four, theirs = best_of_four(problem), strongest_peer(problem, SECONDS, seed, THREADS)
            schedule, seconds = ours(problem, seed)
            ratios.append(ratio(schedule, theirs))
            costs = (f"{float(each.cost):,.0f}" for each in (four, theirs, schedule))
            row(name, seed, *costs, f"{ratios[-1]:.3f}", f"{ratio(schedule, four):.4f}", f"{seconds:.2f}")
    print(f"over the peer: geometric mean {prod(ratios) ** (1 / len(ratios)):.3f}, worst {max(ratios):.3f}")
