"""A workbook for a planner to fill in."""

import io
from datetime import date, datetime, time
from functools import cache

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from dueshop_schemas.tables.template_content import CHOICES, SHEETS, STEPS, TIPS, Sheet

_DARK, _PALE, _GREY = "1F3A5F", "DCE6F2", "5B6675"
_DATE, _MOMENT, _TIME, _TEXT = "yyyy-mm-dd", "yyyy-mm-dd hh:mm", "hh:mm", "@"
_FORMAT_OF_TYPE = {datetime: _MOMENT, date: _DATE, time: _TIME}
# Ids are text, so that Excel keeps their leading zeros. Due has no format, so that a date alone stays one.
_FORMAT_OF_COLUMN = {
    **dict.fromkeys(("Job", "Machine", "Family", "From family", "To family", "Calendar", "Days"), _TEXT),
    **dict.fromkeys(("Fixed start", "Release", "Start", "Until"), _MOMENT),
    **dict.fromkeys(("From", "To"), _TIME),
    "Closed": _DATE,
}
_LEFT = Alignment(horizontal="left", vertical="center", indent=1)
_RULED = Border(bottom=Side(style="thin", color=_PALE))


@cache
def build_template() -> bytes:
    book = Workbook()
    _write_help(book.worksheets[0])
    for sheet in SHEETS:
        _write_table(book.create_sheet(sheet.name), sheet)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _write_help(page: Worksheet) -> None:
    page.title = "Help"
    page.sheet_view.showGridLines = False
    for letter, width in zip("ABC", (3, 18, 84), strict=True):
        page.column_dimensions[letter].width = width
    page.cell(2, 2, "Dueshop planning workbook").font = Font(name="Calibri", size=20, bold=True, color=_DARK)
    for row, step in enumerate(STEPS, 4):
        page.cell(row, 2, step)
    top = 5 + len(STEPS)
    for column, header in enumerate(("Sheet", "What it holds"), 2):
        _write_header(page, top, column, header, required=True)
    for row, sheet in enumerate(SHEETS, top + 1):
        link, purpose = page.cell(row, 2, f"{sheet.name} ›"), page.cell(row, 3, sheet.purpose)
        link.hyperlink = Hyperlink(link.coordinate, location=f"'{sheet.name}'!A1")
        link.font = Font(name="Calibri", size=11, bold=True, color=_DARK)
        link.border = purpose.border = _RULED
        link.alignment = purpose.alignment = _LEFT
    for row, tip in enumerate(TIPS, top + len(SHEETS) + 2):
        page.cell(row, 2, tip).font = Font(name="Calibri", size=11, color=_GREY)
    for row in range(2, page.max_row + 1):
        page.row_dimensions[row].height = 32 if row == 2 else 21
    _fit_to_paper(page)


def _write_table(page: Worksheet, sheet: Sheet) -> None:
    page.freeze_panes = "A2"
    page.row_dimensions[1].height = 24
    page.sheet_properties.tabColor = _DARK if sheet is SHEETS[0] else _PALE
    for column, (header, hint) in enumerate(sheet.columns.items(), 1):
        _write_header(page, 1, column, header, column <= sheet.required)
        letter = get_column_letter(column)
        style = page.column_dimensions[letter]
        style.number_format, style.alignment = _FORMAT_OF_COLUMN.get(header, "General"), _LEFT
        longest = max((len(str(row[column - 1])) for row in sheet.rows if column <= len(row)), default=0)
        style.width = 5 + max(len(header), longest, len(style.number_format))
        if hint:
            _add_hint(page, f"{letter}2:{letter}5000", header, hint)
    for row, values in enumerate(sheet.rows, 2):
        for column, (header, value) in enumerate(zip(sheet.columns, values, strict=False), 1):
            if value is not None:
                cell = page.cell(row, column, value)
                cell.number_format = _FORMAT_OF_TYPE.get(type(value)) or _FORMAT_OF_COLUMN.get(
                    header, "General"
                )
                cell.alignment = _LEFT
        if values[0] in CHOICES:
            _add_hint(page, f"B{row}", str(values[0]), "")
    _fit_to_paper(page)


def _write_header(page: Worksheet, row: int, column: int, header: str, required: bool) -> None:
    cell = page.cell(row, column, header)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF" if required else _DARK)
    cell.fill = PatternFill("solid", fgColor=_DARK if required else _PALE)
    cell.alignment = _LEFT


def _add_hint(page: Worksheet, cells: str, title: str, hint: str) -> None:
    rule = DataValidation(allow_blank=True, promptTitle=title, prompt=hint, showInputMessage=bool(hint))
    if title in CHOICES:
        rule.type, rule.formula1 = "list", f'"{CHOICES[title]}"'
    rule.add(cells)
    page.add_data_validation(rule)


def _fit_to_paper(page: Worksheet) -> None:
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
