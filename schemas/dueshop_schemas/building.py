"""A checked problem document as the engine's model."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cache

from dueshop import limits
from dueshop.calendar import Calendar, Shift, Shifts, Stop
from dueshop.errors import Fault, InvalidProblem
from dueshop.model import Alternative, Due, Job, Machine, Objective, Operation, Options, Problem
from dueshop_schemas.dates import is_day, time_of
from dueshop_schemas.problem_schema import WEEKDAYS
from dueshop_schemas.timescale import Json, Timescale, rate


def build_problem(document: Json, least_scale: int = 1) -> Problem:
    scale = Timescale.of(document, least_scale)
    jobs = tuple(map(_JobBuilder(document, scale).job, document["jobs"]))
    return Problem(
        jobs=jobs,
        machines=tuple(_machines(document, jobs, scale)),
        objective=Objective(document["objective"]),
        now=scale.ticks(document.get("now", 0)),
        clock=scale.clock,
        options=Options(**document.get("options", {})),
        name=document.get("name"),
        metadata=document.get("metadata"),
    )


class _JobBuilder:
    def __init__(self, document: Json, scale: Timescale) -> None:
        self._document = document
        self._scale = scale
        self._resumable: bool = document.get("resumable", False)
        self._rate = cache(rate)
        self._plain = cache(self._plain_operation)

    def job(self, job: Json) -> Job:
        return Job(
            id=job["id"],
            operations=tuple([self._operation(operation, job) for operation in job["operations"]]),
            due=self._due(job, job) if "due" in job else None,
            release=self._scale.ticks(job.get("release", 0)),
            metadata=job.get("metadata"),
        )

    def _plain_operation(self, machine: str, duration: float) -> Operation:
        return Operation((Alternative(machine, self._scale.ticks(duration)),), resumable=self._resumable)

    def _operation(self, operation: Json, job: Json) -> Operation:
        # Most operations are a machine and a duration and no more, and equal ones can be one object.
        if len(operation) == 2 and "machine" in operation:
            return self._plain(operation["machine"], operation["duration"])
        ticks, get = self._scale.ticks, operation.get
        ways = get("alternatives") or (operation,)
        return Operation(
            alternatives=tuple([Alternative(way["machine"], ticks(way["duration"])) for way in ways]),
            name=get("name"),
            resumable=operation.get("resumable", self._resumable),
            wait_after=ticks(operation["wait_after"]) if "wait_after" in operation else 0,
            family=get("family"),
            fixed_start=ticks(operation["fixed_start"]) if "fixed_start" in operation else None,
            due=self._due(operation, job) if "due" in operation else None,
            metadata=get("metadata"),
        )

    def _due(self, record: Json, job: Json) -> Due:
        due = record["due"]
        opens = record.get("due_from", due if is_day(due) else None)
        earliness_cost, tardiness_cost = (
            self._rate(record.get(key, job.get(key, self._document[key])))
            for key in ("earliness_cost", "tardiness_cost")
        )
        not_before = None if opens is None else self._scale.ticks(opens)
        return Due(self._scale.deadline(due), not_before, earliness_cost, tardiness_cost)


def _machines(document: Json, jobs: tuple[Job, ...], scale: Timescale) -> Iterator[Machine]:
    named = (way.machine for job in jobs for each in job.operations for way in each.alternatives)
    listed = document.get("machines") or [{"id": name} for name in dict.fromkeys(named)]
    calendars = _Calendars(document, scale)
    for machine in listed:
        setups = machine.get("setups", ())
        yield Machine(
            id=machine["id"],
            calendar=calendars.of(machine),
            changeover=scale.ticks(machine.get("changeover", 0)),
            setups={(setup["from"], setup["to"]): scale.ticks(setup["duration"]) for setup in setups},
            family=machine.get("family"),
        )


class _Calendars:
    """Machines with the same shifts and stops share one calendar, and so share what it has worked out."""

    def __init__(self, document: Json, scale: Timescale) -> None:
        self._default = document.get("calendar")
        self._shifts = {each["id"]: _shifts(each, scale) for each in document.get("calendars", ())}
        self._common: list[Stop] = []
        self._own: defaultdict[str, list[Stop]] = defaultdict(list)
        self._built: dict[tuple[str | None, tuple[Stop, ...]], Calendar] = {}
        self._size = 0
        for index, entry in enumerate(document.get("maintenance", ())):
            self._add(_stop(entry, index, scale), entry.get("machines"))

    def _add(self, stop: Stop | None, machines: list[str] | None) -> None:
        if stop and machines is None:
            self._common.append(stop)
        elif stop and machines:
            for machine in set(machines):
                self._own[machine].append(stop)

    def of(self, machine: Json) -> Calendar:
        name, own = key = machine.get("calendar", self._default), tuple(self._own[machine["id"]])
        if key not in self._built:
            self._size += len(self._common) + len(own)
            if self._size > limits.CALENDAR_STOPS:
                detail = f"Over all machines there are more than {limits.CALENDAR_STOPS:,} stops."
                raise InvalidProblem([Fault("/maintenance", f'{detail} Give repeats with "every".')])
            self._built[key] = Calendar(stops=(*self._common, *own), shifts=self._shifts.get(name))
        return self._built[key]


def _stop(entry: Json, index: int, scale: Timescale) -> Stop | None:
    if not (duration := scale.ticks(entry["duration"])):
        return None
    return Stop(
        start=scale.ticks(entry["start"]),
        duration=duration,
        every=scale.ticks(entry["every"]) if "every" in entry else None,
        until=scale.ticks(entry["until"]) if "until" in entry else None,
        name=entry.get("name"),
        clock=scale.clock if isinstance(entry["start"], str) else None,
        pointer=f"/maintenance/{index}",
    )


def _shifts(calendar: Json, scale: Timescale) -> Shifts:
    weekly = dict.fromkeys(
        Shift(WEEKDAYS.index(day), time_of(shift["from"]), time_of(shift["to"]))
        for shift in calendar["shifts"]
        for day in shift["days"]
    )
    return Shifts(scale.clock, tuple(weekly), frozenset(map(date.fromisoformat, calendar.get("closed", ()))))
