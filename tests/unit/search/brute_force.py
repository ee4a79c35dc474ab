"""Tiny problems solved by trying every start on every machine. This shares nothing with the search."""

from dueshop import Objective, Placement, Schedule
from dueshop.checker import violations
from dueshop.fixed import fixed_placement


def cheaper_schedule(problem, cost, horizon):
    """A valid schedule that costs less than `cost` and starts nothing after `horizon`, if there is one."""
    total = max if problem.objective == Objective.MAKESPAN else sum
    budget = cost * problem.clock.ticks_per_unit
    options = [
        sorted((_price(problem, job, route), route) for route in _routes(problem, job, horizon, ()))
        for job in problem.jobs
    ]

    def extend(prices, routes):
        if len(routes) == len(options):
            schedule = Schedule(problem, "brute force", routes)
            return None if violations(schedule) else schedule
        others = [*prices, *(later[0][0] for later in options[len(routes) + 1 :])]
        for price, route in options[len(routes)]:
            if total([price, *others]) >= budget:
                break
            if not _collides(problem, route, routes) and (
                found := extend([*prices, price], [*routes, route])
            ):
                return found
        return None

    return extend([], [])


def _routes(problem, job, horizon, begun):
    if len(begun) == len(job.operations):
        yield begun
        return
    operation = job.operations[len(begun)]
    ready = begun[-1].end + job.operations[len(begun) - 1].wait_after if begun else job.release
    for name, duration in operation.alternatives:
        machine = problem.machines_by_id[name]
        if operation.fixed_start is not None:
            if operation.fixed_start >= ready or problem.is_history(operation):
                yield from _routes(
                    problem, job, horizon, (*begun, fixed_placement(problem, machine, operation))
                )
            continue
        for start in range(max(ready, problem.now), horizon):
            if machine.calendar.earliest_start(start, duration, operation.resumable) == start:
                end = machine.calendar.finish(start, duration) if duration else start
                yield from _routes(problem, job, horizon, (*begun, Placement(name, start, end)))


def _collides(problem, route, routes):
    return any(
        new.machine == old.machine and max(new.start, old.start, problem.now) < min(new.end, old.end)
        for other in routes
        for old in other
        for new in route
    )


def _price(problem, job, route):
    completion = route[-1].end + job.operations[-1].wait_after
    if problem.objective == Objective.MAKESPAN:
        return completion
    if problem.objective == Objective.FLOW_TIME:
        return completion - job.release
    dues = [
        (job.due, completion),
        *((each.due, at.end) for each, at in zip(job.operations, route, strict=True)),
    ]
    return sum(
        due.earliness_cost * due.earliness(time) + due.tardiness_cost * due.tardiness(time)
        for due, time in dues
        if due
    )
