"""CP-SAT on an exact model of the problem: it proves the best plan optimal, or beats it."""

import math
from fractions import Fraction
from typing import NamedTuple

from ortools.sat.python import cp_model

from dueshop.search.encoding import Encoding
from dueshop.search.kernels.arrays import Plan
from dueshop.search.proof.model import ExactModel, TooLarge
from dueshop.search.proof.ranges import frame_of


class Verdict(NamedTuple):
    bound: Fraction | None = None
    plan: Plan | None = None
    impossible: bool = False  # the problem has no schedule at all


class Attempt:
    """One use of CP-SAT. Another thread may `interrupt` it."""

    def __init__(self, encoding: Encoding, seed: int, seconds: float, repeatable: bool) -> None:
        self._encoding, self._repeatable = encoding, repeatable
        self._solver = cp_model.CpSolver()
        parameters = self._solver.parameters
        parameters.num_workers, parameters.random_seed, parameters.catch_sigint_signal = 1, seed, False
        if repeatable:
            parameters.max_deterministic_time = seconds
        else:
            parameters.max_time_in_seconds = seconds

    def prove(self, cost: Fraction | None) -> Verdict:
        """Look for any plan cheaper than `cost`. If there is none, `cost` is the bound."""
        budget = None if cost is None else self._encoding.value_of(cost)
        try:
            model = ExactModel(self._encoding, frame_of(self._encoding, budget), budget)
        except TooLarge:
            return Verdict()
        status = self._solver.solve(model.cp)
        if status == cp_model.INFEASIBLE:
            return Verdict(cost, impossible=cost is None)
        if status == cp_model.MODEL_INVALID:
            return Verdict()
        bound = model.cost_of(math.ceil(max(0.0, self._solver.best_objective_bound) - 1e-6))
        plan = model.plan(self._solver) if status != cp_model.UNKNOWN else None
        return Verdict(bound if cost is None else min(bound, cost), plan)

    def polish(self, plan: Plan, cost: Fraction, threads: int) -> Verdict:
        """Solve one neighbourhood of the plan after another."""
        try:
            model = ExactModel(self._encoding, frame_of(self._encoding, self._encoding.value_of(cost)), None)
        except TooLarge:
            return Verdict()
        if not model.start_from(plan):
            return Verdict()
        parameters = self._solver.parameters
        parameters.use_lns_only = True
        parameters.num_workers = 1 if self._repeatable else threads
        parameters.interleave_search = parameters.num_workers == 1  # or a lone worker ignores the above
        found = self._solver.solve(model.cp) in (cp_model.FEASIBLE, cp_model.OPTIMAL)
        return Verdict(plan=model.plan(self._solver) if found else None)

    def interrupt(self) -> None:
        self._solver.stop_search()
