"""A table of settings: a name and a value in each row, or the names as headers over one row."""

from difflib import get_close_matches
from typing import Any

from dueshop.clock import SECONDS_PER_UNIT
from dueshop_schemas.tables.draft import Draft
from dueshop_schemas.tables.grid import Row, text_of
from dueshop_schemas.tables.headings import UNITS, heading, plain, squashed
from dueshop_schemas.tables.report import Report, quoted
from dueshop_schemas.tables.table import Column, Table, is_blank
from dueshop_schemas.tables.vocabulary import WORDS, Role

_NAMES = [name for name in WORDS[Role.SETTINGS] if name not in ("setting", "value")]
_OPTIONS = ("time_limit", "seed", "threads")
_OBJECTIVES = {"earlinesstardiness": "earliness_tardiness", "flowtime": "flow_time", "makespan": "makespan"}
_UNIT_NAMES = {seconds: name for name, seconds in SECONDS_PER_UNIT.items()}
# These need no time unit, and the other tables cannot be read without them.
FIRST = ("start", "timezone", "time_unit")


def split_settings(table: Table, report: Report) -> list[Table]:
    """A table of one cell for each setting, so that each is read as a column of its kind would be."""
    names, values = table.column("setting"), table.column("value")
    if not (names and values):
        for column in table.used:
            column.meaning = "name" if column.meaning == "setting" else column.meaning
        return [table]
    tables = []
    for row in table.rows:
        name = text_of(row.at(names.index))
        meaning, _ = heading(name).meaning(Role.SETTINGS) or (None, None)
        if meaning in _NAMES:
            column = Column(0, values.header, meaning, unit=heading(name).unit)
            cell = Row(row.number, [row.at(values.index)])
            tables.append(Table(table.grid, Role.SETTINGS, table.header, [column], [cell]))
        elif not is_blank(row.at(values.index)):
            nearest = get_close_matches(plain(name[:40]), _NAMES, 1)
            advice = f"Did you mean {nearest[0]}?" if nearest else f"The settings are {', '.join(_NAMES)}."
            report.fault(table.place(row.number, names), f"{quoted(name)} is not a setting. {advice}")
    return tables


def add_settings(draft: Draft, tables: list[Table], first: bool) -> None:
    for record in (record for table in tables for record in table.records):
        for key, value in record.values.items():
            if key in _NAMES and (key in FIRST) == first:
                written = _spelt(key, draft.timebase.written(key, value))
                draft.merge({"options": {key: written}} if key in _OPTIONS else {key: written}, record)


def _spelt(key: str, value: Any) -> Any:
    if key == "time_unit":
        return _UNIT_NAMES.get(UNITS.get(squashed(value), 0), value)
    return _OBJECTIVES.get(squashed(value).replace("and", ""), value) if key == "objective" else value
