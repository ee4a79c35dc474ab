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
from dueshop.search.exact_help import ExactHelp
from dueshop.search.incumbent import Incumbent
from dueshop.search.kernels.arrays import NEVER
from dueshop.search.wave import Wave
from dueshop.watch import Watch

_INSTANT_SIZE = 5_000  # operations; up to here the four methods take a fraction of a second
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
        if self._has_time_for(2) and _fits_the_kernels(problem, span):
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
        size = sum(len(job.operations) for job in problem.jobs)
        schedules = self._try_next_method()
        self._pace = time.monotonic() - began
        self._budget.reserve(2.5 * self._pace)
        while self._untried and (size <= _INSTANT_SIZE or not schedules):
            schedules += self._try_next_method()
        self._incumbent.offer_schedules(schedules)
        if schedules:
            return 2 * max(1, schedules[0].makespan - problem.now)
        return 4 * _serial_length(problem) + 1

    def _try_next_method(self) -> list[Schedule]:
        with suppress(NoSchedule):
            return [self._untried.pop(0)(self._problem)]
        return []

    def _optimise(self, encoding: Encoding) -> None:
        size = encoding.shop.size
        with Crew(self._budget, self._watch, self._glance) as crew:
            if self._untried and size:
                crew.send(lambda: self._groundwork(encoding), lambda found: self._build_on(encoding, *found))
            else:
                self._build_on(encoding, *self._groundwork(encoding))
            if size:
                self._run_waves(encoding, crew)

    def _run_waves(self, encoding: Encoding, crew: Crew) -> None:
        budget, size = self._budget, encoding.shop.size
        wave = Wave(encoding, self._incumbent, budget, crew, self._rng)
        exact = ExactHelp(encoding, self._incumbent, budget, crew, self._rng)
        # A short first wave gives an early answer, and a cost for the prover to beat.
        seconds = min(0.02 + 0.001 * size, budget.left / _GROWTH) if exact.can_prove else budget.left
        wave.run(seconds)
        while budget.left > 1e-4:
            seconds = _GROWTH * seconds if budget.left > 6 * _GROWTH * seconds else budget.left
            polish = exact.time_to_polish(seconds)
            exact.prove_beside(seconds - polish)
            wave.run(seconds - polish)
            exact.polish(polish)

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

    def _glance(self) -> None:
        if self._watch.should_stop():
            self._budget.end()
        elif self._incumbent.plan and self._has_time_for(2):
            self._incumbent.report()


def _serial_length(problem: Problem) -> int:
    """Every operation in turn, on its slowest machine and after the longest setup."""
    setup = max(max([machine.changeover, *machine.setups.values()]) for machine in problem.machines)
    operations = (operation for job in problem.jobs for operation in job.operations)
    return sum(
        max(way.duration for way in each.alternatives) + each.wait_after + setup for each in operations
    )


def _fits_the_kernels(problem: Problem, span: int) -> bool:
    """They count in 64 bits and check no index, so even the worst plan must end long before `NEVER`."""
    return busy_spans(problem, span)[-1][1] - problem.now + _serial_length(problem) < NEVER // 4
