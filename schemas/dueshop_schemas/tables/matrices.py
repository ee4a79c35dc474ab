"""The textbook's layout: a row for each job and a column for each step, in matrices of times and machines."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from dueshop_schemas.tables.grid import text_of
from dueshop_schemas.tables.headings import heading
from dueshop_schemas.tables.numbers import Ambiguous, span
from dueshop_schemas.tables.report import Report, quoted, shown
from dueshop_schemas.tables.roles import matrix_word
from dueshop_schemas.tables.table import Column, Record, Table, is_blank
from dueshop_schemas.tables.vocabulary import Role


def tell_matrices(matrices: Sequence[Table], named: str | None, report: Report) -> None:
    """Give every numbered column its meaning: a machine or a duration."""
    open_ones = [
        table for table in matrices if {each.meaning for each in _steps(table)} != {"machine", "duration"}
    ]
    if len(open_ones) == 1 and _is_by_machine(open_ones[0]) and _holds_times(open_ones[0]):
        _mean(open_ones[0], "duration")
        report.note(f"{open_ones[0].grid.name}: every job visits the machines in the order of the columns.")
    elif len(open_ones) == 2:
        if machines := _machine_matrix(open_ones, named, report):
            for table in open_ones:
                _mean(table, "machine" if table is machines else "duration")
    elif open_ones:
        report.fault(
            open_ones[-1].place(),
            "numbered columns make this a matrix, but there are not two. "
            "Give one of times and one of machines.",
        )


def matrix_operations(matrices: Sequence[Table], report: Report) -> Iterator[Table]:
    """The matrices as tables with one row an operation, each placed at its time."""
    for times in matrices:
        if not any(column.meaning == "duration" for column in _steps(times)):
            continue
        is_whole = any(column.meaning == "machine" for column in _steps(times))
        partners = [table for table in matrices if all(each.meaning == "machine" for each in _steps(table))]
        machines = times if is_whole or not partners else partners[0]
        operations = replace(times, role=Role.OPERATIONS, records=[])
        routes, timed = _by_job(machines, report), _by_job(times, report)
        for job in (*timed, *(job for job in routes if job not in timed)):
            if job in timed and job in routes:
                operations.records += _route(timed[job], routes[job], operations, report)
            else:
                record, other = (timed[job], machines) if job in timed else (routes[job], times)
                report.fault(
                    record.place("job"), f"job {shown(job)} is not in {other.grid.name}. Add its row."
                )
                record.faulty = True
        yield operations


def _route(times: Record, machines: Record, operations: Table, report: Report) -> Iterator[Record]:
    if times.faulty or machines.faulty:
        times.faulty = machines.faulty = True
        return
    visits = _cells(machines, "machine")
    durations = _cells(times, "duration")
    if times is machines and not visits and _is_by_machine(times.table):
        visits = {each.step: each.header for each in _steps(times.table) if each.step in durations}
    by_machine = times is not machines and _is_by_machine(times.table)
    unused = dict(durations)
    for step, machine in visits.items():
        column = _machine_number(machine) if by_machine else step
        unused.pop(column, None)
        if column in durations:
            values = {
                "job": times.values["job"],
                "step": step,
                "machine": machine,
                "duration": durations[column],
            }
            yield Record(operations, times.row, values)
        else:
            place = machines.place(f"machine {step}")
            report.fault(
                place, f"{quoted(machine)} has no time in {times.place()}. Fill in both, or neither."
            )
    for step, duration in unused.items():
        if duration:
            place = times.place(f"duration {step}")
            report.fault(place, f"this time has no machine in {machines.place()}. Fill in both, or neither.")


def _cells(record: Record, meaning: str) -> dict[int, Any]:
    named = ((key.partition(" "), value) for key, value in record.values.items())
    return {int(step): value for (word, _, step), value in named if word == meaning}


def _machine_number(machine: str) -> int:
    numbered = heading(machine).numbered()
    return numbered[1] if numbered else -1


def _by_job(table: Table, report: Report) -> dict[str, Record]:
    rows: dict[str, Record] = {}
    for record in table.records:
        if (first := rows.setdefault(record.values["job"], record)) is not record:
            report.fault(record.place("job"), f"this job is also in row {first.row}. Give each job one row.")
    return rows


def _steps(table: Table) -> list[Column]:
    return [column for column in table.used if column.step is not None]


def _mean(table: Table, meaning: str) -> None:
    for column in _steps(table):
        column.meaning = meaning


def _is_by_machine(table: Table) -> bool:
    """Whether the headers are machines (M1, M2) rather than steps."""
    return all(matrix_word(column) == "machine" for column in _steps(table))


def _machine_matrix(pair: Sequence[Table], named: str | None, report: Report) -> Table | None:
    """The first test that just one of the two passes decides."""
    tests = (
        lambda table: named in (table.grid.sheet, table.grid.file, PurePath(table.grid.file).name) and named,
        lambda table: not _holds_times(table),
        lambda table: all(text.removesuffix(".0").isdigit() for row in _texts(table) for text in row),
        lambda table: _label(table) != "duration",
        lambda table: _label(table) == "machine",
        _visits_each_once,
        lambda table: table.column("due") is None,
    )
    for test in tests:
        if len(passed := [table for table in pair if test(table)]) == 1:
            return passed[0]
    names = [quoted(table.grid.sheet or table.grid.file) for table in pair]
    report.fault(
        pair[0].place(),
        f"either this or {pair[1].grid.name} could be the matrix of machines. "
        f"Choose with --machine-matrix {names[0]} or --machine-matrix {names[1]}.",
    )
    return None


def _texts(table: Table) -> list[list[str]]:
    indexes = [column.index for column in _steps(table)]
    return [[text_of(cell) for cell in map(row.at, indexes) if not is_blank(cell)] for row in table.rows]


def _holds_times(table: Table) -> bool:
    """Most cells are enough, so that a slip among the times is reported as one."""
    texts = [text for row in _texts(table)[:100] for text in row]
    return 2 * sum(map(_is_time, texts)) > len(texts)


def _is_time(text: str) -> bool:
    try:
        span(text or "?", None, None)
    except ValueError as error:
        return isinstance(error, Ambiguous)
    return True


def _label(table: Table) -> str | None:
    """What the headers, the corner or a title say that the matrix holds."""
    if any(column.unit or matrix_word(column) == "duration" for column in _steps(table)):
        return "duration"
    above = [cell for row in table.grid.rows[:50] if row.number <= table.header.number for cell in row.cells]
    words = [word for cell in above for word in text_of(cell).split()[:10]]
    meanings = {found[0] for word in words if (found := heading(word.rstrip("sS")).meaning(Role.OPERATIONS))}
    if "duration" in meanings:
        return "duration"
    return "machine" if "machine" in meanings and not _is_by_machine(table) else None


def _visits_each_once(table: Table) -> bool:
    """Whether the rows are like routes: none repeats a value, and all draw on the same few."""
    rows = _texts(table)
    values = {text for row in rows for text in row}
    return all(len(set(row)) == len(row) for row in rows) and len(values) <= len(_steps(table))
