"""One sheet's cells. Memory follows the cells that hold something, wherever on the sheet they are."""

import re
from bisect import bisect_left, bisect_right
from functools import lru_cache

from dueshop import limits
from dueshop_schemas.tables.archive import Archive, Attributes
from dueshop_schemas.tables.formats import Format
from dueshop_schemas.tables.grid import Cell, Row, Unreadable, past_limit, tidy
from dueshop_schemas.tables.report import shown

_DIGITS = "0123456789"
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
_UNSAVED = Unreadable("is a formula whose result was not saved. Open the workbook in Excel and save it")


class Strings:
    """Gathers text, which a workbook may split into runs and follow with its pronunciation."""

    def __init__(self) -> None:
        self.shared: list[Cell] = []
        self._runs: list[str] = []

    def closed(self, tag: str, text: str) -> None:
        if tag == "t":
            self._runs.append(text)
        elif tag == "rPh":
            del self._runs[-1:]
        elif tag == "si":
            self.shared.append(self.take())

    def take(self) -> Cell:
        text = "".join(self._runs)
        self._runs.clear()
        if len(text) > limits.TEXT_LENGTH:  # any number of cells may share it
            return Unreadable(f"is longer than {limits.TEXT_LENGTH:,} characters. Shorten it")
        return tidy(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)


class Worksheet:
    def __init__(self, place: str, archive: Archive, strings: Strings, formats: list[Format]) -> None:
        self.rows: list[Row] = []
        self.has_hidden_rows = False
        self._place, self._archive, self._strings, self._formats = place, archive, strings, formats
        self._row = Row(0, [])
        self._column = -1
        self._cell: Attributes = {}
        self._value: str | None = None
        self._is_formula = False

    def read(self, path: str) -> None:
        xml = self._archive.read(path)
        self._archive.allowance.spend(xml.count(b"row>") - xml.count(b"<row>"), "rows", self._place)
        self._archive.parse(xml, self._opened, self._closed)

    def _opened(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell, self._value, self._is_formula = attributes, None, False
            address = attributes.get("r")
            self._column = _column_index(address.rstrip(_DIGITS)) if address else self._column + 1
        elif tag == "row":
            self._row, self._column = Row(int(attributes.get("r", self._row.number + 1)), []), -1
            self.has_hidden_rows |= attributes.get("hidden") in ("1", "true")
        elif tag == "mergeCell":
            self._fill_down(attributes["ref"])

    def _closed(self, tag: str, text: str) -> None:
        if tag == "v":
            self._value = text
        elif tag == "c":
            if (cell := self._content()) != "":
                self._put(self._row, self._column, cell)
        elif tag == "row":
            if self._row.cells:
                self.rows.append(self._row)
        elif tag == "f":
            self._is_formula = True
        else:
            self._strings.closed(tag, text)

    def _content(self) -> Cell:
        kind, value = self._cell.get("t", "n"), self._value
        if kind == "inlineStr":
            return self._strings.take()
        if not value:
            return _UNSAVED if self._is_formula and (kind != "str" or value is None) else ""
        if kind == "s":
            return self._strings.shared[int(value)]
        if kind == "e":
            return Unreadable(f"holds the error {shown(value)}. Mend its formula")
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        if kind != "n":
            return tidy(value)
        style = int(self._cell.get("s", 0))
        return self._formats[style](float(value)) if style < len(self._formats) else float(value)

    def _put(self, row: Row, column: int, cell: Cell) -> None:
        gap = column - len(row.cells)
        if column >= limits.TABLE_COLUMNS:
            raise past_limit(f"{self._place}, row {row.number}", limits.TABLE_COLUMNS, "columns")
        if gap < 0:
            row.cells[column] = cell
            return
        if gap:
            self._archive.allowance.spend(gap, "cells", self._place)
            row.cells.extend([""] * gap)
        row.cells.append(cell)

    def _fill_down(self, merged: str) -> None:
        """Give a merged cell's value to each of its rows, but not across: a title stays one cell."""
        first, _, last = merged.partition(":")
        letters = first.rstrip(_DIGITS)
        top, bottom = int(first[len(letters) :]), int((last or first).lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        begin = bisect_left(self.rows, top, key=lambda row: row.number)
        rows = self.rows[begin : bisect_right(self.rows, bottom, key=lambda row: row.number)]
        self._archive.allowance.spend(len(rows), "cells", self._place)
        column = _column_index(letters)
        if rows and rows[0].number == top and (cell := rows[0].at(column)) != "":
            for row in rows[1:]:
                self._put(row, column, cell)


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a cell's address")
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1])) - 1
