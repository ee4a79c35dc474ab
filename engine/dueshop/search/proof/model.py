"""Every rule of the problem as CP-SAT constraints, with no number rounded."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExprT, LiteralT

from dueshop.search.encoding import Encoding
from dueshop.search.kernels.arrays import NO_FAMILY, Plan, Record
from dueshop.search.kernels.timing import setup_between
from dueshop.search.proof.open_time import OpenTime
from dueshop.search.proof.ranges import Frame

_EXACT = 2**52  # CP-SAT reports its bound as a float


class TooLarge(Exception):
    """The model would be too slow to build, or its numbers too large to be exact."""


@dataclass
class Way:
    """One mode of one operation."""

    node: int
    row: int
    mode: Record
    duration: int
    chosen: IntVar
    open_time: LinearExprT = 0  # how long its machine has been open when it starts


class ExactModel:
    """The plans within a frame whose value is below `budget`. Times are in steps of the frame's grid."""

    most_choices = 10_000  # of openings and of neighbours: past this, building the model takes the time

    def __init__(self, encoding: Encoding, frame: Frame, budget: Fraction | None) -> None:
        self.cp = cp_model.CpModel()
        self._encoding, self._shop = encoding, encoding.shop
        self._grid = frame.grid
        rates = [rate for terms in encoding.terms.values() for term in terms for rate in term[2:]]
        self._scale = math.lcm(*(rate.denominator for rate in rates))
        self._choices = 0
        self._ranges = [
            (low // self._grid, -(-max(low, high) // self._grid))
            for low, high in zip(frame.earliest_start, frame.latest_end, strict=True)
        ]
        if sum(high for _, high in self._ranges) > _EXACT:
            raise TooLarge
        self._starts = [self.cp.new_int_var(low, high, "") for low, high in self._ranges]
        self._ends = [self.cp.new_int_var(low, high, "") for low, high in self._ranges]
        self._calendars = [OpenTime(encoding, row, self._grid) for row in range(len(self._shop.buckets))]
        self._ways = [way for node in range(self._shop.size) for way in self._choose_a_mode(node)]
        by_machine = defaultdict(list)
        for way in self._ways:
            by_machine[int(way.mode["machine"])].append(way)

        self._follow_the_routes()
        heads = encoding.blank_plan().slots[self._shop.size :]
        for machine, ways in by_machine.items():
            has_setups = any(way.mode["family"] != NO_FAMILY for way in ways)
            self._do_one_at_a_time(ways, heads[machine])
            for way in ways:
                self._work_in_open_time(way, has_setups)
            if has_setups:
                self._set_up_between_neighbours(ways, heads[machine])
        objective = self._makespan() if self._shop.makespan else self._priced_ends()
        self.cp.minimize(objective)
        if budget is not None:
            self.cp.add(objective <= min(_EXACT, math.ceil(budget * self._scale / self._grid) - 1))

    def cost_of(self, objective: int) -> Fraction:
        return self._encoding.cost_of(Fraction(objective * self._grid, self._scale))

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        modes = [way.row for way in self._ways if solver.boolean_value(way.chosen)]
        return self._encoding.timed(modes, [solver.value(start) * self._grid for start in self._starts])

    def start_from(self, plan: Plan) -> bool:
        """Hint every variable, by solving once with the plan pinned. False if it does not fit the frame."""
        for way in self._ways:
            self.cp.add_hint(way.chosen, bool(plan.slots["mode"][way.node] == way.row))
        for start, slot in zip(self._starts, plan.slots, strict=False):
            self.cp.add_hint(start, self._steps(slot["start"]))
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.num_workers, solver.parameters.catch_sigint_signal = 1, False
        fits = solver.solve(self.cp) == cp_model.OPTIMAL
        self.cp.clear_hints()
        for index, value in enumerate(solver.response_proto.solution):
            self.cp.add_hint(self.cp.get_int_var_from_proto_index(index), value)
        return fits

    def may_follow(self, ways: list[Way]) -> Iterable[tuple[int, int]]:
        """The pairs that may be neighbours on a machine, as indexes."""
        return permutations(range(len(ways)), 2)

    def _steps(self, ticks: int) -> int:
        return int(ticks) // self._grid

    def _count(self, choices: int) -> None:
        self._choices += choices
        if self._choices > self.most_choices:
            raise TooLarge

    def _choose_a_mode(self, node: int) -> list[Way]:
        operation, modes = self._shop.operations[node], self._shop.modes
        rows = range(operation["first_mode"], operation["last_mode"])
        ways = [
            Way(node, row, modes[row], self._steps(modes[row]["duration"]), self.cp.new_bool_var(""))
            for row in rows
        ]
        self.cp.add_exactly_one(way.chosen for way in ways)
        return ways

    def _follow_the_routes(self) -> None:
        for node, operation in enumerate(self._shop.operations):
            if operation["job_prev"] != self._shop.none:
                self.cp.add(
                    self._starts[node] >= self._ends[node - 1] + self._steps(operation["wait_before"])
                )
            if operation["fixed"]:
                self.cp.add(self._starts[node] == self._steps(operation["release"]))

    def _do_one_at_a_time(self, ways: list[Way], head: Record) -> None:
        intervals = []
        for way in ways:
            start, end = self._starts[way.node], self._ends[way.node]
            length: IntVar | int = way.duration
            if way.mode["resumable"] and way.mode["calendar"]:
                length = self.cp.new_int_var(way.duration, max(way.duration, self._ranges[way.node][1]), "")
            intervals.append(self.cp.new_optional_interval_var(start, length, end, way.chosen, ""))
            self.cp.add(start >= self._steps(head["end"])).only_enforce_if(way.chosen)
        self.cp.add_no_overlap(intervals)

    def _work_in_open_time(self, way: Way, has_setups: bool) -> None:
        start, end = self._starts[way.node], self._ends[way.node]
        way.open_time = start
        if not way.mode["calendar"]:
            return
        calendar = self._calendars[way.mode["calendar"]]
        openings = calendar.within(*self._ranges[way.node])
        if not way.mode["resumable"]:
            self._count(len(openings) // 10)
            fitting = [
                [opens, closes - way.duration]
                for opens, closes, _ in openings
                if closes - opens >= way.duration
            ]
            self.cp.add_linear_expression_in_domain(
                start, cp_model.Domain.from_intervals(fitting)
            ).only_enforce_if(way.chosen)
        if way.mode["resumable"] or has_setups:
            self._count(2 * len(openings))
            way.open_time = calendar.before(self.cp, start, openings, way.chosen)
        if way.mode["resumable"]:
            last_tick = calendar.before(self.cp, end - 1, openings, way.chosen)
            self.cp.add(last_tick + 1 == way.open_time + way.duration).only_enforce_if(way.chosen)

    def _set_up_between_neighbours(self, ways: list[Way], head: Record) -> None:
        """A circuit through the machine's head, which is 0, and the operations that choose the machine."""
        self._count(len(ways) ** 2)
        free = self._calendars[ways[0].mode["calendar"]].until(self._steps(head["end"]))
        arcs: list[tuple[int, int, LiteralT]] = [(0, 0, self.cp.new_bool_var(""))]
        for index, way in enumerate(ways, 1):
            first = self.cp.new_bool_var("")
            arcs += [(0, index, first), (index, 0, self.cp.new_bool_var("")), (index, index, ~way.chosen)]
            self.cp.add_implication(way.chosen, ~arcs[0][2])
            setup = self._steps(setup_between(self._shop, int(head["mode"]), way.row))
            self.cp.add(way.open_time >= free + setup).only_enforce_if(first)
        for tail, tip in self.may_follow(ways):
            before, after = ways[tail], ways[tip]
            arcs.append((tail + 1, tip + 1, follows := self.cp.new_bool_var("")))
            setup = self._steps(setup_between(self._shop, before.row, after.row))
            self.cp.add(after.open_time >= before.open_time + before.duration + setup).only_enforce_if(
                follows
            )
            self.cp.add(self._starts[after.node] >= self._ends[before.node]).only_enforce_if(follows)
        self.cp.add_circuit(arcs)

    def _makespan(self) -> LinearExprT:
        completions = [(last, self._steps(tail)) for _, last, tail, *_ in self._shop.jobs.tolist()]
        makespan = self.cp.new_int_var(0, max(self._ranges[last][1] + tail for last, tail in completions), "")
        for last, tail in completions:
            self.cp.add(makespan >= self._ends[last] + tail)
        return makespan

    def _priced_ends(self) -> LinearExprT:
        amounts, rates, most = [], [], 0
        for node, terms in self._encoding.terms.items():
            end, (low, high) = self._ends[node], self._ranges[node]
            for term in terms:
                opens, closes = self._steps(term.opens), self._steps(term.closes)
                for rate, excess, limit in (
                    (term.early, opens - end, opens - low),
                    (term.late, end - closes, high - closes),
                ):
                    if rate and limit > 0:
                        rates.append(int(rate * self._scale))
                        most += rates[-1] * limit
                        if most > _EXACT:
                            raise TooLarge
                        amounts.append(self.cp.new_int_var(0, limit, ""))
                        self.cp.add(amounts[-1] >= excess)
        return cp_model.LinearExpr.weighted_sum(amounts, rates)
