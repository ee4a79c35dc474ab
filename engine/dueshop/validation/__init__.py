"""Refusing a problem that can never be scheduled, before any method tries."""

from dueshop.errors import Fault, InvalidProblem
from dueshop.model import Problem
from dueshop.validation.fit import fit_faults
from dueshop.validation.form import form_faults
from dueshop.validation.promises import promise_faults
from dueshop.validation.suspicions import suspicions

__all__ = ["validate"]


def validate(problem: Problem) -> list[Fault]:
    """Return what is legal but suspicious. Raise `InvalidProblem` for what is not legal.

    The faults point into the problem document. A malformed problem is not examined further.
    """
    if faults := list(form_faults(problem)):
        raise InvalidProblem(faults)
    faults = list(fit_faults(problem))
    if faults := faults + list(promise_faults(problem, all_fit=not faults)):
        raise InvalidProblem(faults)
    return list(suspicions(problem))
