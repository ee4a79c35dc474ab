"""The course of one search: the four methods, a bound, then ever longer waves with proofs beside them."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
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

_INSTANT_SIZE = 5_000  # operations; up to here the four methods take a fraction of a second
_PROVABLE_SIZE = 400
_TINY_SIZE = 50
_GROWTH = 12  # of one wave over the one before


class Course:
    def __init__(self, problem: Problem, watch: Watch) -> None:
        self._problem, self._watch = problem, watch
        self._budget = Budget(problem.options)
        self._incumbent = Incumbent(watch)
        self._rng = Random(problem.options.seed)
        self._methods = [backward_forward_lptr, backward_forward_lptr1, forward_lptr1]
        self._pace = 0.0  # seconds for one of those

    def run(self) -> Schedule:
        span = self._dispatch()
        self._glance()
        if (
            not self._budget.is_cut_off
            and busy_spans(self._problem, span)[-1][1] - self._problem.now < NEVER // 4
        ):
            with collector_paused():
                self._optimise(Encoding(self._problem, span))
        if schedule := self._incumbent.check():
            return schedule
        raise NoSchedule("The search found no plan that honours every fixed start and fits every gap.")

    def _dispatch(self) -> int:
        """Start from the dispatching methods. Returns a length of time that any good plan fits in."""
        problem, began = self._problem, time.monotonic()
        operations = [operation for job in problem.jobs for operation in job.operations]
        schedules = _schedules(problem, [forward_lptr], lambda: True)
        for schedule in schedules:
            self._incumbent.offer_schedule(schedule)
        self._pace = time.monotonic() - began
        self._budget.reserve(self._pace)
        if len(operations) <= _INSTANT_SIZE or not schedules:
            schedules += _schedules(problem, self._methods, lambda: True)
            self._methods = []
            for schedule in schedules[1:] if self._incumbent.schedule else schedules:
                self._incumbent.offer_schedule(schedule)
        if schedules:
            return 2 * max(1, schedules[0].makespan - problem.now)
        return (
            4 * sum(max(way.duration for way in each.alternatives) + each.wait_after for each in operations)
            + 1
        )

    def _optimise(self, encoding: Encoding) -> None:
        budget, incumbent, size = self._budget, self._incumbent, encoding.shop.size
        incumbent.raise_bound(simple_bound(encoding))
        if incumbent.is_optimal or not size:
            return
        if incumbent.schedule and not self._methods:
            incumbent.offer_plan(encoding, encoding.plan_of(incumbent.schedule))
        with Crew(budget, self._watch, self._glance) as crew:
            wave = Wave(encoding, incumbent, budget, crew, self._rng)
            if self._methods:
                crew.send(self._other_methods, self._offer_all, lambda: None)
            provable = size <= _PROVABLE_SIZE and encoding.whole
            # The first wave is short, for an early answer and for a cost that the prover must beat.
            seconds = (
                min(0.02 + 0.001 * size, budget.left / _GROWTH) if size <= _PROVABLE_SIZE else budget.left
            )
            while budget.left > 1e-4:
                wave.run(seconds)
                seconds = _GROWTH * seconds if budget.left > 6 * _GROWTH * seconds else budget.left
                if provable and budget.left > 1e-4 and not crew.has_errand:
                    self._prove(encoding, crew, seconds)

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

    def _other_methods(self) -> list[Schedule]:
        def there_is_time() -> bool:
            return not self._budget.is_cut_off and (
                self._budget.repeatable or self._budget.left > 3 * self._pace
            )

        return _schedules(self._problem, self._methods, there_is_time)

    def _offer_all(self, schedules: list[Schedule]) -> None:
        self._incumbent.check()
        for schedule in schedules:
            self._incumbent.offer_schedule(schedule)

    def _glance(self) -> None:
        if self._watch.should_stop():
            self._budget.end()
        self._incumbent.report()


def _schedules(
    problem: Problem, methods: Sequence[Callable[[Problem], Schedule]], may_run: Callable[[], bool]
) -> list[Schedule]:
    schedules = []
    for method in methods:
        if may_run():
            with suppress(NoSchedule):
                schedules.append(method(problem))
    return schedules
