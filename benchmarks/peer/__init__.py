"""The peer: CP-SAT as an expert would set it up, warm-started from a dispatch that looks at due dates.

Its clock starts once its model is built and hinted. Ours includes all of our preparation.
"""

from collections.abc import Callable
from typing import Protocol

from ortools.sat.python import cp_model

from benchmarks.peer.job_shop import JobShop
from benchmarks.peer.whole_model import WholeModel
from dueshop import Problem, Schedule
from dueshop.checker import violations

Values = cp_model.CpSolver | cp_model.CpSolverSolutionCallback


class Model(Protocol):
    cp: cp_model.CpModel
    warm_start: Schedule

    def schedule(self, values: Values) -> Schedule: ...


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, found: Callable[[float, float], None]) -> None:
        super().__init__()
        self._found = found

    def on_solution_callback(self) -> None:
        self._found(self.wall_time, self.objective_value)


def strongest_peer(problem: Problem, seconds: float, seed: int, threads: int) -> Schedule:
    """Neither setting wins on every shop, so each gets the whole time and the better one counts."""
    return min(
        (peer(problem, seconds, seed, threads, only) for only in (False, True)), key=lambda each: each.cost
    )


def peer(
    problem: Problem,
    seconds: float,
    seed: int,
    threads: int,
    neighbourhoods_only: bool,
    found: Callable[[float, float], None] | None = None,
) -> Schedule:
    """`found` gets the time and the objective of each solution."""
    model: Model = WholeModel(problem) if problem.clock.start else JobShop(problem)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    solver.parameters.random_seed = seed
    solver.parameters.use_lns_only = neighbourhoods_only
    status = solver.solve(model.cp, _Listener(found) if found else None)
    if status == cp_model.UNKNOWN:
        return model.warm_start
    if status not in (cp_model.FEASIBLE, cp_model.OPTIMAL):
        raise RuntimeError(f"the peer's model is {solver.status_name(status)}")
    schedule = model.schedule(solver)
    if broken := violations(schedule):
        raise RuntimeError(f"the peer broke a rule: {broken[0].detail}")
    return min(schedule, model.warm_start, key=lambda each: each.cost)
