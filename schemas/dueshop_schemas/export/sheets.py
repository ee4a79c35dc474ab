"""Writes tables into a workbook so that text stays text and any name makes a legal sheet."""

import io
import re
from collections.abc import Sequence
from datetime import datetime, tzinfo
from typing import Any

from xlsxwriter import Workbook

Cell = str | float | datetime | None
Row = Sequence[Cell]

# The last part is an underscore that Excel would read as the start of an escape, as in _x000D_.
_NOT_IN_NAMES = re.compile(r"[\\/*?:\[\]\x00-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_NAME_LENGTH = 31  # in UTF-16 units
_WIDEST = 60
_SAMPLED_ROWS = 200


class Book:
    def __init__(self, zone: tzinfo) -> None:
        self._zone = zone
        self._content = io.BytesIO()
        self._workbook = Workbook(self._content, {"in_memory": True})
        self._heading = self._workbook.add_format({"bold": True, "bg_color": "#E8EDF2"})
        self._minutes = self._workbook.add_format({"num_format": "ddd yyyy-mm-dd hh:mm"})
        self._seconds = self._workbook.add_format({"num_format": "ddd yyyy-mm-dd hh:mm:ss"})
        self._quoted = self._workbook.add_format({"quote_prefix": True})
        self._taken = {"history"}  # Excel keeps this name for itself
        self._copies: dict[str, int] = {}

    def add(self, name: str, headings: Sequence[str], rows: Sequence[Row], filters: bool = True) -> None:
        sheet = self._workbook.add_worksheet(self._free_name(name))
        for index, column in enumerate(zip(headings, *rows[:_SAMPLED_ROWS], strict=True)):
            sheet.set_column(index, index, min(max(map(_width, column)), _WIDEST))
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        if filters:
            sheet.autofilter(0, 0, len(rows), len(headings) - 1)
        sheet.write_row(0, 0, headings, self._heading)
        for line, row in enumerate(rows, start=1):
            for index, value in enumerate(row):
                self._write(sheet, line, index, value)

    def saved(self) -> bytes:
        self._workbook.close()
        return self._content.getvalue()

    def _write(self, sheet: Any, row: int, column: int, value: Cell) -> None:
        if isinstance(value, datetime):
            self._write_moment(sheet, row, column, value.astimezone(self._zone))
        elif isinstance(value, int | float):
            sheet.write_number(row, column, value)
        elif value:
            # With a quote prefix it is still text after someone edits the cell.
            sheet.write_string(row, column, value, self._quoted if value[0] in "=+-@" else None)

    def _write_moment(self, sheet: Any, row: int, column: int, local: datetime) -> None:
        """A date cell has no offset, so it cannot hold the second pass of an hour that the clocks repeat."""
        if local.fold:
            sheet.write_string(row, column, local.isoformat(" "))
        else:
            style = self._seconds if local.second else self._minutes
            sheet.write_datetime(row, column, local.replace(tzinfo=None), style)

    def _free_name(self, wanted: str) -> str:
        name = stem = _fitted(_NOT_IN_NAMES.sub("-", wanted), _NAME_LENGTH) or "Machine"
        while name.casefold() in self._taken:
            copy = self._copies[stem.casefold()] = self._copies.get(stem.casefold(), 1) + 1
            name = f"{_fitted(stem, _NAME_LENGTH - len(f' ({copy})'))} ({copy})"
        self._taken.add(name.casefold())
        return name


def _fitted(name: str, length: int) -> str:
    return name.strip("' ").encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").strip("' ")


def _width(value: Cell) -> int:
    return 4 + (18 if isinstance(value, datetime) else 8 if isinstance(value, float) else len(str(value)))
