"""Rows of work to a route: steps in order, each with the machines that can do it."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from dueshop_schemas.tables.draft import Draft, Part
from dueshop_schemas.tables.numbers import span
from dueshop_schemas.tables.report import Report, quoted, shown
from dueshop_schemas.tables.table import Record
from dueshop_schemas.tables.values import identifier, split_list

Step = list[Record]  # one row for each alternative

_DETAILS = ("name", "wait_after", "family", "resumable", "fixed_start")
_MILESTONE = ("step_due", "step_due_from", "step_earliness_cost", "step_tardiness_cost")
_DETAIL_KEYS = frozenset(_DETAILS + _MILESTONE)


def steps_of(records: Sequence[Record], report: Report) -> list[Step]:
    """By their numbers or, where there are none, in the order of the rows."""
    unnumbered = [record for record in records if "step" not in record.values]
    if not unnumbered:
        ordered = sorted(records, key=lambda record: record.values["step"])
        return [list(rows) for _, rows in groupby(ordered, key=lambda record: record.values["step"])]
    if len(unnumbered) < len(records):
        for record in unnumbered:
            if not record.faulty:
                report.fault(
                    record.place("step"), "the step is missing, though the others have one. Fill it in."
                )
    elif len({record.table for record in records}) > 1:
        report.fault(
            records[-1].place(),
            f"this route began in {records[0].place()}, so its order is unclear. Add a step column.",
        )
    elif len(records) > 1:
        report.note(
            f"{records[0].table.grid.name}: with no step numbers, each route is in the order of its rows. "
            'If a column gives the order, use --columns "step=HEADER".'
        )
    return [[record] for record in records]


def operation_of(step: Step, quantity: float, machines: Collection[str], draft: Draft) -> Part:
    ways: dict[str, Part] = {}
    for record in step:
        for machine, duration in _ways(record, quantity, machines, draft):
            way = {"machine": machine, "duration": draft.timebase.written("duration", duration)}
            if ways.setdefault(machine, draft.origins.mark(way, record)) is not way and len(step) > 1:
                draft.report.fault(
                    record.place("step"),
                    f"repeats the step and machine of {step[0].place()}. Remove one, or renumber it.",
                )
    if len(ways) == 1:
        operation = next(iter(ways.values()))
    else:
        operation = draft.origins.mark({"alternatives": list(ways.values())}, step[0])
    if len(step) > 1:
        draft.report.note(f"{step[0].table.grid.name}: rows with the same step are its alternative machines.")
    for record in step:
        if not _DETAIL_KEYS.isdisjoint(record.values):
            _add_details(operation, record, step[0], draft)
    return operation


def _add_details(operation: Part, record: Record, first: Record, draft: Draft) -> None:
    for key in (*_DETAILS, *_MILESTONE):
        if key in record.values:
            value = draft.timebase.written(key, record.values[key])
            if operation.setdefault(key.removeprefix("step_"), value) != value and key != "name":
                draft.report.fault(
                    record.place(key),
                    f"differs from row {first.row}, an alternative for the same step. Make them agree, "
                    "or give the rows different steps.",
                )


def _ways(
    record: Record, quantity: float, machines: Collection[str], draft: Draft
) -> Iterator[tuple[str, float]]:
    values, amount = record.values, draft.timebase.amount
    if values.get("duration") and values.get("run_per_piece"):
        column = record.table.column("duration")
        draft.report.fault(
            record.table.place(None, column),
            "there is a time per piece too, and either could give the duration. "
            f"Leave one out, as with {column.option('ignore') if column else ''}.",
        )
    setup = amount(values.get("setup", 0.0))
    duration = (
        setup + amount(values.get("duration", 0.0)) + quantity * amount(values.get("run_per_piece", 0.0))
    )
    if "machine" in values:
        for machine in _named(values["machine"], machines, record, draft.report):
            yield machine, duration
    for entry in split_list(values["alternatives"]) if "alternatives" in values else ():
        if entry in machines or ":" not in entry:
            yield identifier(entry), duration
        else:
            machine, _, own = entry.partition(":")
            yield machine.strip(), setup + _own_time(own.strip(), quantity, record, draft)


def _own_time(text: str, quantity: float, record: Record, draft: Draft) -> float:
    """The 7.5 of "M2:7.5", which stands in for the row's own time and has the same unit."""
    per_piece = "run_per_piece" in record.values
    column = record.table.column("run_per_piece" if per_piece else "duration")
    try:
        time = span(text or "?", ".", column.unit if column else None)
    except ValueError as error:
        draft.report.fault(
            record.place("alternatives"), f"{quoted(text)} {error}. Write them as M2:7.5 | M3:9."
        )
        return 0.0
    return draft.timebase.amount(time) * (quantity if per_piece else 1)


def _named(cell: str, machines: Collection[str], record: Record, report: Report) -> list[str]:
    if cell in machines:
        return [cell]
    parts = split_machines(cell)
    if "|" not in cell and not all(part in machines for part in parts):
        return [cell]
    report.note(
        f"{record.table.grid.name}: a cell such as {shown(' | '.join(parts[:2]))} lists alternative machines."
    )
    return parts or [cell]


def split_machines(cell: str) -> list[str]:
    return [part for part in map(str.strip, re.split(r"\|" if "|" in cell else r"[,;/]| or ", cell)) if part]
