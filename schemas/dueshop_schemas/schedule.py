"""A schedule as the schedule document."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from dueshop import report
from dueshop.collector import collector_paused
from dueshop.errors import Fault
from dueshop.model import Due
from dueshop.schedule import Candidate, Schedule
from dueshop_schemas.timescale import Json, Timescale, number


@collector_paused()
def schedule_document(schedule: Schedule, warnings: Iterable[Fault] = ()) -> Json:
    """Plain JSON in the problem's time units, as `schedule_schema.ScheduleSchema` describes it."""
    problem = schedule.problem
    scale = Timescale(problem.clock)
    downtime = report.downtime(schedule)
    return {
        "name": problem.name,
        "method": schedule.method,
        "objective": problem.objective.value,
        "cost": number(schedule.cost),
        "lower_bound": optional_number(schedule.lower_bound),
        "optimal": schedule.optimal,
        "makespan": scale.units(schedule.makespan),
        "total_flow_time": scale.units(schedule.total_flow_time),
        "time_unit": problem.clock.unit,
        "start": scale.iso(0) if problem.clock.start else None,
        "timezone": problem.clock.timezone if problem.clock.start else None,
        **scale.points(now=problem.now),
        "jobs": job_entries(schedule, scale),
        "operations": list(_operations(schedule, scale)),
        "setups": [_setup(setup, scale) for setup in report.setups(schedule)],
        "downtime": [_downtime(stretch, scale) for stretch in downtime.entries],
        "machines": [_load(load, scale) for load in report.machine_loads(schedule)],
        "candidates": list(map(_candidate, schedule.candidates)),
        "warnings": fault_entries([*warnings, *_unlisted(downtime, schedule)]),
        **_present(metadata=problem.metadata),
    }


def optional_number(value: Fraction | None) -> float | None:
    return None if value is None else number(value)


def fault_entries(faults: Iterable[Fault]) -> list[Json]:
    return [{"pointer": fault.pointer, "detail": fault.detail} for fault in faults]


def _present(**values: object) -> Json:
    return {key: value for key, value in values.items() if value is not None}


def job_entries(schedule: Schedule, scale: Timescale) -> list[Json]:
    reasons = {late.job: _why_late(late, scale) for late in report.lateness(schedule)}
    return [
        {
            "id": job.id,
            **scale.points(completion=completion),
            **_against(job.due, completion, scale),
            "cost": number(schedule.job_cost(index)),
            **_present(why_late=reasons.get(job.id), metadata=job.metadata),
        }
        for index, (job, completion) in enumerate(
            zip(schedule.problem.jobs, schedule.completions, strict=True)
        )
    ]


def _against(due: Due | None, time: int, scale: Timescale) -> Json:
    if due is None:
        return {"earliness": 0, "tardiness": 0}
    return {
        **scale.points(due=due.at),
        **(scale.points(due_from=due.opens) if due.opens != due.at else {}),
        "earliness": scale.units(due.earliness(time)),
        "tardiness": scale.units(due.tardiness(time)),
    }


def _why_late(late: report.Lateness, scale: Timescale) -> Json:
    return {
        **scale.points(since=late.since),
        "processing": scale.units(late.processing),
        "downtime": scale.units(late.downtime),
        "wait_after": scale.units(late.wait_after),
        "waiting": scale.units(sum(late.waiting.values())),
        "waiting_for": [
            {"machine": name, "time": scale.units(ticks)} for name, ticks in late.waiting.items()
        ],
        "late_even_alone": late.late_even_alone,
        **scale.points(earliest_completion=late.earliest_completion),
    }


def _operations(schedule: Schedule, scale: Timescale) -> Iterator[Json]:
    for job, route in zip(schedule.problem.jobs, schedule.placements, strict=True):
        for step, (operation, (machine, start, end)) in enumerate(zip(job.operations, route, strict=True), 1):
            entry = {"job": job.id, "step": step, "machine": machine, **scale.points(start=start, end=end)}
            if operation.name or operation.family or operation.metadata is not None:
                entry |= _present(name=operation.name, family=operation.family, metadata=operation.metadata)
            if operation.fixed_start is not None:
                entry["fixed"] = True
            if operation.due:
                entry["milestone"] = _against(operation.due, end, scale)
            yield entry


def _setup(setup: report.Setup, scale: Timescale) -> Json:
    return {
        "machine": setup.machine,
        **scale.points(start=setup.start, end=setup.end),
        "duration": scale.units(setup.duration),
        "from": setup.from_family,
        "to": setup.to_family,
        "job": setup.job,
        "step": setup.step,
    }


def _downtime(stretch: report.MachineDowntime, scale: Timescale) -> Json:
    points = scale.points(start=stretch.start, end=stretch.end)
    return {"machine": stretch.machine, **points, "kind": stretch.kind, **_present(name=stretch.name)}


def _unlisted(downtime: report.DowntimeListing, schedule: Schedule) -> Iterator[Fault]:
    if downtime.cut_at:
        until = schedule.problem.clock.point(min(downtime.cut_at.values()))
        yield Fault(
            "", f"There is too much downtime to list all of it after {until}. The plan allows for it all."
        )


def _load(load: report.MachineLoad, scale: Timescale) -> Json:
    return {
        "id": load.machine,
        "operations": load.operations,
        "load": scale.units(load.processing),
        "setup": scale.units(load.setup),
        "downtime": None if load.downtime is None else scale.units(load.downtime),
        "idle": None if load.idle is None else scale.units(load.idle),
        "utilisation": None if load.utilisation is None else number(round(load.utilisation, 4)),
    }


def _candidate(candidate: Candidate) -> Json:
    return {
        "method": candidate.method,
        "cost": optional_number(candidate.cost),
        "seconds": round(candidate.seconds, 6),
        "error": candidate.error,
    }
