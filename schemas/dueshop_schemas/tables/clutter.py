"""Rows that a report has and a table does not: units, repeated headers, totals and footers."""

import re

from dueshop_schemas.tables.grid import Row, text_of
from dueshop_schemas.tables.headings import heading, plain
from dueshop_schemas.tables.report import Report, listed
from dueshop_schemas.tables.table import Table, is_blank
from dueshop_schemas.tables.vocabulary import KINDS, Kind, Role

_SUM = (
    "(?:grand |sub-? ?|sous-|zwischen|gesamt)?(?:totals?|totaux|totales|sum|summe|suma|somme|gesamt|ergebnis)"
)
_TOTAL = re.compile(rf"\W*{_SUM}(?: general)?\W*", re.IGNORECASE)
_SUBTOTAL = re.compile(rf"\W*{_SUM}\b.*|.* {_SUM}\W*")
_FOOTER = re.compile(
    r"# |#[a-z]+[: ]|```|\*\*|(page|seite|pagina) \d|\(?\d+ (rows?|records?)|(printed|exported|generated)\b"
)
_RULE = re.compile(r"[-=_:+ ]*")
_KEYS = ("job", "product", "machine", "alternatives", "start", "opens", "from_family", "closed")


def clear_clutter(table: Table, report: Report) -> None:
    if table.rows and _take_units(table, table.rows[0]):
        report.note(f"{table.place(table.rows.pop(0).number)}: read as the units of the columns.")
    titles = [row.cells for row in table.grid.rows[:50] if row.number <= table.header.number]
    keys = [column.index for column in table.used if column.meaning in _KEYS]
    used = [column.index for column in table.used]
    kept: list[Row] = []
    skipped: dict[str, list[int]] = {}
    for row in table.rows:
        if why := "a repeated header" if row.cells in titles else _clutter(table, row, keys, used):
            skipped.setdefault(why, []).append(row.number)
        else:
            kept.append(row)
    table.rows = kept
    for why, numbers in skipped.items():
        report.note(f"{table.grid.name}: skipped as {why}: row {listed(map(str, numbers))}.")


def _take_units(table: Table, row: Row) -> bool:
    """Take a row of units under the header. It has no digits, and a unit wherever a time would be."""
    if any(not isinstance(cell, str) or any(map(str.isdigit, cell)) for cell in row.cells):
        return False
    times = [column for column in table.used if KINDS.get(column.meaning or "") in (Kind.SPAN, None)]
    units = [(column, heading(f"x {row.at(column.index)}").unit) for column in times]
    if not any(unit for _, unit in units):
        return False
    for column in table.used:
        said = heading(f"x {row.at(column.index)}")
        column.unit, column.date_order = column.unit or said.unit, column.date_order or said.date_order
        if said.per_piece and column.meaning == "duration":
            column.meaning = "run_per_piece"
    return True


def _clutter(table: Table, row: Row, keys: list[int], used: list[int]) -> str | None:
    labels = [text_of(cell) for cell in map(row.at, keys) if not is_blank(cell)]
    is_last = row is table.rows[-1]
    if len(labels) > 1 and not is_last and not _RULE.fullmatch(labels[0]) and not _TOTAL.fullmatch(labels[1]):
        return None
    filled = [cell for cell in row.cells if not is_blank(cell)]
    texts = [plain(cell[:200]) for cell in filled if isinstance(cell, str)]
    if len(texts) == len(filled) and all(map(_RULE.fullmatch, texts)):
        return "a ruled line"
    if table.role is Role.SETTINGS:
        return None
    if _is_total(table, [plain(label[:200]) for label in labels], texts, is_last):
        return "totals"
    if len(filled) == 1 and texts:
        is_prose = len(texts[0].split()) > 2 and len(used) > 2 and table.role is not Role.MACHINES
        if _FOOTER.match(texts[0]) or (is_prose and row.number >= table.rows[-3:][0].number):
            return "a remark"
    if all(is_blank(row.at(index)) for index in used):
        return "empty in every column that is read"
    if is_last and not labels and table.role is not Role.MAINTENANCE and _adds_up(table, row):
        return "totals"
    return None


def _is_total(table: Table, labels: list[str], texts: list[str], is_last: bool) -> bool:
    """`labels` are the cells that say whose row it is. An order may well be called "Total Oil 7"."""
    if not labels:
        return any(map(_SUBTOTAL.fullmatch, texts))
    if len(labels) > 1:
        sums_the_rest = is_last and all(map(_rough_number, labels[1:]))
        return bool(_TOTAL.fullmatch(labels[1]) or (sums_the_rest and _TOTAL.fullmatch(labels[0])))
    if table.role in (Role.OPERATIONS, Role.ROUTINGS):  # real work would name a job and a machine
        return bool(_SUBTOTAL.fullmatch(labels[0])) or any(map(_TOTAL.fullmatch, texts))
    return any(map(_TOTAL.fullmatch, texts if table.role is Role.MAINTENANCE else labels))


def _adds_up(table: Table, last: Row) -> bool:
    """Whether an unlabelled row holds the sum of some column."""
    for column in table.used:
        if total := _rough_number(text_of(last.at(column.index))):
            above = sum(_rough_number(text_of(row.at(column.index))) for row in table.rows[:-1])
            if abs(above - total) <= 0.005 * abs(total):
                return True
    return False


def _rough_number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return 0
