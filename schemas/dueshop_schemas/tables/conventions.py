"""A file's decimal mark and order of dates: as the user says, or as its unambiguous cells show."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dueshop_schemas.tables.dates import date_orders, looks_like_date, needs_order
from dueshop_schemas.tables.grid import Cell, text_of
from dueshop_schemas.tables.numbers import decimal_marks, has_two_readings
from dueshop_schemas.tables.options import DECIMAL_MARKS, ReadOptions
from dueshop_schemas.tables.report import Report, quoted
from dueshop_schemas.tables.table import Table
from dueshop_schemas.tables.values import split_list
from dueshop_schemas.tables.vocabulary import KINDS, Kind

_ORDER_NAMES = {"dmy": "day first", "mdy": "month first"}


class Conventions(NamedTuple):
    decimal: str | None
    date_order: str | None


def find_conventions(tables: Sequence[Table], options: ReadOptions, report: Report) -> dict[str, Conventions]:
    """By file, because two files may come from two systems."""
    files: dict[str, list[Table]] = {}
    for table in tables:
        files.setdefault(table.grid.file, []).append(table)
    found = {}
    for file, own in files.items():
        cells = list(dict.fromkeys(cell for table in own for cell in _figures(table)))
        dates = [cell for cell in cells if looks_like_date(cell)]
        numbers = [cell for cell in cells if not looks_like_date(cell)]
        decimal = DECIMAL_MARKS.get((options.decimal or "").lower()) or _decimal(own[0], numbers, report)
        found[file] = Conventions(
            decimal, (options.date_order or "").lower() or _date_order(own, dates, report)
        )
    return found


def _figures(table: Table) -> Iterator[Cell]:
    for column in table.used:
        kind = KINDS[column.meaning or ""]
        if kind in (Kind.NUMBER, Kind.RATE, Kind.SPAN, Kind.POINT):
            yield from table.cells(column)
        elif kind is Kind.DATES:
            yield from (part for cell in table.cells(column) for part in split_list(text_of(cell)))


def _decimal(table: Table, cells: list[Cell], report: Report) -> str | None:
    marks = decimal_marks(cells)
    doubtful = [text_of(cell) for cell in cells if has_two_readings(cell)]
    # Where commas part the cells, an unquoted 1.234 is what a program writes for a fraction.
    if not marks and table.grid.separator == "," and not any("," in text for text in doubtful):
        marks = {"."}
    if len(marks) != 1:
        return None
    mark = marks.pop()
    if doubtful or mark == ",":
        example = f", even in {quoted(doubtful[0])}" if doubtful else ""
        name = "point" if mark == "." else "comma"
        report.note(f"{table.grid.file}: numbers have a decimal {name}{example}. If not, use --decimal.")
    return mark


def _date_order(tables: list[Table], cells: list[Cell], report: Report) -> str | None:
    open_dates = [text_of(cell) for cell in cells if needs_order(cell)]
    if not open_dates:
        return None
    anywhere = (cell for table in tables for row in table.rows[:1000] for cell in row.cells)
    orders = date_orders(open_dates) or date_orders(anywhere)
    if not orders and all("." in text[:3] for text in open_dates):
        orders = {"dmy"}  # wherever dates are written with points, the day comes first
    if len(orders) != 1:
        return None
    order, file = orders.pop(), tables[0].grid.file
    report.note(
        f"{file}: dates such as {quoted(open_dates[0])} are {_ORDER_NAMES[order]}. If not, use --date-order."
    )
    return order
