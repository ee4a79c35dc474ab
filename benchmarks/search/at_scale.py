"""A shop of 100,000 operations, and how well the search keeps to its limit."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.search.trial import Scope, best_of_four, ours, ratio, row
from benchmarks.shops import generated_shop, plant
from dueshop import Watch
from dueshop.methods import warm_up


def large(scope: Scope) -> None:
    row("seed", "four methods", "ours", "over the four", "seconds", "peak MB")
    for seed in scope.seeds:
        # A process of its own, so that the peak is this search's.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            process.submit(_one_large, seed).result()


def _one_large(seed: int) -> None:
    warm_up()
    problem = generated_shop(5000, 20, 1.1, seed)
    schedule, seconds = ours(problem, seed)
    four = best_of_four(problem)
    # Not getrusage, whose peak is inherited from the parent.
    peak = int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) // 1024
    costs = (f"{float(each.cost):,.0f}" for each in (four, schedule))
    row(seed, *costs, f"{ratio(schedule, four):.4f}", f"{seconds:.2f}", peak)


def punctuality(scope: Scope) -> None:
    seed = scope.seeds[0]
    row("operations", "time taken over a limit of 1 s", "of 3 s", "seconds from a stop to the answer")
    for problem in (
        plant(40, seed),
        plant(400, seed),
        *(generated_shop(n, 20, 1.1, seed) for n in (500, 5000)),
    ):
        shares = [f"{ours(problem, seed, limit)[1] / limit:.2f}" for limit in (1, 3)]
        stop = time.perf_counter() + 3
        ours(problem, seed, 60, Watch(should_stop=lambda stop=stop: time.perf_counter() > stop))
        row(sum(len(job.operations) for job in problem.jobs), *shares, f"{time.perf_counter() - stop:.2f}")
