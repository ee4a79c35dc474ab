"""Settling which one column has each meaning, and saying so."""

from collections.abc import Collection
from dataclasses import replace

from dueshop.clock import SECONDS_PER_UNIT
from dueshop_schemas.tables.dates import is_time_of_day, looks_like_date
from dueshop_schemas.tables.grid import Cell, text_of
from dueshop_schemas.tables.headings import Claim
from dueshop_schemas.tables.report import Report, listed, quoted
from dueshop_schemas.tables.table import Column, Table, is_blank
from dueshop_schemas.tables.values import STEP_NUMBER
from dueshop_schemas.tables.vocabulary import KINDS, Kind, Role

_MACHINE = ("machine", "alternatives")
_TIME = ("duration", "run_per_piece", "setup")
# A table needs a column, and each of its rows a cell, from each group.
NEEDED: dict[Role, tuple[tuple[str, ...], ...]] = {
    Role.OPERATIONS: (("job",), _MACHINE, _TIME),
    Role.ROUTINGS: (("product",), _MACHINE, _TIME),
    Role.JOBS: (("job", "product"),),
    Role.MATRIX: (("job",),),
    Role.MAINTENANCE: (("start",), ("duration", "end")),
    Role.SHIFTS: (("days", "closed"), ("opens", "closed"), ("closes", "closed")),
    Role.CLOSED: (("closed",),),
    Role.MACHINES: (("machine",),),
    Role.SETUPS: (("from_family",), ("to_family",), ("duration",)),
    Role.SETTINGS: (),
    Role.PLAN: (("job",), ("step",), ("start", "start_at")),
}
_UNIT_NAMES = {seconds: name for name, seconds in SECONDS_PER_UNIT.items()} | {604800: "week"}


def settle_columns(table: Table, unwanted: Collection[str], report: Report) -> None:
    if table.role is Role.MAINTENANCE:
        _share_the_date(table)
    rivals: dict[str, list[Column]] = {}
    for column in table.used:
        if column.meaning == "step" and column.claim is Claim.POSSIBLE and not _counts(table, column):
            column.meaning = None if table.role is Role.PLAN else "name"
        if column.meaning in unwanted:
            column.meaning = None
        if column.meaning:
            rivals.setdefault(column.key, []).append(column)
    for columns in rivals.values():
        winner = columns[0] if len(columns) == 1 else _winner(table, columns, report)
        for column in columns:
            if column is not winner:
                column.meaning = None
    for group in NEEDED[table.role]:
        needed = group[:2] if group is _TIME else group  # a setup alone more likely hides an unknown header
        if not any(map(table.column, needed)):
            headers = listed((quoted(column.header) for column in table.columns if column.header), 30)
            report.fault(
                table.place(),
                f"this looks like {table.role}, but no column is the {group[0]}. The headers are {headers}. "
                f'Add one, or say which it is with --columns "{group[0]}=HEADER".',
            )


def describe_columns(table: Table) -> str:
    taken = {each.index for column in table.used for each in (column, column.clock_column) if each}
    read = listed((f"{quoted(column.header)} as {_reading(column)}" for column in table.used), 30)
    ignored = [
        quoted(column.header) if column.header else f"column {column.index + 1}"
        for column in table.columns
        if column.index not in taken and (column.header or table.cells(column))
    ]
    rows = f"{len(table.rows):,} row{'' if len(table.rows) == 1 else 's'}"
    return f"{table.grid.name}: {table.role}, {rows}. Read {read}." + (
        f" Ignored {listed(ignored, 30)}." if ignored else ""
    )


def _reading(column: Column) -> str:
    words = column.key.replace("_", " ")
    if column.clock_column:
        return f"{words}, with the time of day in {quoted(column.clock_column.header)}"
    if column.unit and KINDS[column.meaning or ""] is Kind.RATE:
        return f"{words} per {_UNIT_NAMES[column.unit]}"
    if column.unit and KINDS[column.meaning or ""] in (Kind.SPAN, Kind.POINT):
        return f"{words} in {_UNIT_NAMES[column.unit]}s"
    return words


def _share_the_date(table: Table) -> None:
    """One Date column may serve a Start and an End that are only times of day."""
    day = next(
        (each for each in table.used if each.meaning == "start" and each.claim is Claim.POSSIBLE), None
    )
    for clock in table.used:
        if day and clock is not day and clock.meaning in ("start", "end"):
            cells = table.cells(clock)
            if cells and all(map(is_time_of_day, cells)):
                table.columns.append(
                    replace(day, meaning=clock.meaning, claim=Claim.USUAL, clock_column=clock)
                )
                clock.meaning = None


def _counts(table: Table, column: Column) -> bool:
    """Whether a column such as "Operation" numbers the steps, rather than naming them."""
    owner = table.column("job") or table.column("product")
    stems: dict[Cell, str] = {}
    filled = [row for row in table.rows[:1000] if not is_blank(row.at(column.index))]
    counting = 0
    for row in filled:
        if match := STEP_NUMBER.fullmatch(text_of(row.at(column.index))[:40]):
            # Cut1, Drill1 and Cut2 are names, whose numbers give no order.
            if stems.setdefault(row.at(owner.index) if owner else "", match["stem"]) != match["stem"]:
                return False
            counting += 1
    return 2 * counting > len(filled)


def _winner(table: Table, columns: list[Column], report: Report) -> Column:
    filled = [column for column in columns if column.claim is Claim.CHOSEN or table.cells(column)] or columns
    firmest = min(column.claim for column in filled)
    columns = [column for column in filled if column.claim == firmest]
    first, meaning = columns[0], columns[0].meaning or ""
    if KINDS.get(meaning) in (Kind.POINT, Kind.DATES) and len(columns) == 2:
        dated = [column for column in columns if any(map(looks_like_date, table.cells(column)[:20]))]
        other = columns[columns[0] in dated]
        if len(dated) == 1 and meaning == "closed":
            return dated[0]
        if len(dated) == 1 and all(map(is_time_of_day, table.cells(other))):
            dated[0].clock_column = other
            return dated[0]
    if meaning == "name" or all(_same(table, first, column) for column in columns[1:]):
        return first
    if len({column.header for column in columns}) == 1:
        way_out = "Rename or remove all but one."
    else:
        way_out = f"Choose with {' or '.join(column.option(meaning) for column in columns[:4])}."
    headers = " and ".join(quoted(column.header) for column in columns[:4])
    report.fault(table.place(), f"columns {headers} could each be the {meaning}. {way_out}")
    return first


def _same(table: Table, one: Column, other: Column) -> bool:
    return one.unit == other.unit and all(row.at(one.index) == row.at(other.index) for row in table.rows)
