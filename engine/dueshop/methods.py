"""The table of methods, in the order that settles a tie, and the ways to run them."""

import logging
import time
from collections.abc import Callable, Iterable
from dataclasses import replace

from dueshop.checker import violations
from dueshop.dispatch import backward_forward_lptr, backward_forward_lptr1, forward_lptr, forward_lptr1
from dueshop.errors import NoSchedule
from dueshop.model import Problem
from dueshop.schedule import Candidate, Schedule
from dueshop.validation import validate
from dueshop.watch import Watch

Method = Callable[[Problem, Watch], Schedule]

SEARCH = "search"

log = logging.getLogger(__name__)


def _instant(method: Callable[[Problem], Schedule]) -> Method:
    return lambda problem, _: method(problem)


def _search(problem: Problem, watch: Watch) -> Schedule:
    # Imported here so that a process that never searches loads neither numba nor OR-Tools.
    from dueshop.search import search

    return search(problem, watch)


def warm_up() -> None:
    """Compile the search's kernels, or load them from the cache. Leaves no thread behind."""
    from dueshop.search import load_kernels

    load_kernels()


METHODS: dict[str, Method] = {
    "forward_lptr": _instant(forward_lptr),
    "forward_lptr1": _instant(forward_lptr1),
    "backward_forward_lptr": _instant(backward_forward_lptr),
    "backward_forward_lptr1": _instant(backward_forward_lptr1),
    SEARCH: _search,
}


def methods_for(problem: Problem) -> list[str]:
    return [name for name in METHODS if name != SEARCH or problem.options.time_limit > 0]


def run_method(name: str, problem: Problem, watch: Watch | None = None) -> Candidate:
    """Run one method on a validated problem and check its schedule. Finding none is an answer too."""
    began = time.perf_counter()
    try:
        schedule = _checked(METHODS[name](problem, watch or Watch()))
    except NoSchedule as error:
        return Candidate(name, time.perf_counter() - began, error=str(error))
    except Exception as error:
        # A fault in one method must not cost the caller the schedules of the others.
        log.exception("%s crashed", name)
        return Candidate(name, time.perf_counter() - began, error=f"crashed: {type(error).__name__}")
    return Candidate(name, time.perf_counter() - began, schedule)


def _checked(schedule: Schedule) -> Schedule:
    if broken := violations(schedule):
        log.error("%s made a schedule that breaks the rule %r", schedule.method, broken[0].rule)
        raise NoSchedule(f"rejected: {broken[0].detail}")
    return schedule


def cheapest(candidates: Iterable[Candidate]) -> Schedule:
    """The best candidate's schedule, with the others beside it and the best bound that any of them found."""
    order = list(METHODS)
    ranked = tuple(sorted(candidates, key=lambda candidate: order.index(candidate.method)))
    schedules = [candidate.schedule for candidate in ranked if candidate.schedule]
    if not schedules:
        reasons = dict.fromkeys(candidate.error for candidate in ranked if candidate.error)
        raise NoSchedule("No method found a schedule: " + "; ".join(reasons))
    best = min(schedules, key=lambda schedule: schedule.cost)
    bound = max((each.lower_bound for each in schedules if each.lower_bound is not None), default=None)
    return replace(best, lower_bound=bound, optimal=bound == best.cost, candidates=ranked)


def solve(problem: Problem, watch: Watch | None = None) -> Schedule:
    """The cheapest schedule that any method finds. Raises `InvalidProblem` or `NoSchedule`."""
    validate(problem)
    return cheapest(run_method(name, problem, watch) for name in methods_for(problem))
