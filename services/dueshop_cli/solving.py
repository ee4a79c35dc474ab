"""Runs every method in this process, with the search under the user's eye."""

from dueshop.methods import SEARCH, cheapest, methods_for, run_method, warm_up
from dueshop.model import Problem
from dueshop.schedule import Candidate, Schedule
from dueshop.watch import Watch
from dueshop_cli.progress import Progress, ctrl_c
from dueshop_cli.terminal import tell

_STOPPED = "Stopped. This is the best so far."


def best_schedule(problem: Problem) -> Schedule:
    """The instant methods go first, so that Ctrl-C always has a schedule to print."""
    methods = methods_for(problem)
    candidates = [run_method(name, problem) for name in methods if name != SEARCH]
    if SEARCH in methods and _kernels_are_ready():
        costs = (float(each.cost) for each in candidates if each.cost is not None)
        candidates.append(_search(problem, min(costs, default=None)))
    return cheapest(candidates)


def _kernels_are_ready() -> bool:
    try:
        with Progress("Loading the search (compiling, once after installing)").shown():
            warm_up()
    except KeyboardInterrupt:
        tell(_STOPPED)
        return False
    return True


def _search(problem: Problem, cost: float | None) -> Candidate:
    seconds = problem.options.time_limit if problem.options.work_limit is None else None
    progress = Progress("Searching", seconds, cost)

    def improved(schedule: Schedule) -> None:
        progress.cost = float(schedule.cost)

    span = f" for up to {seconds:g} s" if seconds else ""
    with ctrl_c() as pressed, progress.shown(f"Searching{span}. Ctrl-C keeps the best so far."):
        candidate = run_method(SEARCH, problem, Watch(improved, pressed))
    if pressed():
        tell(_STOPPED)
    return candidate
