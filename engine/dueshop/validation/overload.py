"""Whether the steps that lead up to fixed ones ask more of a machine than it has.

If they miss their deadlines even when any of them may be interrupted, earliest deadline first (Jackson's
rule, which is then optimal), no schedule meets them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from dueshop.alone import earliest_arrivals, latest_ends
from dueshop.dispatch.floor import Pins, last_pins
from dueshop.errors import BeyondCalendar, Fault
from dueshop.model import Machine, Problem
from dueshop.validation.fit import step_fault

RIVALS_NAMED = 3


class Demand(NamedTuple):
    arrival: int
    deadline: int
    duration: int
    job: int
    step: int


def overload_faults(problem: Problem, fixed: Pins) -> Iterator[Fault]:
    for name, demands in _demands(problem, fixed).items():
        try:
            late = _first_to_miss(problem.machines_by_id[name], demands)
        except BeyondCalendar:
            continue
        if late:
            yield _fault(problem, fixed, name, late, demands)


def _demands(problem: Problem, fixed: Pins) -> dict[str, list[Demand]]:
    demands = defaultdict(list)
    for index, last in last_pins(fixed).items():
        job = problem.jobs[index]
        arrivals, deadlines = earliest_arrivals(problem, job), latest_ends(problem, job)
        for step, operation in enumerate(job.operations[: last + 1]):
            (machine, duration), *others = operation.alternatives
            if duration and not others and not problem.is_history(operation):
                pin = fixed.get((index, step))
                window = (pin.start, pin.end) if pin else (arrivals[step], deadlines[step])
                demands[machine].append(Demand(*window, duration, index, step))
    return demands


def _first_to_miss(machine: Machine, demands: Sequence[Demand]) -> Demand | None:
    """Runs on the machine's own clock, which stands still in downtime."""
    worked = machine.calendar.open_time_at(tick for demand in demands for tick in demand[:2])
    coming = sorted(demands, reverse=True)
    waiting: list[tuple[int, int, Demand]] = []
    time = 0
    while coming or waiting:
        if not waiting:
            time = max(time, worked[coming[-1].arrival])
        while coming and worked[coming[-1].arrival] <= time:
            demand = coming.pop()
            heappush(waiting, (worked[demand.deadline], demand.duration, demand))
        deadline, left, demand = heappop(waiting)
        if time + left > deadline:
            return demand
        turn = min(left, worked[coming[-1].arrival] - time) if coming else left
        time += turn
        if turn < left:
            heappush(waiting, (deadline, left - turn, demand))
    return None


def _fault(problem: Problem, fixed: Pins, machine: str, late: Demand, demands: Sequence[Demand]) -> Fault:
    job = problem.jobs[late.job]
    promised = min(step for step in range(late.step, len(job.operations)) if (late.job, step) in fixed)
    rivals = [each for each in demands if each != late and each.arrival < late.deadline]
    rivals.sort(key=lambda each: abs(each.deadline - late.deadline))
    names = "; ".join(problem.jobs[each.job].name_of(each.step) for each in rivals[:RIVALS_NAMED])
    detail = (
        f"{job.name_of(promised)} is fixed, so step {late.step + 1} must end by "
        f"{problem.clock.point(late.deadline)}, but {machine} has too little time for that and for the other "
        f"work that fixed starts depend on ({names}). Move or drop one of those fixed starts."
    )
    return step_fault(late.job, promised, detail)
