"""The search: an anytime optimiser over the whole model. docs/search.md tells how it works."""

from functools import cache

from dueshop.model import Due, Job, Objective, Operation, Options, Problem
from dueshop.schedule import Schedule
from dueshop.search.budget import Budget, Turn
from dueshop.search.course import Course
from dueshop.search.encoding import Encoding
from dueshop.search.kernels.timing import setup_between
from dueshop.search.recipes import Loads
from dueshop.search.walker import Stage, Walker
from dueshop.watch import Watch


def search(problem: Problem, watch: Watch) -> Schedule:
    load_kernels()
    return Course(problem, watch).run()


@cache
def load_kernels() -> None:
    """Call every kernel once, so that none is compiled or loaded on a search's time."""
    jobs = [Job(name, [Operation.on("M", 2)], Due(3)) for name in "AB"]
    budget = Budget(Options(work_limit=1))
    for objective in Objective.EARLINESS_TARDINESS, Objective.MAKESPAN:
        encoding = Encoding(Problem(jobs, objective=objective), span=10)
        walker = Walker(encoding, seed=0)
        walker.try_recipes(Loads(encoding.shop, encoding.horizon), Turn(budget, 0))
        walker.anneal_keys(0.0, Turn(budget, 1e-6))
        walker.anneal(Stage(0.0, walker.value), Turn(budget, 1e-6))
        setup_between(encoding.shop, 0, 1)
