"""Why each late job is late: where its time went, and whether any plan could have saved it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from dueshop.alone import earliest_completion
from dueshop.calendar import Calendar
from dueshop.errors import BeyondCalendar
from dueshop.model import Job, Problem
from dueshop.schedule import Placement, Schedule


@dataclass(frozen=True, slots=True)
class Lateness:
    """In ticks. From `since` to `completion` is exactly processing + downtime + wait_after + all waiting.

    `since` is the job's release, or its first start if history began sooner. `downtime` is time that the
    job spent paused on, or queueing for, a machine that was down. `waiting` is the rest of its queueing, by
    machine, longest first; it includes setups, and time before `now` in which it was not worked on.
    """

    job: str
    tardiness: int
    since: int
    completion: int
    processing: int
    downtime: int
    wait_after: int
    waiting: Mapping[str, int]
    earliest_completion: int  # with the shop to itself
    late_even_alone: bool


class _Stretch(NamedTuple):
    kind: Literal["queue", "work", "wait_after"]
    machine: str
    start: int
    end: int
    duration: int = 0


def lateness(schedule: Schedule) -> list[Lateness]:
    """One for each job that is complete after its due date, in the problem's order."""
    problem = schedule.problem
    late = [
        (job, job.due.at, list(_stretches(job, route, completion)), completion)
        for job, route, completion in zip(
            problem.jobs, schedule.placements, schedule.completions, strict=True
        )
        if job.due and completion > job.due.at
    ]
    clocks = _machine_clocks(problem, [each for _, _, stretches, _ in late for each in stretches])
    return [_explained(problem, *each, clocks) for each in late]


def _stretches(job: Job, route: Sequence[Placement], completion: int) -> Iterator[_Stretch]:
    """The job's time, cut up without gaps. Where history overlaps, the earlier step has the time."""
    reached = min(job.release, *(placement.start for placement in route))
    following = [placement.start for placement in route[1:]] + [completion]
    for operation, (machine, start, end), onward in zip(job.operations, route, following, strict=True):
        rested = min(end + operation.wait_after, onward)
        parts = (
            _Stretch("queue", machine, reached, start),
            _Stretch("work", machine, start, end, operation.duration_on(machine) or 0),
            _Stretch("wait_after", machine, end, rested),
        )
        for part in parts:
            if (until := min(part.end, completion)) > reached:
                yield _Stretch(part.kind, machine, reached, until, part.duration)
                reached = until


def _machine_clocks(problem: Problem, stretches: Sequence[_Stretch]) -> dict[str, Mapping[int, int] | None]:
    """Each machine's running total of open time at every tick that matters, read in one sweep."""
    ticks: dict[Calendar, list[int]] = defaultdict(list)
    by_machine = {machine.id: ticks[machine.calendar] for machine in problem.machines}
    for stretch in stretches:
        if stretch.kind == "queue":
            by_machine[stretch.machine] += stretch.start, stretch.end
    clocks: dict[Calendar, Mapping[int, int] | None] = {}
    for calendar, wanted in ticks.items():
        try:
            clocks[calendar] = calendar.open_time_at(wanted)
        except BeyondCalendar:
            clocks[calendar] = None  # too many stops to count, so all queueing counts as waiting
    return {machine.id: clocks[machine.calendar] for machine in problem.machines}


def _explained(
    problem: Problem,
    job: Job,
    due: int,
    stretches: Sequence[_Stretch],
    completion: int,
    clocks: Mapping[str, Mapping[int, int] | None],
) -> Lateness:
    processing = downtime = wait_after = 0
    waiting: Counter[str] = Counter()
    for kind, machine, start, end, duration in stretches:
        if kind == "wait_after":
            wait_after += end - start
            continue
        if kind == "work":
            up = min(duration, end - start)
            processing += up
        else:
            clock = clocks[machine]
            up = end - start if clock is None else clock[end] - clock[start]
            waiting[machine] += up
        downtime += end - start - up
    alone = earliest_completion(problem, job)
    return Lateness(
        job=job.id,
        tardiness=completion - due,
        since=stretches[0].start if stretches else completion,
        completion=completion,
        processing=processing,
        downtime=downtime,
        wait_after=wait_after,
        waiting={machine: ticks for machine, ticks in waiting.most_common() if ticks},
        earliest_completion=alone,
        late_even_alone=alone > due,
    )
