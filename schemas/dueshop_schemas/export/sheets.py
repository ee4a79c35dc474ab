"""Writes tables into a workbook so that text stays text and any name makes a legal sheet."""

import io
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

Row = Sequence[str | float | datetime | None]

_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_EXCEL_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_NAMES = re.compile(rf"[\\/*?:\[\]\t\n]|{_NOT_XML.pattern}|{_EXCEL_ESCAPE.pattern}")
_NAME_LENGTH = 31  # in UTF-16 units
_WIDEST = 60
_SAMPLED_ROWS = 200
_BOLD = Font(bold=True)
_SHADED = PatternFill("solid", fgColor="E8EDF2")


class Book:
    def __init__(self) -> None:
        self._workbook = Workbook(write_only=True)
        self._taken = {"history"}  # Excel keeps this name for itself
        self._copies: dict[str, int] = {}

    def add(self, name: str, headings: Sequence[str], rows: Sequence[Row], filters: bool = True) -> None:
        sheet = self._workbook.create_sheet(self._free_name(name))
        for index, column in enumerate(zip(headings, *rows[:_SAMPLED_ROWS], strict=True), start=1):
            sheet.column_dimensions[get_column_letter(index)].width = min(max(map(_width, column)), _WIDEST)
        sheet.freeze_panes = "A2"
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        if filters:
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{len(rows) + 1}"
        sheet.append([_heading(sheet, heading) for heading in headings])
        for row in rows:
            sheet.append([_cell(sheet, value) for value in row])
        sheet.close()  # each open sheet holds a file, and a shop may have thousands of machines

    def saved(self) -> bytes:
        content = io.BytesIO()
        self._workbook.save(content)
        return content.getvalue()

    def _free_name(self, wanted: str) -> str:
        name = stem = _fitted(_NOT_IN_NAMES.sub("-", wanted), _NAME_LENGTH) or "Machine"
        while name.casefold() in self._taken:
            copy = self._copies[stem.casefold()] = self._copies.get(stem.casefold(), 1) + 1
            name = f"{_fitted(stem, _NAME_LENGTH - len(f' ({copy})'))} ({copy})"
        self._taken.add(name.casefold())
        return name


def _fitted(name: str, length: int) -> str:
    return name.strip("' ").encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").strip("' ")


def _width(value: object) -> int:
    return 4 + (18 if isinstance(value, datetime) else 8 if isinstance(value, float) else len(str(value)))


def _heading(sheet: Any, text: str) -> Any:
    cell = WriteOnlyCell(sheet, text)
    cell.font, cell.fill = _BOLD, _SHADED
    return cell


def _cell(sheet: Any, value: str | float | datetime | None) -> Any:
    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "ddd yyyy-mm-dd hh:mm:ss" if value.second else "ddd yyyy-mm-dd hh:mm"
        return cell
    if not isinstance(value, str):
        return value
    text = _EXCEL_ESCAPE.sub("_x005F_", _NOT_XML.sub(_pictured, value))
    if not text.startswith(("=", "+", "-", "@", "#")):
        return text
    cell = WriteOnlyCell(sheet, text)
    # Text in the file, and still text after someone edits the cell.
    cell.data_type, cell.quotePrefix = "s", True
    return cell


def _pictured(control: re.Match[str]) -> str:
    """Unicode's picture of a character that XML cannot hold."""
    return chr(0x2400 + ord(control[0])) if control[0] < " " else "\ufffd"
