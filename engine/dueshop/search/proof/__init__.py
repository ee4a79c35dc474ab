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
    plan: Plan | None = None  # cheaper than the one that was to be beaten
    impossible: bool = False  # the problem has no schedule at all


class Prover:
    """One attempt to find a plan that costs less than `cost`. Another thread may `interrupt` it."""

    def __init__(self, encoding: Encoding, cost: Fraction | None, seed: int) -> None:
        self._encoding, self._cost = encoding, cost
        self._solver = cp_model.CpSolver()
        self._solver.parameters.num_workers = 1
        self._solver.parameters.random_seed = seed % 2**31
        self._solver.parameters.catch_sigint_signal = False

    def run(self, limit: float, repeatable: bool) -> Verdict:
        if repeatable:
            self._solver.parameters.max_deterministic_time = limit
        else:
            self._solver.parameters.max_time_in_seconds = limit
        budget = None if self._cost is None else self._encoding.value_of(self._cost)
        try:
            model = ExactModel(self._encoding, frame_of(self._encoding, budget), budget)
        except TooLarge:
            return Verdict()
        status = self._solver.solve(model.cp)
        if status == cp_model.INFEASIBLE:
            return Verdict(self._cost, impossible=self._cost is None)
        if status == cp_model.MODEL_INVALID:
            return Verdict()
        bound = model.cost_of(math.ceil(self._solver.best_objective_bound - 1e-6))
        plan = model.plan(self._solver) if status != cp_model.UNKNOWN else None
        return Verdict(bound if self._cost is None else min(bound, self._cost), plan)

    def interrupt(self) -> None:
        self._solver.stop_search()
