"""Every objective as the same thing: a sum of prices on operations' ends."""

from fractions import Fraction
from typing import NamedTuple

from dueshop.model import Due, Job, Objective, Problem


class Term(NamedTuple):
    """An end before `opens` or after `closes` is charged by the tick. Times count from `now`."""

    opens: int
    closes: int
    early: Fraction | int
    late: Fraction | int

    def at(self, end: int) -> Fraction | int:
        return self.early * max(0, self.opens - end) + self.late * max(0, end - self.closes)


def terms_of(problem: Problem, job: Job, step: int) -> list[Term]:
    """The prices on one operation's end. A makespan has none, as it is no sum."""
    operation = job.operations[step]
    completes = step == len(job.operations) - 1
    if problem.objective == Objective.FLOW_TIME and completes:
        begun = job.release - operation.wait_after - problem.now
        # Reported history may end before its job's release, and then its flow time is negative.
        return [Term(begun, begun, -1 if problem.is_history(operation) else 0, 1)]
    terms = []
    if problem.objective == Objective.EARLINESS_TARDINESS:
        if operation.due:
            terms.append(_term(operation.due, problem.now))
        if job.due and completes:
            terms.append(_term(job.due, problem.now + operation.wait_after))
    return terms


def _term(due: Due, origin: int) -> Term:
    return Term(due.opens - origin, due.at - origin, due.earliness_cost, due.tardiness_cost)


def cheapest_end(terms: list[Term], earliest: int) -> int:
    """The first end from `earliest` on at which the terms cost least."""
    ends = {earliest, *(max(earliest, term.opens) for term in terms if term.early)}
    if len(terms) > 1:
        ends.update(max(earliest, term.closes) for term in terms)
    return min(sorted(ends), key=lambda end: sum(term.at(end) for term in terms))
