"""A plot of cost against time, ours beside the peer's."""

import time

from matplotlib.figure import Figure

from benchmarks.peer import peer
from benchmarks.search.trial import SECONDS, THREADS, Scope, ours
from benchmarks.shops import generated_shop
from dueshop import Problem, Watch

SHOPS = (20, 10, 1.1), (50, 15, 0.6), (100, 20, 1.1)
Points = list[tuple[float, float]]


def curve(scope: Scope) -> None:
    figure = Figure(figsize=(10, 3.3), layout="constrained")
    seed = scope.seeds[0]
    for axes, (jobs, machines, slack) in zip(figure.subplots(1, len(SHOPS)), SHOPS, strict=True):
        theirs, own = _race(generated_shop(jobs, machines, slack, seed), seed)
        for points, label, colour in (theirs, "CP-SAT, warm-started", "#d55e00"), (own, "Dueshop", "#0072b2"):
            axes.step(*zip(*points, strict=True), where="post", label=label, color=colour, linewidth=2)
        axes.set(title=f"{jobs}×{machines}, slack {slack}", xlabel="seconds")
        axes.set(xlim=(0, SECONDS), ylim=(0, 1.15 * theirs[0][1]))
        axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set_ylabel("cost of the best plan so far")
    figure.axes[0].legend(frameon=False)
    scope.results.mkdir(parents=True, exist_ok=True)
    figure.savefig(path := scope.results / "cost-against-time.png", dpi=130)
    print(f"wrote {path}")


def _race(problem: Problem, seed: int) -> tuple[Points, Points]:
    theirs: Points = []
    own: Points = []
    last = peer(problem, SECONDS, seed, THREADS, True, lambda *point: theirs.append(point))
    theirs.append((SECONDS, float(last.cost)))
    began = time.perf_counter()
    watch = Watch(lambda schedule: own.append((time.perf_counter() - began, float(schedule.cost))))
    last, seconds = ours(problem, seed, watch=watch)
    print(f"{problem.name}: peer {theirs[-1][1]:,.0f}, ours {float(last.cost):,.0f}")
    return theirs, [*own, (seconds, float(last.cost))]
