"""The sound part of a faulty document, so that the engine can add its faults to the same answer."""

from collections.abc import Sequence

from dueshop.errors import Fault, InvalidProblem
from dueshop.validation import validate
from dueshop_schemas.building import build_problem
from dueshop_schemas.timescale import Json

# A fault under any of these leaves it unknown when a machine is open.
_FOUNDATIONS = {"start", "timezone", "time_unit", "now", "calendar", "calendars", "machines", "resumable"}
_NO_STOP = {"start": 0, "duration": 0}
_DEFAULTS = {"earliness_cost": 1, "tardiness_cost": 2, "objective": "earliness_tardiness", "options": {}}


def further_faults(document: Json, faults: Sequence[Fault]) -> list[Fault]:
    """What the engine refuses even with every faulty operation and stop taken away."""
    places = [tuple(fault.pointer.split("/")[1:]) for fault in faults]
    if not document.get("jobs") or any(not place or place[0] in _FOUNDATIONS for place in places):
        return []
    faulty = {place[:length] for place in places for length in (2, 4)}
    idle = {"machine": (document.get("machines") or [{"id": "idle"}])[0]["id"], "duration": 0}
    stops = enumerate(document.get("maintenance", ()))
    sound = {
        **document,
        **_DEFAULTS,
        "maintenance": [_NO_STOP if ("maintenance", str(index)) in faulty else stop for index, stop in stops],
        "jobs": [_sound_job(job, index, faulty, idle) for index, job in enumerate(document["jobs"])],
    }
    try:
        validate(build_problem(sound))
    except InvalidProblem as error:
        return [fault for fault in error.faults if fault.pointer.startswith(("/jobs/", "/maintenance/"))]
    return []


def _sound_job(job: Json, index: int, faulty: set[tuple[str, ...]], idle: Json) -> Json:
    if ("jobs", str(index)) not in faulty:
        return job
    # Its fixed starts go too: they cannot be judged without the rest of the route.
    route = [
        idle if ("jobs", str(index), "operations", str(step)) in faulty or "fixed_start" in each else each
        for step, each in enumerate(job.get("operations", ()))
    ]
    return {"id": f"{job.get('id', '')} (number {index + 1})".strip(), "operations": route or [idle]}
