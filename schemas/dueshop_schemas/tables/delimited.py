"""CSV, whatever its separator and line ends."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from dueshop import limits
from dueshop_schemas.tables.grid import Allowance, Cell, Grid, Row, past_limit, tidy
from dueshop_schemas.tables.headings import is_known
from dueshop_schemas.tables.options import SEPARATORS
from dueshop_schemas.tables.report import Refused

_SEP_LINE = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)


def read_delimited(name: str, text: str, separator: str | None, allowance: Allowance) -> Grid:
    if declared := _SEP_LINE.match(text):
        text = text[declared.end() :]
        separator = separator or declared[1]
    separator = SEPARATORS.get(separator.lower(), separator) if separator else _likeliest_separator(text)
    text = text.rstrip(separator + " \r\n")
    lines = max(text.count("\n"), text.count("\r")) + 1
    allowance.spend(lines, "rows", name)
    allowance.spend(lines + text.count(separator), "cells", name)
    try:
        rows = list(_rows(name, text, separator, strict=True))
    except Refused:
        # Text after a closing quote is harmless, unless the quotes have swallowed other rows.
        rows = list(_rows(name, text + "\n", separator, strict=False))
        if any("\n" in str(cell) or "\r" in str(cell) for row in rows for cell in row.cells):
            raise
        if text[max(text.rfind("\n"), text.rfind("\r")) + 1 :].count('"') % 2:
            raise
    return Grid(name, rows, separator=separator)


def _records(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
    )


def _rows(name: str, text: str, separator: str, strict: bool) -> Iterator[Row]:
    number = 0
    try:
        for number, record in enumerate(_records(text, separator, strict), 1):
            if len(record) > limits.TABLE_COLUMNS and any(record[limits.TABLE_COLUMNS :]):
                raise past_limit(f"{name}, row {number}", limits.TABLE_COLUMNS, "columns")
            cells: list[Cell] = [_cell(field) if field else "" for field in record[: limits.TABLE_COLUMNS]]
            if any(cells):
                yield Row(number, cells)
    except csv.Error:
        raise Refused(
            f"{name}, row {number + 1}",
            'a quotation mark (") is not closed, or a cell is far too long. Mend the row.',
        ) from None


def _cell(field: str) -> str:
    text = tidy(field)
    # ="0010" is how an export stops Excel from dropping leading zeros.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _likeliest_separator(text: str) -> str:
    """The one that reveals the most known headers or, failing that, the most even rows."""

    def evidence(separator: str) -> tuple[int, int]:
        rows = [row for row in islice(_records(text[:65536], separator), 60) if len(row) > 1]
        known = max((sum(map(is_known, row[:100])) for row in rows), default=0)
        return known, max(Counter(map(len, rows)).values(), default=0)

    return max("\t;,|", key=evidence)
