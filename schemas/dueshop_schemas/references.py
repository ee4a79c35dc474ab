"""Checks that names are given once and refer to something.

They also run on a document whose shape had faults, so any key may be missing, and a bad list item is None.
"""

from collections.abc import Collection, Iterator, Sequence

from dueshop_schemas.findings import Findings
from dueshop_schemas.timescale import Json, Path
from dueshop_schemas.wording import pointer, shown, suggestion


def check_references(document: Json, given: Json, findings: Findings) -> None:
    """`given` is the document as it came, which tells a key that was refused from one that was left out."""
    for kind in ("jobs", "machines", "calendars"):
        _once_each(document.get(kind, ()), (kind,), ("id",), "id", findings)
    for index, machine in enumerate(document.get("machines", ())):
        _once_each(machine.get("setups", ()), ("machines", index, "setups"), ("from", "to"), "pair", findings)
    if (calendars := _ids(document, given, "calendars")) is not None:
        _check_calendars(document, calendars, findings)
    if (machines := _ids(document, given, "machines")) is not None:
        _check_machines(document, machines, findings)


def _ids(document: Json, given: Json, kind: str) -> dict[str, None] | None:
    """None when one of them could not be read, as it may be the one that is meant."""
    records = document.get(kind, ())
    if (given.get(kind) is not None and kind not in document) or any("id" not in each for each in records):
        return None
    return dict.fromkeys(each["id"] for each in records)


def _once_each(
    records: Sequence[Json], path: Path, keys: tuple[str, ...], what: str, found: Findings
) -> None:
    first: dict[tuple[str | None, ...], int] = {}
    for index, record in enumerate(records):
        name = tuple(map(record.get, keys))
        if None not in name and first.setdefault(name, index) != index:
            found.fault(
                (*path, index, keys[-1]),
                f"The {what} {' to '.join(map(shown, name))} is repeated: {pointer((*path, first[name]))} "
                "has it too. Change or remove one of them.",
            )


def _check_calendars(document: Json, calendars: Collection[str], findings: Findings) -> None:
    machines = enumerate(document.get("machines", ()))
    users: list[tuple[Path, Json]] = [((), document), *((("machines", at), each) for at, each in machines)]
    for path, user in users:
        if "calendar" in user and user["calendar"] not in calendars:
            findings.fault((*path, "calendar"), _unknown("calendar", user["calendar"], calendars))
    used = {user.get("calendar") for _, user in users}
    for index, calendar in enumerate(document.get("calendars", ())):
        if calendar["id"] not in used:
            advice = 'Name it as the "calendar" of the problem or of a machine.'
            findings.warn(
                ("calendars", index), f"Nothing uses the calendar {shown(calendar['id'])}. {advice}"
            )


def _check_machines(document: Json, listed: Collection[str], findings: Findings) -> None:
    used: dict[str, None] = {}
    for path, operation in _operations(document):
        if "alternatives" in operation:
            _once_each(operation["alternatives"], (*path, "alternatives"), ("machine",), "machine", findings)
        for place, way in enumerate(operation.get("alternatives") or (operation,)):
            if "machine" in way:
                used[way["machine"]] = None
                if listed and way["machine"] not in listed:
                    inner = () if way is operation else ("alternatives", place)
                    findings.fault((*path, *inner, "machine"), _unknown("machine", way["machine"], listed))
    for path, machine in _stopped_machines(document):
        if listed and machine not in listed:
            findings.fault(path, _unknown("machine", machine, listed))
        elif not listed and machine not in used and findings.takes_warnings:
            advice = suggestion(machine, used, "Check its spelling.")
            findings.warn(path, f"No operation uses {shown(machine)}, so stopping it does nothing. {advice}")


def _operations(document: Json) -> Iterator[tuple[Path, Json]]:
    for index, job in enumerate(document.get("jobs", ())):
        for step, operation in enumerate(job.get("operations", ())):
            yield ("jobs", index, "operations", step), operation


def _stopped_machines(document: Json) -> Iterator[tuple[Path, str]]:
    for index, stop in enumerate(document.get("maintenance", ())):
        for place, machine in enumerate(stop.get("machines", ())):
            if machine is not None:
                yield ("maintenance", index, "machines", place), machine


def _unknown(kind: str, name: str, known: Collection[str]) -> str:
    advice = suggestion(name, known, f'Add it to "{kind}s", or use one that is listed there.')
    return f"There is no {kind} {shown(name)}. {advice}"
