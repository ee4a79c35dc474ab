"""Telling what each file is from its content, and opening it."""

import re
from collections.abc import Sequence

from dueshop import limits
from dueshop.errors import Fault, InvalidProblem
from dueshop_schemas import parse_json
from dueshop_schemas.tables.choices import Choices
from dueshop_schemas.tables.decoding import decode
from dueshop_schemas.tables.delimited import read_delimited
from dueshop_schemas.tables.draft import Draft
from dueshop_schemas.tables.grid import Allowance, Grid, past_limit, text_of
from dueshop_schemas.tables.headings import is_known
from dueshop_schemas.tables.instances import add_instance, size_line
from dueshop_schemas.tables.options import ReadOptions
from dueshop_schemas.tables.report import Refused, listed, quoted, shown
from dueshop_schemas.tables.reshaping import reshaped
from dueshop_schemas.tables.roles import find_table, likeliest_header
from dueshop_schemas.tables.table import Table
from dueshop_schemas.tables.workbook import is_workbook, read_workbook

_JSON = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*(\{|\[[\s\0]*[\[{\]])")


def check_sizes(files: Sequence[tuple[str, bytes]]) -> None:
    if not files:
        raise InvalidProblem([Fault("", "No file was given. Give a CSV, XLSX or JSON file.")])
    if len(files) > limits.FILES:
        raise past_limit(shown(files[limits.FILES][0]), limits.FILES, "files")
    if sum(len(content) for _, content in files) > limits.BODY_BYTES:
        raise past_limit(shown(max(files, key=lambda file: len(file[1]))[0]), limits.BODY_BYTES, "bytes")


def is_json(name: str, content: bytes) -> bool:
    return name.lower().endswith(".json") or _JSON.match(content[:4096]) is not None


class Sources:
    """Documents and instances go straight into the draft. Tables wait until all are known."""

    def __init__(self, draft: Draft, options: ReadOptions) -> None:
        self.tables: list[Table] = []
        self.unread: list[str] = []  # why each sheet that holds something was passed over
        self.has_instance = self.has_document = False
        self.choices = Choices(options.columns, draft.report)
        self._draft, self._options, self._report = draft, options, draft.report
        self._allowance = Allowance()
        self._table_allowance = Allowance()  # a sparse table costs as much to read as a full one

    def open(self, name: str, content: bytes) -> None:
        try:
            if not content.strip():
                raise Refused(name, "is empty. Export it again.")
            if is_workbook(content):
                for grid in read_workbook(name, content, self._options.sheets, self._allowance, self._report):
                    self._open_sheet(grid)
            elif is_json(name, content):
                self._open_json(name, content)
            else:
                self._open_text(name, decode(name, content, self._options.encoding, self._report))
        except Refused as refusal:
            self._report.add(str(refusal))

    def _open_json(self, name: str, content: bytes) -> None:
        try:
            document = parse_json(content)
        except InvalidProblem as error:
            raise type(error)(
                Fault(each.pointer, f"{name}: {each.detail}") for each in error.faults
            ) from None
        if not isinstance(document, dict):
            raise Refused(name, 'should hold one JSON object, such as {"jobs": […]}.')
        self._draft.merge(document, name)
        self.has_document = True

    def _find_table(self, grid: Grid) -> Table | None:
        table = find_table(reshaped(grid), self.choices)
        if table:
            self._table_allowance.spend(len(table.rows), "rows", grid.name)
            self._table_allowance.spend(len(table.rows) * len(table.columns), "cells", grid.name)
        return table

    def _open_sheet(self, grid: Grid) -> None:
        if table := self._find_table(grid):
            self.tables.append(table)
        elif not grid.rows:
            self._report.note(f"{grid.name}: empty.")
        else:
            place, detail = _not_a_table(grid)
            self.unread.append(f"{place}: {detail}")
            self._report.note(f"{grid.name}: not read, because it has no headers of a known table.")
            if sum(is_known(text_of(cell)) for cell in likeliest_header(grid).cells) > 1:
                self._report.warn(place, f"this sheet was not read: {detail}")

    def _open_text(self, name: str, text: str) -> None:
        lines_above = size_line(text)
        if lines_above != 0:
            allowance = self._allowance if lines_above is None else Allowance()
            grid = read_delimited(name, text, self._options.separator, allowance)
            table = self._find_table(grid)
            if table and (lines_above is None or len(table.used) > 1):
                self.tables.append(table)
                return
            if lines_above is None:
                raise (
                    Refused(*_not_a_table(grid)) if grid.rows else Refused(name, "is empty. Export it again.")
                )
        add_instance(self._draft, name, text, self._allowance)
        self.has_instance = True


def _not_a_table(grid: Grid) -> tuple[str, str]:
    header = likeliest_header(grid)
    headers = listed(quoted(text_of(cell)) for cell in header.cells if cell != "")
    return (
        f"{grid.name}, row {header.number}",
        f"the headers {headers} are not those of a known table. Operations need Job, Machine and Duration; "
        'maintenance needs Start and Duration. Rename them, or explain each as in --columns "job=HEADER".',
    )
