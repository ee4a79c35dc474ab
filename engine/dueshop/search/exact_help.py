"""When CP-SAT is worth a share of the time, and what becomes of its answers."""

from random import Random

from dueshop.search.budget import Budget
from dueshop.search.crew import Crew
from dueshop.search.encoding import Encoding
from dueshop.search.incumbent import Incumbent
from dueshop.search.kernels.arrays import NO_FAMILY
from dueshop.search.proof import Attempt, Verdict

_PROVABLE_SIZE, _TINY_SIZE = 400, 50  # operations
_LOOSE = 15  # a plan that costs less than delaying a job by this many operations is nearly on time
_POLISH_SHARE, _LONGEST_POLISH = 0.45, 10.0  # of a wave; seconds


class ExactHelp:
    def __init__(
        self, encoding: Encoding, incumbent: Incumbent, budget: Budget, crew: Crew, rng: Random
    ) -> None:
        self._encoding, self._incumbent, self._budget, self._crew = encoding, incumbent, budget, crew
        self._rng = rng
        self.can_prove = encoding.shop.size <= _PROVABLE_SIZE and encoding.whole

    def prove_beside(self, wave_seconds: float) -> None:
        """On one thread: for much of the wave where a proof is likely, else briefly."""
        if not self.can_prove or self._crew.has_errand or self._budget.is_cut_off:
            return
        best = self._incumbent.check()
        share = (0.8 if self._encoding.shop.size <= _TINY_SIZE else 0.2) * min(1, self._budget.lanes / 2)
        attempt = self._attempt(share * wave_seconds)
        self._crew.send(lambda: attempt.prove(best.cost if best else None), self._accept, attempt.interrupt)

    def time_to_polish(self, wave_seconds: float) -> float:
        """In a small job shop that is nearly on time, what gain is left takes several changes at once."""
        shop = self._encoding.shop
        is_plain = (shop.modes["family"] == NO_FAMILY).all() and not shop.modes["resumable"].any()
        is_loose = (
            shop.dues["early"].any() and self._incumbent.value < _LOOSE * shop.step * self._encoding.rate
        )
        suits = self.can_prove and shop.size > _TINY_SIZE and is_plain and is_loose
        return min(_POLISH_SHARE * wave_seconds, _LONGEST_POLISH) if suits else 0.0

    def polish(self, seconds: float) -> None:
        """On all the threads."""
        if not seconds or self._budget.is_cut_off:
            return
        self._crew.finish_errands()
        best, plan, threads = self._incumbent.check(), self._incumbent.plan, self._crew.threads
        if best and plan:
            attempt = self._attempt(seconds)
            self._crew.send(lambda: attempt.polish(plan, best.cost, threads), self._accept, attempt.interrupt)
            self._crew.finish_errands()
        self._budget.grant(seconds)

    def _attempt(self, seconds: float) -> Attempt:
        return Attempt(self._encoding, self._rng.getrandbits(31), seconds, self._budget.repeatable)

    def _accept(self, verdict: Verdict) -> None:
        incumbent = self._incumbent
        if verdict.bound is not None:
            incumbent.raise_bound(verdict.bound)
        if verdict.plan:
            incumbent.offer_plan(self._encoding, verdict.plan)
        incumbent.check()
        if incumbent.is_optimal or verdict.impossible:
            self._budget.end()
