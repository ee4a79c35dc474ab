"""What a viewer shows when the pointer rests on a bar."""

from collections.abc import Sequence

from dueshop.gantt.lanes import Bar
from dueshop.gantt.markup import title
from dueshop.gantt.wording import brief, counted, interval, span
from dueshop.report import Setup
from dueshop.schedule import Schedule


def operation_details(schedule: Schedule, bar: Bar) -> str:
    problem = schedule.problem
    job = problem.jobs[bar.job]
    operation = job.operations[bar.step]
    duration = operation.duration_on(bar.machine) or 0
    paused = bar.end - bar.start - duration
    fixed = "Began before now" if problem.is_history(operation) else "Fixed start"
    return title(
        f"{brief(job.id)} · step {bar.step + 1} of {len(job.operations)}",
        brief(operation.name or ""),
        f"{span(problem.clock, duration)} on {brief(bar.machine)}",
        interval(problem.clock, bar.start, bar.end),
        f"Paused for {span(problem.clock, paused)}" if paused > 0 else "",
        f"Family {brief(operation.family)}" if operation.family else "",
        fixed if operation.fixed_start is not None else "",
    )


def crowd_details(schedule: Schedule, bars: Sequence[Bar]) -> str:
    during = interval(schedule.problem.clock, bars[0].start, max(bar.end for bar in bars))
    return title(counted(len(bars), "operation"), during, "Zoom in to see each")


def setup_details(schedule: Schedule, setup: Setup) -> str:
    clock = schedule.problem.clock
    return title(
        f"Setup · {brief(setup.from_family)} to {brief(setup.to_family)}",
        f"{span(clock, setup.duration)} on {brief(setup.machine)}",
        interval(clock, setup.start, setup.end),
    )
