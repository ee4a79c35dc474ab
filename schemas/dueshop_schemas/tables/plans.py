"""A plan made elsewhere, or by us, as a table of operations with their starts."""

import re
from typing import Any

from dueshop_schemas.tables.choices import Choices
from dueshop_schemas.tables.clutter import clear_clutter
from dueshop_schemas.tables.columns import settle_columns
from dueshop_schemas.tables.conventions import find_conventions
from dueshop_schemas.tables.decoding import decode
from dueshop_schemas.tables.delimited import read_delimited
from dueshop_schemas.tables.grid import Allowance, Cell, Grid
from dueshop_schemas.tables.numbers import Seconds
from dueshop_schemas.tables.options import ReadOptions
from dueshop_schemas.tables.records import read_records
from dueshop_schemas.tables.report import Refused, Report, shown
from dueshop_schemas.tables.roles import find_table
from dueshop_schemas.tables.sources import check_sizes
from dueshop_schemas.tables.table import Record, Table
from dueshop_schemas.tables.timebase import Timebase
from dueshop_schemas.tables.vocabulary import Role
from dueshop_schemas.tables.workbook import is_workbook, read_workbook

# The apostrophe that keeps text in a schedule's CSV from becoming a formula.
_GUARD = re.compile(r"""(?:^|(?<=[;\t\r\n]))'(?=[ "]*[-=+@－＝＋＠])""")


def read_plan(name: str, content: bytes, options: ReadOptions | None = None) -> list[dict[str, Any]]:
    """The `operations` of a plan in CSV or XLSX, for an evaluation. Raises `InvalidProblem`."""
    options, report = options or ReadOptions(), Report()
    options.check()
    check_sizes([(name, content)])
    tables = []
    try:
        tables = _plan_tables(shown(name, 200), content, options, report)
    except Refused as refusal:
        report.add(str(refusal))
    for table in tables:
        clear_clutter(table, report)
        settle_columns(table, (), report)
        for column in table.used:
            column.unit = None  # a header can only be repeating the problem's unit
    report.stop_if_faulty()
    conventions = find_conventions(tables, options, report)
    for table in tables:
        read_records(table, conventions[table.grid.file], None, report)
    entries = [_entry(record, report) for table in tables for record in table.records]
    report.stop_if_faulty()
    _count_from_one(entries)
    return entries


def _count_from_one(entries: list[dict[str, Any]]) -> None:
    """Steps numbered as in an ERP (10, 20) or from 0 become places in the route, as the problem's did.

    A plan that does count from 1 is left alone, so that a gap in it is reported as the step that is missing.
    """
    if min((entry["step"] for entry in entries), default=1) == 1:
        return
    numbers: dict[str, set[float]] = {}
    for entry in entries:
        numbers.setdefault(entry["job"], set()).add(entry["step"])
    places = {
        (job, number): place
        for job, route in numbers.items()
        for place, number in enumerate(sorted(route), 1)
    }
    for entry in entries:
        entry["step"] = places[entry["job"], entry["step"]]


def _grids(name: str, content: bytes, options: ReadOptions, report: Report) -> list[Grid]:
    if is_workbook(content):
        return read_workbook(name, content, options.sheets, Allowance(), report)
    text = decode(name, content, options.encoding, report)
    return [read_delimited(name, text, options.separator, Allowance())]


def _plan_tables(name: str, content: bytes, options: ReadOptions, report: Report) -> list[Table]:
    choices = Choices(options.columns, report)
    found = [find_table(grid, choices, Role.PLAN) for grid in _grids(name, content, options, report)]
    tables = [
        each
        for each in found
        if each and each.column("job") and (each.column("start") or each.column("start_at"))
    ]
    if not tables:
        raise Refused(name, "has no table with the columns Job, Step and Start. Add those headers.")
    return _without_views([table for table in tables if table.column("step")] or tables)


def _without_views(tables: list[Table]) -> list[Table]:
    """A sheet that repeats a step of an earlier one, as a dispatch list does, is only a view of the plan."""
    kept: list[Table] = []
    seen: set[tuple[Cell, ...]] = set()
    for table in tables:
        keys = [column.index for column in table.used if column.meaning in ("job", "step")]
        table.rows = [row for row in table.rows if any(map(row.at, keys))]  # not setups and stops
        steps = {tuple(map(row.at, keys)) for row in table.rows}
        if steps and seen.isdisjoint(steps):
            kept.append(table)
            seen |= steps
    return kept


def _entry(record: Record, report: Report) -> dict[str, Any]:
    entry = {}
    for key, value in record.values.items():
        if isinstance(value, Seconds):
            report.fault(
                record.place(key), "needs a date with its time, or a plain number in the problem's time unit."
            )
        if isinstance(value, str) and record.table.grid.separator:
            value = _GUARD.sub("", value)
        entry[key] = Timebase().written(key, value)
    return entry
