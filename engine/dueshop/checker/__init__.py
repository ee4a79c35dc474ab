"""The rules that every schedule must keep.

The checker places nothing. It reads a calendar only as a list of open intervals, and calls no code by which
a method finds a start or an end, so that a fault there cannot hide here.
"""

from dueshop.checker.machines import machine_violations
from dueshop.checker.routes import route_violations
from dueshop.checker.violation import Violation
from dueshop.collector import collector_paused
from dueshop.model import Problem
from dueshop.schedule import Schedule
from dueshop.sequence import Plan

__all__ = ["Violation", "plan_violations", "violations"]


def violations(schedule: Schedule) -> list[Violation]:
    """Every rule that a schedule breaks."""
    problem = schedule.problem
    if list(map(len, schedule.placements)) != [len(job.operations) for job in problem.jobs]:
        return [Violation("missing", "the schedule does not hold one placement for each operation.")]
    return plan_violations(problem, schedule.placements)


@collector_paused()
def plan_violations(problem: Problem, plan: Plan) -> list[Violation]:
    """The same for a plan with holes: the rules among the operations that it does place."""
    return [*route_violations(problem, plan), *machine_violations(problem, plan)]
