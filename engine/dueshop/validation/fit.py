"""Whether each operation fits its machines' calendars, with the shop to itself."""

from collections import Counter
from collections.abc import Iterator

from dueshop import limits
from dueshop.alone import earliest_end
from dueshop.clock import NO_SUCH_DATE
from dueshop.errors import BeyondCalendar, Fault, NoSchedule
from dueshop.model import Operation, Problem


def step_fault(job: int, step: int, detail: str) -> Fault:
    return Fault(f"/jobs/{job}/operations/{step}", detail)


def fit_faults(problem: Problem) -> Iterator[Fault]:
    if faults := list(_overlong_work(problem)):
        yield from faults
        return
    misfits = _Misfits(problem)
    dates = problem.clock.dated_ticks() if problem.clock.start else None
    for index, job in enumerate(problem.jobs):
        ready = max(job.release, problem.now)
        for step, operation in enumerate(job.operations):
            try:
                end = earliest_end(problem, operation, ready)
                if end is None:
                    raise NoSchedule(misfits.describe(operation, ready))
                ready = max(ready, end + operation.wait_after)
                if dates and ready not in dates:
                    raise BeyondCalendar(NO_SUCH_DATE)
            except NoSchedule as error:
                yield step_fault(index, step, str(error))
                if isinstance(error, BeyondCalendar):
                    return  # finding that out can take a second, so it is not done again


def _overlong_work(problem: Problem) -> Iterator[Fault]:
    """Pausing is followed stop by stop, so the stops that a machine's work can pause over are limited."""
    loads: Counter[str] = Counter()
    longest: dict[str, tuple[int, int, int]] = {}
    for index, job in enumerate(problem.jobs):
        for step, operation in enumerate(job.operations):
            for machine, duration in operation.alternatives if operation.resumable else ():
                loads[machine] += duration
                longest[machine] = max(longest.get(machine, (0, 0, 0)), (duration, index, step))
    for machine, load in loads.items():
        calendar, (_, index, step) = problem.machines_by_id[machine].calendar, longest[machine]
        end = problem.now + load
        if problem.clock.start:
            end = min(end, problem.clock.dated_ticks().stop)
        if calendar.count_stops(problem.now, end) > limits.CALENDAR_STOPS:
            yield step_fault(
                index,
                step,
                f"the resumable work on {machine} would pause over more than {limits.CALENDAR_STOPS:,} "
                "stops, which is the limit. Check this duration, and how often the stops repeat.",
            )


class _Misfits:
    """Why an operation fits nowhere. One wrong unit can make this the fault of every operation."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._longest: dict[str, int] = {}  # each machine's longest gap from now on, where that is known

    def describe(self, operation: Operation, ready: int) -> str:
        span, reasons = self._problem.clock.span, []
        advice = "Check the shifts and the maintenance."
        for name, duration in operation.alternatives:
            longest, since = self._longest_gap(name, duration, ready)
            if not longest:
                reasons.append(f"{name} has no open time{since}")
            elif operation.resumable:
                reasons.append(f"takes {span(duration)}, but {name} has less open time left{since}")
            else:
                advice = "Mark it resumable, or split it."
                limit = f"{name} never runs longer than {span(longest)} between stops{since}"
                reasons.append(f"takes {span(duration)}, but {limit}")
        return f"{'; '.join(reasons)}. {advice}"

    def _longest_gap(self, name: str, duration: int, ready: int) -> tuple[int, str]:
        """Its length, and words to add if the job comes too late for a longer one."""
        problem, calendar = self._problem, self._problem.machines_by_id[name].calendar
        longest = self._longest.get(name) or calendar.longest_gap(problem.now, duration)
        if longest < duration:
            self._longest[name] = longest
        if calendar.earliest_start(ready, longest) is not None:
            return longest, ""
        since = f" from {problem.clock.point(ready)} on, when the job is first ready"
        return calendar.longest_gap(ready, longest), since
