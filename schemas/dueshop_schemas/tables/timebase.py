"""The time unit and the start: as given, or else as the tables imply, which is always said."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from dueshop.clock import SECONDS_PER_UNIT
from dueshop_schemas.tables.grid import text_of
from dueshop_schemas.tables.headings import UNITS, plain
from dueshop_schemas.tables.numbers import Seconds
from dueshop_schemas.tables.report import Report
from dueshop_schemas.tables.table import Column, Record, Table
from dueshop_schemas.tables.values import Rate
from dueshop_schemas.tables.vocabulary import KINDS, Kind, Role

_WORK = ("run_per_piece", "duration", "setup")
_WHOLE_DAYS = ("due", "step_due")  # a date alone stays a date: any time that day
_ASK_FOR_UNIT = (
    'Give --time-unit (second, minute, hour or day), or put the unit in the header, as "{} (min)".'
)


@dataclass(frozen=True, slots=True)
class Timebase:
    """Turns the values of records into those of the problem document."""

    unit: int = 1
    zone: tzinfo = UTC

    def amount(self, value: float) -> float:
        return value / self.unit if isinstance(value, Seconds) else value

    def written(self, key: str, value: Any) -> Any:
        if isinstance(value, Rate):
            value = value.cost * self.unit / value.unit
        if isinstance(value, float):
            amount = self.amount(value)
            return int(amount) if amount.is_integer() else round(amount, 9)
        if isinstance(value, date):
            return (value if key in _WHOLE_DAYS else _as_datetime(value)).isoformat()
        return value

    def between(self, start: date, end: date) -> Seconds:
        first, last = (
            each.replace(tzinfo=each.tzinfo or self.zone) for each in map(_as_datetime, (start, end))
        )
        return Seconds(last.timestamp() - first.timestamp())


def settle_timebase(document: dict[str, Any], tables: Sequence[Table], report: Report) -> Timebase:
    """Give the document the `time_unit` and `start` that its tables need."""
    samples = list(_samples(tables))
    dated = [record.place(column.key) for record, column, value in samples if isinstance(value, date)]
    dated += [
        table.grid.name for table in tables if table.role in (Role.SHIFTS, Role.CLOSED) and table.records
    ]
    zone = _zone(document.get("timezone"))
    if document.get("time_unit") is None:
        _settle_unit(document, samples, bool(dated or document.get("start")), report)
    if dated and document.get("start") is None:
        document["start"] = f"{datetime.now(zone).date()}T00:00"
        report.note(
            f"No start is given, so the plan starts today, at {document['start']}. Set another with --start."
        )
    if dated and document.get("timezone") is None:
        report.note("No time zone is given, so dates and shifts are in UTC. Set yours with --timezone.")
    if document.get("start"):
        _check_points(samples, report)
    return Timebase(SECONDS_PER_UNIT.get(str(document.get("time_unit")), 1), zone)


Sample = tuple[Record, Column, Any]


def _samples(tables: Sequence[Table]) -> Iterator[Sample]:
    """The first value of each type in each column of times."""
    for table in tables:
        for column in table.used:
            if KINDS[column.meaning or ""] in (Kind.SPAN, Kind.POINT, Kind.RATE):
                key = column.key
                # Zero is the same in every unit.
                firsts = {
                    type(each.values[key]): each for each in reversed(table.records) if each.values.get(key)
                }
                yield from ((record, column, record.values[key]) for record in firsts.values())


def _check_points(samples: list[Sample], report: Report) -> None:
    for record, column, value in samples:
        is_offset = isinstance(value, Seconds) and KINDS[column.meaning or ""] is Kind.POINT
        if is_offset and ":" in _text(record, column):
            report.fault(record.place(column.key), "is a time with no date. Write it as 2027-01-13 14:30.")
        if column.meaning in _WHOLE_DAYS and isinstance(value, datetime) and value.time() == time():
            report.note(
                f"{record.place(column.key)}: due at 00:00, as that day begins. "
                "To allow the whole day, write or format such dates with no time."
            )


def _settle_unit(document: dict[str, Any], samples: list[Sample], dated: bool, report: Report) -> None:
    stated = [sample for sample in samples if isinstance(sample[2], Seconds | Rate)]
    if not stated and not (dated and samples):
        return
    work = [
        sample
        for sample in samples
        if sample[1].meaning in _WORK and sample[0].table.role is not Role.MAINTENANCE
    ]
    work.sort(key=lambda sample: _WORK.index(sample[1].meaning or ""))
    units = list(
        dict.fromkeys(_unit_of(record, column) for record, column, value in work if type(value) is Seconds)
    )
    bare = [
        each
        for each in work + samples
        if type(each[2]) is float and KINDS[each[1].meaning or ""] is not Kind.RATE
    ]
    if bare and (len(units) != 1 or any(bare[0] is sample for sample in work)):
        record, column, _ = bare[0]
        why = "the plan has dates" if dated else "other times have one"
        ask = _ASK_FOR_UNIT.format(column.meaning)
        report.fault(
            record.place(column.key),
            f"{_text(record, column)} has no unit, and needs one because {why}. {ask}",
        )
    elif units or stated:
        unit = units[0] if units else 3600
        name = next(name for name, seconds in reversed(SECONDS_PER_UNIT.items()) if seconds <= unit)
        document["time_unit"] = name
        report.note(
            f"No time unit is given, so it is the {name}, as in the durations: costs are per {name}, "
            f"and times with no unit are in {name}s. Set another with --time-unit."
        )


def _unit_of(record: Record, column: Column) -> int:
    word = plain(_text(record, column)).lstrip("0123456789., ").rstrip(".")
    return column.unit or UNITS.get(word, 3600)


def _text(record: Record, column: Column) -> str:
    return text_of(next(row for row in record.table.rows if row.number == record.row).at(column.index))


def _as_datetime(value: date) -> datetime:
    return value if isinstance(value, datetime) else datetime.combine(value, time())


def _zone(name: Any) -> tzinfo:
    with suppress(LookupError, ValueError, TypeError, OSError):  # the document's validation reports it
        return ZoneInfo(name)
    return UTC
