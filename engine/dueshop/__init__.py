"""Job shop scheduling for the least earliness and tardiness. docs/library.md shows how to use it."""

from dueshop.calendar import Calendar, Shift, Shifts, Stop
from dueshop.checker import Violation
from dueshop.clock import Clock
from dueshop.errors import Fault, InvalidProblem, NoSchedule
from dueshop.evaluation import Evaluation, PlanEntry, evaluate
from dueshop.methods import solve
from dueshop.model import Alternative, Due, Job, Machine, Objective, Operation, Options, Problem
from dueshop.schedule import Candidate, Placement, Schedule
from dueshop.validation import validate
from dueshop.watch import Watch

__all__ = [
    "Alternative",
    "Calendar",
    "Candidate",
    "Clock",
    "Due",
    "Evaluation",
    "Fault",
    "InvalidProblem",
    "Job",
    "Machine",
    "NoSchedule",
    "Objective",
    "Operation",
    "Options",
    "Placement",
    "PlanEntry",
    "Problem",
    "Schedule",
    "Shift",
    "Shifts",
    "Stop",
    "Violation",
    "Watch",
    "evaluate",
    "solve",
    "validate",
]
