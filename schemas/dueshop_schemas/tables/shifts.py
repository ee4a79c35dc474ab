"""Tables of shifts and closed days, as calendars."""

from collections.abc import Sequence

from dueshop import limits
from dueshop_schemas.tables.dates import weekdays
from dueshop_schemas.tables.draft import Draft, Part
from dueshop_schemas.tables.grid import past_limit
from dueshop_schemas.tables.report import listed, quoted
from dueshop_schemas.tables.shop import Machines
from dueshop_schemas.tables.table import Record

_UNNAMED = "shifts"


def add_calendars(draft: Draft, records: Sequence[Record], machines: Machines) -> None:
    made: dict[str, Part] = {}
    followed = {str(machine.get("calendar")) for machine in draft.parts("machines")}
    for record in records:
        if record.values.get("shift") in followed:  # a machine may name one shift as its calendar
            record.values.setdefault("calendar", record.values["shift"])
        if record.values.keys() & {"days", "opens", "closes"}:
            shift = draft.origins.mark(_shift(record), record)
            for name in _calendar_names(record, draft, machines):
                if name not in made:
                    made[name] = draft.add(
                        "calendars", draft.origins.mark({"id": name, "shifts": []}, record)
                    )
                made[name]["shifts"].append(shift)
    closures = [record for record in records if "closed" in record.values]
    if closures and not draft.parts("calendars"):
        always = {"days": weekdays("daily"), "from": "00:00", "to": "00:00"}
        made[_UNNAMED] = draft.add(
            "calendars", draft.origins.mark({"id": _UNNAMED, "shifts": [always]}, closures[0])
        )
    if (
        sum(len(record.values["closed"]) for record in closures) * len(draft.parts("calendars"))
        > limits.SHOP_ENTRIES
    ):
        raise past_limit(closures[0].table.grid.name, limits.SHOP_ENTRIES, "closed days over all calendars")
    for record in closures:
        _close(record, draft, machines)
    if made and draft.document.get("calendar") is None:
        _choose_default(list(made), records[0], draft)


def _shift(record: Record) -> Part:
    return {
        "days": record.values.get("days"),
        "from": record.values.get("opens"),
        "to": record.values.get("closes"),
    }


def _calendar_names(record: Record, draft: Draft, machines: Machines) -> list[str]:
    """Shifts given for a machine make a calendar of its own, unless the row names one."""
    named = record.values.get("calendar")
    if machines.named(record) is None:
        return [named or _UNNAMED]
    names = []
    for machine in machines.parts(record):
        names.append(named or f"{_UNNAMED} of {machine['id']}")
        if machine.setdefault("calendar", names[-1]) != names[-1]:
            draft.report.fault(
                record.place("machine"), "this machine already has another calendar. Keep one."
            )
    return list(dict.fromkeys(names))


def _close(record: Record, draft: Draft, machines: Machines) -> None:
    is_for_all = "calendar" not in record.values and machines.named(record) is None
    names = [] if is_for_all else _calendar_names(record, draft, machines)
    calendars = [part for part in draft.parts("calendars") if is_for_all or part.get("id") in names]
    if not calendars:
        draft.report.fault(
            record.place("calendar"), "this calendar has no shifts. Add them, or check its name."
        )
    for calendar in calendars:
        if calendar.get("closed") is None:
            calendar["closed"] = []
        if isinstance(calendar["closed"], list):
            calendar["closed"] += record.values["closed"]


def _choose_default(names: list[str], first: Record, draft: Draft) -> None:
    """Shifts that no machine follows would quietly leave the shop open day and night."""
    in_use = any(machine.get("calendar") is not None for machine in draft.parts("machines"))
    if _UNNAMED in names or (len(names) == 1 and not in_use):
        draft.document["calendar"] = _UNNAMED if _UNNAMED in names else names[0]
        draft.report.note(
            f"{first.table.grid.name}: machines with no calendar of their own work these shifts."
        )
    elif not in_use:
        draft.report.fault(
            first.table.place(None, first.table.column("calendar")),
            f"no machine follows any of the calendars {listed(map(quoted, names))}. "
            "Add a table with the columns Machine and Calendar or, if they are the shifts of one shop, "
            'use --columns "ignore=HEADER".',
        )
    else:
        draft.report.note(f"{first.table.grid.name}: machines with no calendar are always open.")
