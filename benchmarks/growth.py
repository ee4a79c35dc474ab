"""How the four methods' time grows with the shop, and what the whole model adds. The checker is included.

    python -m benchmarks.growth

Each figure is the mean CPU time of a few runs, each on a freshly built problem whose calendars are cold.
"""

import gc
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random
from statistics import fmean

from benchmarks.shops import generated_shop, plant
from dueshop import Calendar, Job, Machine, Operation, Problem
from dueshop.methods import METHODS, SEARCH, run_method

SMALL, LARGE = 10_000, 100_000
ROUNDS = (SMALL, 4), (LARGE, 2), (SMALL, 4)  # small on both sides, so that drift in the machine cancels
GROWTH_TARGET, PLANT_TARGET = 15, 5


def long_routes(operations: int) -> Problem:
    """Ten jobs that keep coming back to the same twenty machines."""
    shop, rng = generated_shop(1, 20, 1.1, seed=1), Random(1)
    steps, due = operations // 10, shop.jobs[0].due

    def job(index: int) -> Job:
        route = [Operation.on(rng.choice(shop.machines).id, rng.randint(5, 99)) for _ in range(steps)]
        return Job(f"J{index}", route, replace(due, at=steps * rng.randint(60, 120)))

    return replace(shop, jobs=[job(index) for index in range(10)])


SHAPES: dict[str, Callable[[int], Problem]] = {
    "20 machines": lambda operations: generated_shop(operations // 20, 20, 1.1, seed=1),
    "4 machines": lambda operations: generated_shop(operations // 4, 4, 0.6, seed=1),
    "1 machine": lambda operations: generated_shop(operations, 1, 1.1, seed=1),
    "10 long routes": long_routes,
    "plant": lambda operations: plant(operations * 2 // 13, seed=1),
}


def operations_in(problem: Problem) -> int:
    return sum(len(job.operations) for job in problem.jobs)


def seconds(build: Callable[[], Problem], repeats: int) -> float:
    return fmean(_four_methods(build) for _ in range(repeats))


def _four_methods(build: Callable[[], Problem]) -> float:
    problem = build()
    # New calendars forget what building the problem expanded of them.
    machines = [replace(each, calendar=replace(each.calendar)) for each in problem.machines]
    problem = replace(problem, machines=machines)
    gc.collect()
    began = time.process_time()
    candidates = [run_method(name, problem) for name in METHODS if name != SEARCH]
    took = time.process_time() - began
    if errors := [candidate.error for candidate in candidates if candidate.error]:
        raise SystemExit(errors[0])
    return took


def print_growth() -> None:
    print(f"{'shape':<16}{SMALL:>10,}{LARGE:>10,}   ratio (target: at most {GROWTH_TARGET})")
    for name, shape in SHAPES.items():
        before, large, after = (seconds(partial(shape, size), repeats) for size, repeats in ROUNDS)
        small = (before + after) / 2
        print(f"{name:<16}{small:>9.2f}s{large:>9.2f}s{large / small:>8.1f}", flush=True)


def print_plant() -> None:
    operations = operations_in(plant(400, seed=1))
    whole = seconds(lambda: plant(400, seed=1), 5)

    def plain() -> Problem:
        return generated_shop(round(operations / 11), 11, 1.1, seed=1)

    def always_open() -> Problem:
        problem = plain()
        return replace(problem, machines=[Machine(each.id, Calendar()) for each in problem.machines])

    print(
        f"plant of 400 jobs, {operations:,} operations: {whole:.3f}s (target: at most {PLANT_TARGET} times)"
    )
    for name, build in (("with periodic stops", plain), ("with no stops", always_open)):
        print(f"  {whole / seconds(build, 5):.1f} times a plain shop {name}", flush=True)


if __name__ == "__main__":
    print_plant()
    print_growth()
