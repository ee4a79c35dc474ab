"""The four dispatching methods of Puryani et al. (2024). docs/methods.md describes them."""

from dueshop.collector import collector_paused
from dueshop.dispatch.backward import backward_pass, repair
from dueshop.dispatch.commitments import committed_floor
from dueshop.dispatch.forward import forward_pass
from dueshop.dispatch.priority import Rule, lptr, lptr1
from dueshop.model import Problem
from dueshop.schedule import Schedule

__all__ = ["backward_forward_lptr", "backward_forward_lptr1", "forward_lptr", "forward_lptr1"]


def forward_lptr(problem: Problem) -> Schedule:
    return _forward("forward_lptr", problem, lptr)


def forward_lptr1(problem: Problem) -> Schedule:
    return _forward("forward_lptr1", problem, lptr1)


def backward_forward_lptr(problem: Problem) -> Schedule:
    return _backward_forward("backward_forward_lptr", problem, lptr)


def backward_forward_lptr1(problem: Problem) -> Schedule:
    return _backward_forward("backward_forward_lptr1", problem, lptr1)


@collector_paused()
def _forward(name: str, problem: Problem, rule: Rule) -> Schedule:
    floor = committed_floor(problem)
    floor.stop_filling_gaps()
    forward_pass(floor, rule)
    return floor.schedule(name)


@collector_paused()
def _backward_forward(name: str, problem: Problem, rule: Rule) -> Schedule:
    floor = committed_floor(problem)
    repair(floor, backward_pass(floor, rule))
    forward_pass(floor, rule)  # what no due date pulls on takes the room that is left
    return floor.schedule(name)
