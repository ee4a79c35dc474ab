"""The course of one search: the four methods, a bound, then ever longer waves with proofs beside them."""

import time
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from random import Random

from dueshop.collector import collector_paused
from dueshop.dispatch import backward_forward_lptr, backward_forward_lptr1, forward_lptr, forward_lptr1
from dueshop.errors import NoSchedule
from dueshop.model import Problem
from dueshop.schedule import Schedule
from dueshop.search.bounds import simple_bound
from dueshop.search.budget import Budget
from dueshop.search.calendars import busy_spans
from dueshop.search.crew import Crew
from dueshop.search.encoding import Encoding
from dueshop.search.incumbent import Incumbent
from dueshop.search.kernels.arrays import NEVER
from dueshop.search.proof import Prover, Verdict
from dueshop.search.wave import Wave
from dueshop.watch import Watch

# In operations.
_INSTANT_SIZE = 5_000  # up to here the four methods take a fraction of a second
_PROVABLE_SIZE = 400
_TINY_SIZE = 50
_GROWTH = 12  # of one wave over the one before


class Course:
    def __init__(self, problem: Problem, watch: Watch) -> None:
        self._problem, self._watch = problem, watch
        self._budget = Budget(problem.options)
        self._incumbent = Incumbent(watch)
        self._rng = Random(problem.options.seed)
        self._untried: list[Callable[[Problem], Schedule]]
        self._untried = [forward_lptr, backward_forward_lptr, backward_forward_lptr1, forward_lptr1]
        self._pace = 0.0  # seconds for the first of those, the yardstick for all that is done in Python

    def run(self) -> Schedule:
        problem = self._problem
        span = self._dispatch()
        if self._watch.should_stop():
            self._budget.end()
        if self._has_time_for(2) and busy_spans(problem, span)[-1][1] - problem.now < NEVER // 4:
            with collector_paused():
                self._optimise(Encoding(problem, span))
        if schedule := self._incumbent.check():
            return schedule
        raise NoSchedule("The search found no plan that honours every fixed start and fits every gap.")

    def _has_time_for(self, paces: float) -> bool:
        return self._budget.left > (0 if self._budget.repeatable else paces * self._pace)

    def _dispatch(self) -> int:
        """Start from the dispatching methods. Returns a length of time that any good plan fits in."""
        problem, began = self._problem, time.monotonic()
        operations = [operation for job in problem.jobs for operation in job.operations]
        schedules = self._try_next_method()
        self._pace = time.monotonic() - began
        self._budget.reserve(2.5 * self._pace)
        while self._untried and (len(operations) <= _INSTANT_SIZE or not schedules):
            schedules += self._try_next_method()
        self._incumbent.offer_schedules(schedules)
        if schedules:
            return 2 * max(1, schedules[0].makespan - problem.now)
        lengths = (max(way.duration for way in each.alternatives) + each.wait_after for each in operations)
        return 4 * sum(lengths) + 1

    def _try_next_method(self) -> list[Schedule]:
        with suppress(NoSchedule):
            return [self._untried.pop(0)(self._problem)]
        return []

    def _optimise(self, encoding: Encoding) -> None:
        budget, size = self._budget, encoding.shop.size
        with Crew(budget, self._watch, self._glance) as crew:
            if self._untried and size:
                crew.send(lambda: self._groundwork(encoding), lambda found: self._build_on(encoding, *found))
            else:
                self._build_on(encoding, *self._groundwork(encoding))
            if not size:
                return
            wave = Wave(encoding, self._incumbent, budget, crew, self._rng)
            provable = size <= _PROVABLE_SIZE and encoding.whole
            # A short first wave gives an early answer, and a cost for the prover to beat.
            seconds = min(0.02 + 0.001 * size, budget.left / _GROWTH) if provable else budget.left
            while budget.left > 1e-4:
                wave.run(seconds)
                seconds = _GROWTH * seconds if budget.left > 6 * _GROWTH * seconds else budget.left
                if provable and budget.left > 1e-4 and not crew.has_errand:
                    self._prove(encoding, crew, seconds)

    def _groundwork(self, encoding: Encoding) -> tuple[Fraction, list[Schedule]]:
        """The first bound, and the remaining methods. For a large problem this runs beside the walkers."""
        bound, schedules = simple_bound(encoding), []
        while self._untried and self._has_time_for(8):
            schedules += self._try_next_method()
        return bound, schedules

    def _build_on(self, encoding: Encoding, bound: Fraction, schedules: list[Schedule]) -> None:
        incumbent = self._incumbent
        incumbent.raise_bound(bound)
        incumbent.offer_schedules(schedules)
        if incumbent.plan is None and not self._budget.is_cut_off and (best := incumbent.check()):
            incumbent.offer_plan(encoding, encoding.plan_of(best))
        if incumbent.is_optimal:
            self._budget.end()

    def _prove(self, encoding: Encoding, crew: Crew, wave_seconds: float) -> None:
        """Beside the next wave: for much of it where a proof is likely, else briefly."""
        budget, incumbent = self._budget, self._incumbent
        best = incumbent.check()
        prover = Prover(encoding, best.cost if best else None, self._rng.getrandbits(31))
        seconds = wave_seconds * (0.8 if encoding.shop.size <= _TINY_SIZE else 0.2) * min(1, budget.lanes / 2)

        def conclude(verdict: Verdict) -> None:
            if verdict.bound is not None:
                incumbent.raise_bound(verdict.bound)
            if verdict.plan:
                incumbent.offer_plan(encoding, verdict.plan)
            incumbent.check()
            if incumbent.is_optimal or verdict.impossible:
                budget.end()

        crew.send(lambda: prover.run(seconds, budget.repeatable), conclude, prover.interrupt)

    def _glance(self) -> None:
        if self._watch.should_stop():
            self._budget.end()
        elif self._incumbent.plan and self._has_time_for(2):
            self._incumbent.report()
