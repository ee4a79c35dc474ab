"""Warnings about tables that can be read, but probably do not say what their author meant."""

import re
from collections.abc import Sequence

from dueshop_schemas.tables.grid import text_of
from dueshop_schemas.tables.headings import plain
from dueshop_schemas.tables.report import Report, listed, quoted
from dueshop_schemas.tables.table import Column, Record, Table
from dueshop_schemas.tables.vocabulary import Role


def warn_of_doubts(tables: Sequence[Table], wants_due_dates: bool, report: Report) -> None:
    work = [table for table in tables if table.role in (Role.OPERATIONS, Role.ROUTINGS)]
    for key in ("job", "product", "machine", "family"):
        _near_twins(key, work, report)
    for table in work:
        _setups_alone(table, report)
        if len(work) > 1 and table.role is Role.OPERATIONS:
            _stops_as_work(table, report)
    for table in tables:
        if table.role is Role.MACHINES and len(table.used) == 1 and (ignored := _ignored_figures(table)):
            report.warn(
                table.place(),
                f"read only as a list of machines, without {_headers(ignored)}. "
                "If these are stops, name their columns Start and Duration.",
            )
    if wants_due_dates and not any(table.column("due") or table.column("step_due") for table in tables):
        _no_due_dates(tables, report)


def _near_twins(key: str, tables: Sequence[Table], report: Report) -> None:
    firsts: dict[str, Record] = {}
    for record in (record for table in tables for record in table.records if key in record.values):
        firsts.setdefault(record.values[key], record)
    spellings: dict[str, str] = {}
    for name, record in firsts.items():
        loose = "".join(plain(name).split()).rstrip(".").lstrip("0")
        if (twin := spellings.setdefault(loose, name)) != name:
            report.warn(
                record.place(key),
                f"{quoted(name)} and {quoted(twin)} are each taken as a {key} of its own. "
                "If they are one, spell them alike.",
            )


def _setups_alone(table: Table, report: Report) -> None:
    key = "run_per_piece" if table.column("run_per_piece") else "duration"
    for record in table.records:
        if "setup" in record.values and record.values.keys().isdisjoint(("duration", "run_per_piece")):
            report.warn(
                record.place(key), "is empty, so the step takes only its setup. Write 0 if that is right."
            )


def _stops_as_work(table: Table, report: Report) -> None:
    """Maintenance has work orders too."""
    job = table.column("job")
    starts = any("start" in column.header.lower() for column in table.columns if not column.meaning)
    if job and starts and not (table.column("step") or table.column("due")):
        report.warn(
            table.place(),
            f"read as operations, whose starts are ignored. If these are stops, use {job.option('ignore')}.",
        )


def _no_due_dates(tables: Sequence[Table], report: Report) -> None:
    for table in tables:
        if table.role in (Role.OPERATIONS, Role.JOBS, Role.MATRIX) and (ignored := _ignored_figures(table)):
            report.warn(
                table.place(),
                "no column was read as the due date, so no job can be early or late. "
                f'If it is among {_headers(ignored)}, use --columns "due=HEADER".',
            )


def _ignored_figures(table: Table) -> list[Column]:
    """The ignored columns that hold numbers or dates."""
    return [
        column
        for column in table.columns
        if not column.meaning
        and any(re.match(r"\d", text_of(row.at(column.index))) for row in table.rows[:20])
    ]


def _headers(columns: list[Column]) -> str:
    return listed(quoted(column.header) for column in columns)
