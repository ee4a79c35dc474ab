"""A table's rows to records of values, with a fault for each cell that cannot be read."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from dueshop_schemas.tables.columns import NEEDED
from dueshop_schemas.tables.conventions import Conventions
from dueshop_schemas.tables.dates import at_time, looks_like_date, numbered_date
from dueshop_schemas.tables.grid import Cell, Row, Unreadable, text_of
from dueshop_schemas.tables.headings import plain
from dueshop_schemas.tables.numbers import Ambiguous, number
from dueshop_schemas.tables.report import Report, quoted
from dueshop_schemas.tables.table import Column, Record, Table, is_blank
from dueshop_schemas.tables.values import CellReader
from dueshop_schemas.tables.vocabulary import KINDS, Kind, Role

_DATE_WORDS = ("date", "datum", "termin", "fecha", "echeance")
_DOTTED_ID = re.compile(r"\d+\.\d*[1-9]")
_NEAR_DAYS = 3 * 366


def read_records(table: Table, conventions: Conventions, start: date | None, report: Report) -> None:
    records = [Record(table, row.number, {}) for row in table.rows]
    _refuse_long_rows(table, records, report)
    for column in table.used:
        kind = KINDS[column.meaning or ""]
        if kind is Kind.ID and _ids_are_exact(table, column):
            kind = Kind.TEXT
        reader = CellReader(
            kind, conventions.decimal, column.date_order or conventions.date_order, column.unit
        )
        if kind is Kind.POINT and _numbers_are_dates(table, column, conventions, start, report):
            reader = replace(reader, numbers_are_dates=True, unit=None)
        _read_column(table, column, reader, records, report)
    if table.role in (Role.OPERATIONS, Role.ROUTINGS):
        records = _fill_down(table, records, NEEDED[table.role][0][0], report)
    groups = (("job",),) if table.role is Role.JOBS and table.column("job") else NEEDED[table.role]
    table.records = [record for record in records if _is_complete(record, groups, report)]


def _ids_are_exact(table: Table, column: Column) -> bool:
    """Whether "1.0" is an id in its own right: in a plan, which quotes its problem, or beside "1.1"."""
    return table.role is Role.PLAN or any(_DOTTED_ID.fullmatch(text_of(cell)) for cell in table.cells(column))


def _refuse_long_rows(table: Table, records: list[Record], report: Report) -> None:
    """In text, a cell beyond the header means that the cells before it may have slipped."""
    width = len(table.header.cells)
    for row, record in zip(table.rows, records, strict=True):
        if table.grid.separator and len(row.cells) > width and any(row.cells[width:]):
            record.faulty = True
            report.fault(
                record.place(),
                f"has {len(row.cells)} cells, but the header has {width}. "
                f"Put quotation marks round a cell that holds {table.grid.separator!r}.",
            )


def _read_column(
    table: Table, column: Column, reader: CellReader, records: list[Record], report: Report
) -> None:
    key, index = column.key, column.index
    known: dict[Cell, Any] = {}
    asked = False
    for row, record in zip(table.rows, records, strict=True):
        cell = row.at(index)
        if is_blank(cell):
            continue
        if isinstance(cell, Unreadable):
            record.faulty = True
            report.fault(record.place(key), f"the cell {cell.why}.")
            continue
        try:
            if cell not in known:
                known[cell] = reader(cell)
            record.values[key] = (
                _timed(known[cell], row, column.clock_column) if column.clock_column else known[cell]
            )
        except ValueError as error:
            record.faulty = True
            if not (asked and isinstance(error, Ambiguous)):
                report.fault(record.place(key), f"{quoted(text_of(cell))} {error}.")
            asked |= isinstance(error, Ambiguous)


def _timed(day: Any, row: Row, clock_column: Column) -> Any:
    clock = row.at(clock_column.index)
    return at_time(day, text_of(clock)) if isinstance(day, date) and not is_blank(clock) else day


def _numbers_are_dates(
    table: Table, column: Column, conventions: Conventions, start: date | None, report: Report
) -> bool:
    """Whether numbers such as 46400 or 20270113 are dates that have lost their format."""
    if column.holds_dates or column.unit:
        return column.holds_dates
    cells = table.cells(column)
    found: list[tuple[Cell, date]] = []
    for cell in cells:
        with suppress(ValueError):
            if not isinstance(cell, Unreadable) and not looks_like_date(cell):
                if not (day := numbered_date(number(cell, conventions.decimal))):
                    return False
                found.append((cell, day))
    if not found:
        return False
    expected = start or any(_speaks_of_dates(table, each) for each in table.used)
    anchor = (start or datetime.now()).toordinal()
    are_dates = bool(expected) and all(abs(day.toordinal() - anchor) < _NEAR_DAYS for _, day in found)
    example, meaning = f"{table.place(None, column)}: {text_of(found[0][0])} is read as", column.meaning
    if are_dates:
        report.note(
            f"{example} the date {found[0][1]}. If it is not, use {column.option(f'{meaning} (minutes)')}."
        )
    else:
        report.note(
            f"{example} a number. If it is the date {found[0][1]}, use {column.option(f'{meaning} (date)')}."
        )
    return are_dates


def _speaks_of_dates(table: Table, column: Column) -> bool:
    if KINDS[column.meaning or ""] is not Kind.POINT or column.meaning in ("start_at", "end_at"):
        return False  # those two are the dated twins of columns that really are numbers
    is_named_so = any(word in plain(column.header) for word in _DATE_WORDS)
    return is_named_so or any(map(looks_like_date, table.cells(column)))


def _fill_down(table: Table, records: list[Record], key: str, report: Report) -> list[Record]:
    """A report may name each job once, above or beside its steps. If any is named twice, a gap is a slip."""
    named = [record.values[key] for record in records if key in record.values]
    if len(named) == len(records) or len(set(named)) < len(named):
        return records
    kept: list[Record] = []
    for record in records:
        above = kept[-1].values if kept else {}
        if key not in record.values and key in above and not record.faulty:
            record.values[key] = above[key]
            if not above.keys() & {"machine", "alternatives", "duration", "run_per_piece", "setup"}:
                record.values = kept.pop().values | record.values
        kept.append(record)
    report.note(f"{table.grid.name}: a row with no {key} belongs to the {key} above it.")
    return kept


def _is_complete(record: Record, groups: tuple[tuple[str, ...], ...], report: Report) -> bool:
    """Report missing cells. A record stays if it says whose it is, so that joins find no false gaps."""
    values = record.values
    for group in groups:
        if not record.faulty and values.keys().isdisjoint(group) and not _times_are_listed(group, values):
            record.faulty = True
            key = next(key for key in group if record.table.column(key))
            report.fault(
                record.place(key), f"the {key.replace('_', ' ')} is missing. Fill it in, or remove the row."
            )
    if record.table.role in (Role.OPERATIONS, Role.ROUTINGS, Role.JOBS, Role.MATRIX):
        return not values.keys().isdisjoint(groups[0])
    return not record.faulty


def _times_are_listed(group: tuple[str, ...], values: dict[str, Any]) -> bool:
    return "duration" in group and "machine" not in values and ":" in values.get("alternatives", "")
