"""A problem as the kernels' arrays, and plans to and from schedules."""

from fractions import Fraction
from itertools import pairwise

import numpy as np

from dueshop.fixed import fixed_placement
from dueshop.model import Job, Objective, Operation, Problem
from dueshop.schedule import Placement, Schedule
from dueshop.search.calendars import busy_spans, tabulate
from dueshop.search.kernels.arrays import DUE, JOB, NEVER, OPERATION, SLOT, Plan, Shop
from dueshop.search.kernels.timing import choose_holds, rebuild
from dueshop.search.modes import Modes
from dueshop.search.terms import Term, cheapest_end, terms_of

# A tick past a deadline outweighs a tick's delay of everything else by this much.
_DEADLINE_PENALTY = 1000.0
_NO_LINK = 2**32 - 1


class Encoding:
    """History is left out of the arrays: it only says when each job and machine is free."""

    def __init__(self, problem: Problem, span: int) -> None:
        """`span` is how long after `now`, and around each date in the problem, a plan may have work."""
        busy = busy_spans(problem, span)
        self.problem = problem
        self.horizon = busy[-1][1] - problem.now
        self.terms: dict[int, list[Term]] = {}  # by node, for those that are free to move
        self.settled: Fraction | int = 0  # what the rest costs, in rates times ticks
        self._history: list[list[Placement]] = []
        self._modes = Modes(problem)
        self._operations: list[tuple[int, ...]] = []
        self._jobs: list[tuple[float, ...]] = []
        self._dues: list[tuple[int, int, float, float]] = []
        for job in problem.jobs:
            self._add_job(job)

        tables = tabulate((machine.calendar for machine in problem.machines), problem.now, busy)
        self.whole = tables.whole
        modes, setups = self._modes.arrays(tables.rows)
        size = len(self._operations)
        none = size + len(self._modes.machines)
        operations, dues = np.array(self._operations, OPERATION), np.array(self._dues, DUE)
        for link in operations["job_prev"], operations["job_next"]:
            link[link == _NO_LINK] = none
        for node in np.flatnonzero(operations["deadline"] < NEVER):
            operations["pressing"][self._jobs[operations["job"][node]][0] : node + 1] = True
        hard = np.isinf(dues["late"])
        rates = np.maximum(dues["late"], dues["early"])[~hard]
        self.rate = float(rates[rates > 0].mean()) if rates.any() else 1.0  # a typical one
        dues["late"][hard] = _DEADLINE_PENALTY * (1 + rates.sum())
        durations = modes["duration"][modes["duration"] > 0]
        self.shop = Shop(
            operations=operations,
            jobs=np.array(self._jobs, JOB),
            modes=modes,
            setups=setups,
            dues=dues,
            openings=tables.openings,
            buckets=tables.buckets,
            bucket_bits=tables.bucket_bits,
            size=size,
            none=none,
            makespan=problem.objective == Objective.MAKESPAN,
            step=int(durations.mean()) if len(durations) else 1,
        )
        choose_holds(self.shop)
        self._operations, self._jobs, self._dues = [], [], []

    def _add_job(self, job: Job) -> None:
        problem = self.problem
        history, ready = self._add_history(job)
        route = job.operations[len(history) :]
        if not route:
            return
        first = len(self._operations)
        last = first + len(route) - 1
        lengths = [min(way.duration for way in each.alternatives) + each.wait_after for each in route]
        work_left, wait, weight, due = sum(lengths), 0, 0.0, self.horizon
        for node, operation in enumerate(route, first):
            first_due = len(self._dues)
            terms = terms_of(problem, job, len(history) + node - first)
            wanted = self._add_prices(node, operation, terms, completes=node == last)
            rest = work_left - lengths[node - first]
            for _, closes, _, late in self._dues[first_due:]:
                if late:
                    weight, due = weight + late, min(due, closes + operation.wait_after + rest)
            deadline = self._add_deadline(operation)
            links = node - 1 if node > first else _NO_LINK, node + 1 if node < last else _NO_LINK
            rows = len(self._jobs), *links, *self._modes.add(operation), first_due, len(self._dues)
            fixed = operation.fixed_start is not None
            release = ready if operation.fixed_start is None else operation.fixed_start - problem.now
            self._operations.append((*rows, fixed, False, release, deadline, wait, wanted, work_left))
            wait, work_left = operation.wait_after, rest
        self._jobs.append((first, last, wait, due, weight))

    def _add_history(self, job: Job) -> tuple[list[Placement], int]:
        """The job's steps that have begun, and when the next one may."""
        problem, history, ready = self.problem, [], job.release
        for step, operation in enumerate(job.operations):
            if not problem.is_history(operation):
                break
            history.append(placement := self._fixed(operation))
            self._modes.occupy(operation, placement)
            self.settled += sum(term.at(placement.end - problem.now) for term in terms_of(problem, job, step))
            ready = max(ready, placement.end + operation.wait_after)
        self._history.append(history)
        return history, max(0, ready - problem.now)

    def _add_prices(self, node: int, operation: Operation, terms: list[Term], completes: bool) -> int:
        """Returns the end that the operation is wanted at."""
        if operation.fixed_start is not None:
            self.settled += sum(term.at(self._fixed(operation).end - self.problem.now) for term in terms)
        elif completes and self.problem.objective == Objective.MAKESPAN:
            self._dues.append((0, 0, 0.0, 1.0))
        elif terms:
            self.terms[node] = terms
            self._dues += [(opens, closes, float(early), float(late)) for opens, closes, early, late in terms]
            return cheapest_end(terms, 0)
        return 0

    def _add_deadline(self, operation: Operation) -> int:
        if operation.fixed_start is not None:
            deadline = self._fixed(operation).end - self.problem.now
        elif self._modes.can_end_after(self.problem.now + self.horizon, operation):
            return NEVER
        else:
            deadline = self.horizon
        self._dues.append((deadline, deadline, 0.0, np.inf))
        return deadline

    def _fixed(self, operation: Operation) -> Placement:
        machine = self.problem.machines_by_id[operation.alternatives[0].machine]
        return fixed_placement(self.problem, machine, operation)

    def value_of(self, cost: Fraction) -> Fraction:
        """A schedule's cost as the kernels count it: in ticks, and without what no plan can change."""
        return cost * self.problem.clock.ticks_per_unit - self._offset

    def cost_of(self, value: Fraction) -> Fraction:
        return (value + self._offset) / self.problem.clock.ticks_per_unit

    @property
    def _offset(self) -> Fraction | int:
        return self.problem.now if self.shop.makespan else self.settled

    def is_tabulated(self, plan: Plan) -> bool:
        """Whether the plan lies where the tables of openings are true to the calendars."""
        return self.whole and int(plan.slots["end"].max()) <= self.horizon

    def blank_plan(self) -> Plan:
        shop = self.shop
        slots = np.zeros(shop.none + 1, SLOT)
        slots["position"] = shop.size
        slots["mode"][: shop.size] = shop.operations["first_mode"]
        slots["mode"][shop.size : shop.none] = np.arange(len(shop.modes))[shop.size - shop.none :]
        slots["end"][shop.size : shop.none] = self._modes.free_at
        return Plan(slots, np.arange(shop.size, dtype=np.uint32))

    def timed(self, modes: list[int], starts: list[int]) -> Plan:
        """A plan that costs no more than these modes and starts do."""
        plan = self.blank_plan()
        slots = plan.slots[: self.shop.size]
        slots["mode"] = modes
        slots["hold"] = np.where(self.shop.operations["wanted"] > 0, starts, 0)
        plan.order[:] = np.argsort(starts, kind="stable")
        rebuild(self.shop, plan)
        return plan

    def plan_of(self, schedule: Schedule) -> Plan:
        routes = zip(schedule.placements, self._history, strict=True)
        placements = [placement for route, history in routes for placement in route[len(history) :]]
        firsts = self.shop.operations["first_mode"].tolist()
        names = self._modes.names
        modes = [names.index(each.machine, first) for first, each in zip(firsts, placements, strict=True)]
        return self.timed(modes, [each.start - self.problem.now for each in placements])

    def schedule_of(self, plan: Plan) -> Schedule:
        slots, now = plan.slots[: self.shop.size], self.problem.now
        machines = [self._modes.names[mode] for mode in slots["mode"].tolist()]
        starts, ends = ([now + time for time in slots[name].tolist()] for name in ("start", "end"))
        placed = list(map(Placement, machines, starts, ends))
        jobs = zip(self.problem.jobs, self._history, strict=True)
        cuts = np.cumsum([0, *(len(job.operations) - len(history) for job, history in jobs)]).tolist()
        routes = [
            history + placed[a:b] for history, (a, b) in zip(self._history, pairwise(cuts), strict=True)
        ]
        return Schedule(self.problem, "search", routes)
