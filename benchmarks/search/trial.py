"""One timed search, and what every part of the benchmark is told."""

import time
from dataclasses import dataclass, replace
from pathlib import Path

from dueshop import Options, Problem, Schedule, Watch, solve
from dueshop.methods import run_method

SECONDS = 10
THREADS = 2


@dataclass(frozen=True)
class Scope:
    seeds: range
    everything: bool  # or a sample of each public set
    public: Path | None
    results: Path


def ours(
    problem: Problem, seed: int, seconds: float = SECONDS, watch: Watch | None = None
) -> tuple[Schedule, float]:
    """The search's checked schedule, and the seconds that it took."""
    began = time.perf_counter()
    candidate = run_method("search", replace(problem, options=Options(seconds, seed, THREADS)), watch)
    if candidate.schedule is None:
        raise RuntimeError(f"{problem.name}: {candidate.error}")
    return candidate.schedule, time.perf_counter() - began


def best_of_four(problem: Problem) -> Schedule:
    return solve(replace(problem, options=Options(time_limit=0)))


def ratio(one: Schedule, other: Schedule) -> float:
    """Of their costs. Two schedules that cost nothing are equal."""
    return 1.0 if one.cost == other.cost else float(one.cost / other.cost) if other.cost else float("inf")


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
