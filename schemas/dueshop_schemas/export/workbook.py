"""A schedule as a workbook: a summary, the jobs, the machines, and a dispatch list for each machine."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from zoneinfo import ZoneInfo

from dueshop_schemas.export.sheets import Book, Row
from dueshop_schemas.timescale import Json

_LOAD_TIMES = ("load", "setup", "downtime", "idle")


def schedule_workbook(document: Json) -> bytes:
    unit = f" ({document['time_unit']}s)" if document["time_unit"] else ""
    book = Book(ZoneInfo(document["timezone"] or "UTC"))
    book.add("Summary", ("Schedule", "Value", "Note"), list(_summary(document, unit)), filters=False)
    book.add(
        "Jobs",
        ("Job", "Due", "Completion", f"Earliness{unit}", f"Tardiness{unit}", "Cost", "Why late"),
        list(map(_job, document["jobs"])),
    )
    book.add(
        "Operations",
        ("Job", "Step", "Machine", "Start", "End", "Name"),
        list(map(_operation, document["operations"])),
    )
    book.add(
        "Machines",
        ("Machine", "Operations", *(key.capitalize() + unit for key in _LOAD_TIMES), "Utilisation (%)"),
        list(map(_load, document["machines"])),
    )
    lists = _dispatch_lists(document)
    for machine in document["machines"]:
        headings = ("Machine", "Start", "End", "Job", "Step", "Work", "Family", "Job due")
        book.add(machine["id"], headings, lists[machine["id"]])
    return book.saved()


def _point(record: Json, key: str) -> datetime | float | None:
    twin = record.get(f"{key}_at")
    return datetime.fromisoformat(twin) if twin else record.get(key)


def _summary(document: Json, unit: str) -> Iterator[Row]:
    jobs = document["jobs"]
    if document["name"]:
        yield "Problem", None, document["name"]
    yield "Cost", document["cost"], f"{document['objective']}, by {document['method']}"
    if document["lower_bound"] is not None:
        yield "Lower bound", document["lower_bound"], "Proven optimal" if document["optimal"] else None
    yield "Jobs", len(jobs), None
    yield "Late jobs", sum(job["tardiness"] > 0 for job in jobs), None
    yield "Early jobs", sum(job["earliness"] > 0 for job in jobs), None
    yield f"Makespan{unit}", document["makespan"], None
    yield f"Total flow time{unit}", document["total_flow_time"], None
    if document["start"]:
        yield "Planned from", _point(document, "now"), f"All times are local to {document['timezone']}"
    for candidate in document["candidates"]:
        yield f"Cost by {candidate['method']}", candidate["cost"], candidate["error"]
    for warning in document["warnings"]:
        yield "Warning", None, f"{warning['pointer']} {warning['detail']}".strip()


def _job(job: Json) -> Row:
    why = _why_late(job["why_late"]) if "why_late" in job else None
    times = (_point(job, "due"), _point(job, "completion"), job["earliness"], job["tardiness"])
    return job["id"], *times, job["cost"], why


def _why_late(why: Json) -> str:
    parts = [(why["processing"], "processing"), (why["downtime"], "downtime"), (why["wait_after"], "resting")]
    parts += [(wait["time"], f"waiting for {wait['machine']}") for wait in why["waiting_for"][:5]]
    split = ", ".join(f"{round(time, 2):.15g} {what}" for time, what in parts if time)
    return f"Late even alone. {split}" if why["late_even_alone"] else split


def _operation(each: Json) -> Row:
    return (
        each["job"],
        each["step"],
        each["machine"],
        _point(each, "start"),
        _point(each, "end"),
        each.get("name"),
    )


def _load(machine: Json) -> Row:
    share = None if machine["utilisation"] is None else round(100 * machine["utilisation"], 1)
    return machine["id"], machine["operations"], *(machine[key] for key in _LOAD_TIMES), share


def _dispatch_lists(document: Json) -> dict[str, list[Row]]:
    """What each machine does, in order: operations, setups and maintenance."""
    dues = {job["id"]: _point(job, "due") for job in document["jobs"]}
    setups = [
        {**each, "name": f"Setup from {each['from']}", "family": each["to"]} for each in document["setups"]
    ]
    stops = [
        {"name": "Maintenance", **each} for each in document["downtime"] if each["kind"] == "maintenance"
    ]
    lists: dict[str, list[Row]] = defaultdict(list)
    for each in sorted([*setups, *stops, *document["operations"]], key=lambda it: (it["start"], it["end"])):
        what = (each.get(key) for key in ("job", "step", "name", "family"))
        when = _point(each, "start"), _point(each, "end")
        lists[each["machine"]].append((each["machine"], *when, *what, dues.get(each.get("job"))))
    return lists
