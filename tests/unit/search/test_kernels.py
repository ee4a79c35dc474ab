"""The shortcuts in the kernels give what the plain computation gives."""

import os
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise
from random import Random

import numpy as np
import pytest
from ortools.linear_solver import pywraplp

from dueshop import Due, Job, Operation, Problem
from dueshop.checker import violations
from dueshop.dispatch import backward_forward_lptr, forward_lptr
from dueshop.search import compiled, load_kernels
from dueshop.search.budget import Budget, Turn
from dueshop.search.encoding import Encoding
from dueshop.search.kernels.timing import rebuild, value
from dueshop.search.walker import Stage, Walker
from dueshop.sequence import visits
from tests.strategies import random_dated_problem, random_problem


def encoded(problem):
    return Encoding(problem, 20 * forward_lptr(problem).makespan + 100)


@pytest.mark.parametrize("make", [random_problem, random_dated_problem])
@pytest.mark.parametrize("seed", range(30))
def test_a_hot_walk_leaves_a_valid_plan_that_is_timed_and_priced_as_from_scratch(make, seed):
    problem = make(Random(seed), jobs=8, steps=4, fixed=False)
    encoding = encoded(problem)
    walker = Walker(encoding, seed)
    walker.adopt(encoding.plan_of(backward_forward_lptr(problem)))
    budget = Budget(replace(problem.options, work_limit=1))
    walker.anneal(Stage(2.0 * encoding.shop.step, walker.value), Turn(budget, 0.004))
    for plan in walker.plan, walker.best:
        again = plan.copy()
        rebuild(encoding.shop, again)
        for field in "start", "end", "position", "machine_prev", "machine_next":
            assert np.array_equal(plan.slots[field], again.slots[field])
        schedule = encoding.schedule_of(plan)
        assert violations(schedule) == []
        assert value(encoding.shop, again) == pytest.approx(float(encoding.value_of(schedule.cost)))


def least_cost_of_its_order(schedule):
    solver, problem = pywraplp.Solver.CreateSolver("GLOP"), schedule.problem
    ends, costs = {}, []
    for index, job in enumerate(problem.jobs):
        for step, operation in enumerate(job.operations):
            end = ends[index, step] = solver.NumVar(0, solver.infinity(), "")
            solver.Add(end - operation.alternatives[0].duration >= ends.get((index, step - 1), 0))
            cost, due = solver.NumVar(0, solver.infinity(), ""), operation.due
            solver.Add(cost >= due.earliness_cost * (due.opens - end))
            solver.Add(cost >= due.tardiness_cost * (end - due.at))
            costs.append(cost)
    for order in visits(problem, schedule.placements).values():
        for before, after in pairwise(order):
            solver.Add(
                ends[after.job, after.step] - (after.end - after.start) >= ends[before.job, before.step]
            )
    solver.Minimize(sum(costs))
    assert solver.Solve() == solver.OPTIMAL
    return solver.Objective().Value()


@pytest.mark.parametrize("seed", range(20))
def test_settling_matches_a_linear_program(seed):
    rng = Random(seed)

    def operation(step):
        at = 30 * step + rng.randint(0, 120)
        due = Due(at, at - rng.choice([0, 0, 9]), rng.randint(0, 9), rng.randint(0, 9))
        return Operation.on(rng.choice("ABCD"), rng.randint(1, 15), due=due)

    problem = Problem([Job(f"J{index}", list(map(operation, range(5)))) for index in range(8)])
    schedule, encoding = forward_lptr(problem), encoded(problem)
    walker = Walker(encoding, seed)
    walker.adopt(encoding.plan_of(schedule))
    walker.settle()
    assert encoding.schedule_of(walker.best).cost == pytest.approx(least_cost_of_its_order(schedule))


SEARCH_ONCE = """
import tempfile
from numba.core import event

real = tempfile.TemporaryFile
def unless_installed(dir=None):
    if "__pycache__" in str(dir):
        raise PermissionError(dir)
    return real(dir=dir)
tempfile.TemporaryFile = unless_installed

with event.install_recorder("numba:compile") as compiles:
    import dueshop
    from benchmarks.shops import plant
    from dataclasses import replace
    from dueshop.search import compiled
    dueshop.solve(replace(plant(8, 1), options=dueshop.Options(work_limit=0.2)))
print(len(compiles.buffer), compiled._CACHE.parent)
"""


def test_a_read_only_install_searches_without_compiling_anything(tmp_path):
    load_kernels()
    settings = {**os.environ, "XDG_CACHE_HOME": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", SEARCH_ONCE], env=settings, capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["0", os.environ.get("NUMBA_CACHE_DIR", str(tmp_path / "dueshop"))]


def test_the_temporary_cache_is_used_again_only_while_it_is_private(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = compiled._private_temporary_folder()
    assert compiled._private_temporary_folder() == folder
    folder.chmod(0o777)
    assert compiled._private_temporary_folder() != folder
