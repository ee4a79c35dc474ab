"""The peer's model of a job shop with downtime: an interval an operation, and holes in its start's domain."""

from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model

from dueshop import Placement, Problem, Schedule


def due_date_dispatch(problem: Problem) -> Schedule:
    """Take next the least `due - work left + 3 * duration + 30 * start`; then move early jobs later."""
    calendars = {machine.id: machine.calendar for machine in problem.machines}
    routes = [[operation.alternatives[0] for operation in job.operations] for job in problem.jobs]
    left = [sum(duration for _, duration in route) for route in routes]
    placed: list[list[Placement]] = [[] for _ in routes]
    free, order = dict.fromkeys(calendars, 0), []

    def option(job: int) -> tuple[int, int, Placement]:
        machine, duration = routes[job][len(placed[job])]
        ready = placed[job][-1].end if placed[job] else problem.jobs[job].release
        start = calendars[machine].earliest_start(max(ready, free[machine]), duration)
        score = problem.jobs[job].due.at - left[job] + 3 * duration + 30 * start
        return score, job, Placement(machine, start, start + duration)

    while unfinished := [job for job, work in enumerate(left) if work]:
        _, job, placement = min(map(option, unfinished))
        order.append((job, len(placed[job])))
        placed[job].append(placement)
        free[placement.machine] = placement.end
        left[job] -= placement.end - placement.start

    taken_from: dict[str, int] = {}
    for job, step in reversed(order):
        machine, start, end = placed[job][step]
        is_last = step == len(placed[job]) - 1
        bound = max(end, problem.jobs[job].due.at) if is_last else placed[job][step + 1].start
        latest = calendars[machine].latest_start(min(bound, taken_from.get(machine, bound)), end - start)
        placed[job][step], taken_from[machine] = Placement(machine, latest, latest + end - start), latest
    return Schedule(problem, "peer", placed)


class JobShop:
    def __init__(self, problem: Problem) -> None:
        self.cp = model = cp_model.CpModel()
        self.warm_start = due_date_dispatch(problem)
        self._starts: list[list[cp_model.IntVar]] = []
        horizon = self.warm_start.makespan * 5 // 4
        openings = {
            machine.id: list(machine.calendar.open_intervals(0, horizon)) for machine in problem.machines
        }
        intervals, costs = defaultdict(list), []
        for job, route in zip(problem.jobs, self.warm_start.placements, strict=True):
            starts, end = [], job.release
            for machine, hinted, hinted_end in route:
                duration = hinted_end - hinted
                fitting = [
                    [opens, closes - duration]
                    for opens, closes in openings[machine]
                    if closes - opens >= duration
                ]
                start = model.new_int_var_from_domain(cp_model.Domain.from_intervals(fitting), "")
                model.add_hint(start, hinted)
                model.add(start >= end)
                intervals[machine].append(model.new_fixed_size_interval_var(start, duration, ""))
                starts.append(start)
                end = start + duration
            early, late = model.new_int_var(0, horizon, ""), model.new_int_var(0, horizon, "")
            model.add(early >= job.due.at - end)
            model.add(late >= end - job.due.at)
            model.add_hint(early, job.due.earliness(route[-1].end))
            model.add_hint(late, job.due.tardiness(route[-1].end))
            costs.append(job.due.earliness_cost * early + job.due.tardiness_cost * late)
            self._starts.append(starts)
        for on_one_machine in intervals.values():
            model.add_no_overlap(on_one_machine)
        model.minimize(sum(costs))

    def schedule(self, values: Any) -> Schedule:
        def moved(placement: Placement, start: int) -> Placement:
            return Placement(placement.machine, start, start + placement.end - placement.start)

        routes = zip(self.warm_start.placements, self._starts, strict=True)
        placed = [list(map(moved, route, map(values.value, starts))) for route, starts in routes]
        return Schedule(self.warm_start.problem, "peer", placed)
