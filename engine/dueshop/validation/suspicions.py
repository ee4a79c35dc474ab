"""What is legal, but more often a slip than meant."""

from collections.abc import Iterator

from dueshop.calendar.stops import last_end
from dueshop.errors import Fault
from dueshop.model import Problem


def suspicions(problem: Problem) -> Iterator[Fault]:
    used = {machine for job in problem.jobs for each in job.operations for machine, _ in each.alternatives}
    for index, machine in enumerate(problem.machines):
        if machine.id not in used:
            yield Fault(f"/machines/{index}", f"no operation uses {machine.id}.")
        elif machine.calendar.earliest_start(problem.now, 1) is None:
            yield Fault("/machines", f"{machine.id} has no open time from now on, so it is given no work.")
    yield from dict.fromkeys(_past_stops(problem))


def _past_stops(problem: Problem) -> Iterator[Fault]:
    point = problem.clock.point
    for calendar in dict.fromkeys(machine.calendar for machine in problem.machines):
        for place, stop in enumerate(calendar.stops):
            if (end := last_end(stop)) <= problem.now:
                detail = f"this stop ends at {point(end)}, so it is over by now ({point(problem.now)})."
                yield Fault(stop.pointer or f"/maintenance/{place}", detail)
