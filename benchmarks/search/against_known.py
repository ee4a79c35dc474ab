"""Our cost against best-known costs and exact optima."""

import csv
from fractions import Fraction
from statistics import mean

from benchmarks.exact import OPTIMA, least_flow_time, paper_case
from benchmarks.search.trial import Scope, ours, row
from benchmarks.shops import chen
from dueshop_schemas import parse_json, read_problem

SAMPLE = 6  # instances of each public set
CHEN_PROBLEMS = 10  # for each seed


def public(scope: Scope) -> None:
    """Each folder under `--public` holds problem documents and a best_known.csv."""
    if scope.public is None:
        print("left out: give the folder of the public sets with --public")
        return
    for table in sorted(scope.public.glob("**/best_known.csv")):
        with table.open(newline="") as file:
            known = {line["instance"]: Fraction(line["best_known"]) for line in csv.DictReader(file)}
        names = list(known) if scope.everything else list(known)[:: -(-len(known) // SAMPLE)]
        row(table.parent.name, "best known", "ours", "proven", "seconds")
        costs = {}
        for name in names:
            problem = read_problem(parse_json((table.parent / f"{name}.json").read_bytes())).problem
            schedule, seconds = ours(problem, scope.seeds[0])
            costs[name] = schedule.cost
            row(
                name,
                f"{float(known[name]):g}",
                f"{float(schedule.cost):g}",
                schedule.optimal,
                f"{seconds:.2f}",
            )
        gap = float(sum(costs.values()) / sum(known[name] for name in names)) - 1
        better, worse = (sum(side * costs[name] < side * known[name] for name in names) for side in (1, -1))
        print(f"{table.parent.name}: gap {gap:+.2%} on {len(names)}; {better} better, {worse} worse")


def optima(scope: Scope) -> None:
    trials = [
        (cost, *ours(paper_case(*case), seed, 5)) for case, cost in OPTIMA.items() for seed in scope.seeds
    ]
    proven = sum(schedule.optimal and schedule.cost == cost for cost, schedule, _ in trials)
    slowest = max(seconds for *_, seconds in trials)
    print(f"{proven} of {len(trials)} found and proven; the slowest took {slowest:.2f} s")


def flow_time(scope: Scope) -> None:
    """Chen's problem: 13 jobs, 1 s."""
    problems = [
        chen(13, CHEN_PROBLEMS * seed + index) for seed in scope.seeds for index in range(CHEN_PROBLEMS)
    ]
    errors = [float(ours(problem, 0, 1)[0].cost / least_flow_time(problem)) - 1 for problem in problems]
    print(f"mean error {mean(errors):.3%}, worst {max(errors):.3%}, on {len(errors)} problems")
