"""The best schedule so far, and the best bound. Only checked schedules leave here."""

import math
import time
from dataclasses import replace
from fractions import Fraction

from dueshop.checker import violations
from dueshop.collector import collector_paused
from dueshop.schedule import Schedule
from dueshop.search.encoding import Encoding
from dueshop.search.kernels.arrays import Plan
from dueshop.search.kernels.timing import value
from dueshop.watch import Watch

_NOISE = 1e-12  # in the kernels' floating-point costs
_LEAST_PAUSE = 0.2  # seconds between reports
_PAUSE_A_CHECK = 10  # and this many times as long as the last one took


class Incumbent:
    def __init__(self, watch: Watch) -> None:
        self.schedule: Schedule | None = None
        self.plan: Plan | None = None
        self.value = math.inf  # of the plan, as the kernels count
        self.bound: Fraction | None = None
        self._watch = watch
        self._unchecked: tuple[Encoding, Plan] | None = None
        self._offered: list[Schedule] = []
        self._unreported = False
        self._quiet_until = 0.0

    @property
    def is_optimal(self) -> bool:
        return self.schedule is not None and self.schedule.cost == self.bound

    def offer_schedules(self, schedules: list[Schedule]) -> None:
        """Cheap: each is checked only once it is wanted as the best."""
        self._offered += schedules

    def offer_plan(self, encoding: Encoding, plan: Plan) -> None:
        """Cheap: the plan becomes a schedule only when one is asked for, or when it may meet the bound."""
        found, ends = value(encoding.shop, plan), plan.slots["end"][: encoding.shop.size]
        if found >= self.value * (1 - _NOISE) or (ends > encoding.shop.operations["deadline"]).any():
            return
        if not encoding.is_tabulated(plan) and violations(encoding.schedule_of(plan)):
            return
        self.plan, self.value = plan.copy(), found
        self._unchecked = encoding, self.plan
        if self.bound is not None and found <= float(encoding.value_of(self.bound)) * (1 + _NOISE):
            self.check()

    def raise_bound(self, bound: Fraction) -> None:
        if self.bound is None or bound > self.bound:
            self.bound, self._unreported = bound, True

    def check(self) -> Schedule | None:
        """The best schedule, with the bound."""
        if self._unchecked:
            (encoding, plan), self._unchecked = self._unchecked, None
            with collector_paused():
                self._offered.append(encoding.schedule_of(plan))
        offered, self._offered = sorted(self._offered, key=lambda each: each.cost), []
        for schedule in offered:
            if (self.schedule is None or schedule.cost < self.schedule.cost) and not violations(schedule):
                self.schedule, self._unreported = schedule, True
        if self.schedule is None:
            return None
        return replace(self.schedule, method="search", lower_bound=self.bound, optimal=self.is_optimal)

    def report(self) -> None:
        """Tell the watcher, unless it was told so lately that the checks would eat into the search."""
        began = time.monotonic()
        if began >= self._quiet_until and (self._unchecked or self._offered or self._unreported):
            schedule = self.check()
            if schedule and self._unreported:
                self._watch.improved(schedule)
            self._unreported = False
            self._quiet_until = began + max(_LEAST_PAUSE, _PAUSE_A_CHECK * (time.monotonic() - began))
