"""Seeded shops for the benchmarks."""

from random import Random

from benchmarks.plant import plant
from dueshop import Calendar, Due, Job, Machine, Objective, Operation, Problem, Stop

__all__ = ["chen", "generated_shop", "plant"]


def generated_shop(jobs: int, machines: int, slack: float, seed: int) -> Problem:
    """Every job visits every machine in random order, and all machines stop for 30 after each 480.

    A job is due at 1.3 times its work, plus a random share of `slack` times the mean machine load.
    """
    rng = Random(seed)
    names = [f"M{index + 1}" for index in range(machines)]
    routes = [[(name, rng.randint(5, 99)) for name in rng.sample(names, machines)] for _ in range(jobs)]
    works = [sum(duration for _, duration in route) for route in routes]
    mean_load = sum(works) / machines
    orders = [
        Job(
            f"J{index + 1}",
            tuple(Operation.on(*step) for step in route),
            Due(
                round(1.3 * work + rng.random() * slack * mean_load),
                earliness_cost=rng.randint(1, 3),
                tardiness_cost=rng.randint(2, 8),
            ),
        )
        for index, (route, work) in enumerate(zip(routes, works, strict=True))
    ]
    calendar = Calendar([Stop(start=480, duration=30, every=510)])
    shop = [Machine(name, calendar) for name in names]
    return Problem(orders, shop, name=f"{jobs}x{machines}, slack {slack}, seed {seed}")


def chen(jobs: int, seed: int) -> Problem:
    """Chen's setting: one machine that runs for T and then stops for t, and the least total flow time."""
    rng = Random(seed)
    runs, stops = rng.choice([10, 14, 18]), rng.choice([2, 4])
    machine = Machine("M", Calendar([Stop(start=runs, duration=stops, every=runs + stops)]))
    orders = [Job(f"J{index + 1}", (Operation.on("M", rng.randint(1, 10)),)) for index in range(jobs)]
    return Problem(orders, [machine], Objective.FLOW_TIME, name=f"{jobs} jobs, T={runs}, t={stops}")
