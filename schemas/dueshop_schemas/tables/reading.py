"""Files in, a validated problem out."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from dueshop.collector import collector_paused
from dueshop.errors import InvalidProblem
from dueshop_schemas import Submission, read_problem
from dueshop_schemas.tables.clutter import clear_clutter
from dueshop_schemas.tables.columns import describe_columns, settle_columns
from dueshop_schemas.tables.conventions import find_conventions
from dueshop_schemas.tables.doubts import warn_of_doubts
from dueshop_schemas.tables.draft import Draft
from dueshop_schemas.tables.jobs import add_jobs
from dueshop_schemas.tables.matrices import matrix_operations, tell_matrices
from dueshop_schemas.tables.options import ReadOptions
from dueshop_schemas.tables.quantities import unwanted_meanings
from dueshop_schemas.tables.records import read_records
from dueshop_schemas.tables.report import Report, listed, shown
from dueshop_schemas.tables.settings import add_settings, split_settings
from dueshop_schemas.tables.shifts import add_calendars
from dueshop_schemas.tables.shop import Machines, add_maintenance, add_setups
from dueshop_schemas.tables.sources import Sources, check_sizes
from dueshop_schemas.tables.table import Record, Table
from dueshop_schemas.tables.timebase import settle_timebase
from dueshop_schemas.tables.vocabulary import Role


@dataclass(frozen=True, slots=True)
class Reading:
    submission: Submission
    notes: list[str]  # how the files were read, and what was assumed; show them to the user


@collector_paused()
def read_files(
    files: Sequence[tuple[str, bytes]],
    options: ReadOptions | None = None,
    overrides: Mapping[str, Any] | None = None,
) -> Reading:
    """Read one problem from named files of any kinds, in any order.

    `overrides` are top-level keys of the problem document, and win over the files. `InvalidProblem`
    carries the faults, each naming its file and row.
    """
    options, overrides = options or ReadOptions(), overrides or {}
    options.check()
    check_sizes(files)
    draft = Draft(Report())
    sources = Sources(draft, options)
    for name, content in files:
        sources.open(shown(name, 200), content)
    tables = _understand_headers(sources, options, draft.report)
    _check_for_work(sources, draft, overrides, files[0][0])
    draft.report.stop_if_faulty()
    _read_cells(tables, draft, options, overrides)
    if tables:
        _build(tables, draft)
    if sources.has_instance and draft.document.get("objective") is None:
        draft.document["objective"] = "makespan"
        draft.report.note("The objective is the makespan, as is usual for such instances.")
    draft.report.stop_if_faulty()
    return Reading(_validated(draft), draft.report.notes)


def _understand_headers(sources: Sources, options: ReadOptions, report: Report) -> list[Table]:
    for table in sources.tables:
        sources.choices.seen(table.columns)
        clear_clutter(table, report)
    if not report.faults:
        sources.choices.report_unused()
    matrices = [table for table in sources.tables if table.role is Role.MATRIX]
    tell_matrices(matrices, options.machine_matrix, report)
    unwanted = unwanted_meanings(sources.tables, report)
    tables = []
    for table in sources.tables:
        settle_columns(table, unwanted, report)
        if not report.faults:
            report.note(describe_columns(table))
        tables += split_settings(table, report) if table.role is Role.SETTINGS else [table]
    return tables


def _check_for_work(sources: Sources, draft: Draft, overrides: Mapping[str, Any], first: str) -> None:
    roles = {table.role for table in sources.tables if table.rows}
    if draft.report.faults or "jobs" in draft.document or "jobs" in overrides:
        return
    if roles & {Role.OPERATIONS, Role.MATRIX} or roles >= {Role.JOBS, Role.ROUTINGS}:
        return
    if not sources.tables and not sources.unread and sources.has_document:
        return  # a document alone, whose validation says more
    for why in sources.unread:
        draft.report.add(why)
    found = listed(
        f"{each.grid.name} holds {each.role}{'' if each.rows else ' with no rows'}" for each in sources.tables
    )
    draft.report.add(
        f"There is no work to plan: {found or f'{shown(first)} holds no table'}. "
        "Give operations (Job, Machine, Duration), or orders with their routings. "
        'If a header was not understood, explain it as in --columns "job=HEADER".'
    )


def _read_cells(
    tables: list[Table], draft: Draft, options: ReadOptions, overrides: Mapping[str, Any]
) -> None:
    """Settings come first, because the start and the time unit bear on every other table."""
    conventions = find_conventions(tables, options, draft.report)
    settings = [table for table in tables if table.role is Role.SETTINGS]
    for table in settings:
        read_records(table, conventions[table.grid.file], date.today(), draft.report)
    add_settings(draft, settings, first=True)
    draft.override(overrides)
    start = None
    with suppress(ValueError):
        start = date.fromisoformat(str(draft.document.get("start"))[:10])
    for table in tables:
        if table.role is not Role.SETTINGS:
            read_records(table, conventions[table.grid.file], start, draft.report)
    draft.timebase = settle_timebase(draft.document, tables, draft.report)
    add_settings(draft, [_without(table, overrides) for table in settings], first=False)
    draft.override({key: value for key, value in overrides.items() if key == "options"})


def _without(table: Table, overrides: Mapping[str, Any]) -> Table:
    """The settings that the overrides leave to the table."""
    taken = {
        key
        for part in (overrides, overrides.get("options"))
        if isinstance(part, Mapping)
        for key in part
        if part[key] is not None
    }
    for record in table.records:
        record.values = {key: value for key, value in record.values.items() if key not in taken}
    return table


def _build(tables: list[Table], draft: Draft) -> None:
    def records(*roles: Role) -> list[Record]:
        return [record for table in tables if table.role in roles for record in table.records]

    matrices = [table for table in tables if table.role is Role.MATRIX]
    add_jobs(draft, [*tables, *matrix_operations(matrices, draft.report)])
    wants_due_dates = draft.document.get("objective") in (None, "earliness_tardiness")
    warn_of_doubts(tables, wants_due_dates, draft.report)
    machines = Machines(draft, records(Role.MACHINES))
    add_setups(draft, records(Role.SETUPS), machines)
    add_calendars(draft, records(Role.SHIFTS, Role.CLOSED), machines)
    add_maintenance(draft, records(Role.MAINTENANCE), machines)


def _validated(draft: Draft) -> Submission:
    try:
        submission = read_problem(draft.document)
    except InvalidProblem as error:
        raise InvalidProblem(draft.origins.locate(draft.document, fault) for fault in error.faults) from None
    warnings = [draft.origins.locate(draft.document, warning) for warning in submission.warnings]
    return replace(submission, warnings=[*draft.report.warnings, *warnings])
