"""One cell to one value, by the kind of its column. A `ValueError` says what is wrong with the cell."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from dueshop_schemas.tables import dates, numbers
from dueshop_schemas.tables.grid import text_of
from dueshop_schemas.tables.headings import plain
from dueshop_schemas.tables.vocabulary import Kind

# A number, or a word with no spaces that ends in one: 0010, OP20, J1-3.
STEP_NUMBER = re.compile(
    r"(?P<stem>[a-z]\S*?|(?:op|operation|step)\.? |)(?P<number>\d+(?:[.,]\d+)?(?:e[-+]?\d\d?)?)", re.I
)
_WHOLE_WITH_POINT = re.compile(r"(0|[1-9][0-9]*)\.0")
_ROUNDED_BY_EXCEL = re.compile(r"\d[.,]\d+E\+\d\d")
_ERROR = re.compile(r"#(N/A|NV|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|BEZUG!|WERT!|#+)")
_FLAGS = {
    **dict.fromkeys(
        ["yes", "y", "true", "1", "1.0", "x", "ja", "j", "wahr", "oui", "vrai", "si", "verdadero"], True
    ),
    **dict.fromkeys(["no", "n", "false", "0", "0.0", "nein", "falsch", "non", "faux", "falso"], False),
}


class Rate(NamedTuple):
    """A cost for each `unit` seconds, as under "Late cost per day"."""

    cost: float
    unit: int


@dataclass(frozen=True, slots=True)
class CellReader:
    kind: Kind
    decimal: str | None = None
    date_order: str | None = None
    unit: int | None = None
    numbers_are_dates: bool = False

    def __call__(self, cell: str | float) -> Any:
        text = text_of(cell)
        if text.startswith("#") and _ERROR.fullmatch(text):
            raise ValueError("is a spreadsheet's error. Mend its formula")
        match self.kind:
            case Kind.ID:
                return identifier(text)
            case Kind.STEP:
                return _step(text)
            case Kind.NUMBER:
                return _not_negative(numbers.number(cell, self.decimal))
            case Kind.RATE:
                cost = _not_negative(
                    numbers.number(text.strip("€$£ ") if cell == text else cell, self.decimal)
                )
                return Rate(cost, self.unit) if self.unit else cost
            case Kind.SPAN:
                return _not_negative(numbers.span(cell, self.decimal, self.unit))
            case Kind.POINT:
                return self._point(cell)
            case Kind.FLAG:
                return _flag(text)
            case Kind.TIME_OF_DAY:
                return _shift_time(cell)
            case Kind.WEEKDAYS:
                return dates.weekdays(text)
            case Kind.DATES:
                return [
                    self._day(part) for part in ([text] if dates.looks_like_date(text) else split_list(text))
                ]
        return text

    def _point(self, cell: str | float) -> date | float:
        if isinstance(cell, str) and (moment := dates.moment(cell, self.date_order)):
            return moment
        try:
            amount = numbers.span(cell, self.decimal, self.unit)
        except numbers.Ambiguous:
            raise
        except ValueError:
            raise ValueError("is neither a number nor a date. Write a date as 2027-01-13 14:30") from None
        if self.numbers_are_dates and not (moment := dates.numbered_date(amount)):
            raise ValueError("is not the number of a date")
        return moment if self.numbers_are_dates and moment else amount

    def _day(self, text: str) -> str:
        if day := dates.moment(text, self.date_order):
            return day.isoformat()[:10]
        raise ValueError("is not a date. Write it as 2027-01-13")


def identifier(text: str) -> str:
    """Leading zeros stay. "7.0" is what some programs make of 7."""
    if _ROUNDED_BY_EXCEL.fullmatch(text):
        raise ValueError(
            "is a long id that a spreadsheet has rounded. Format the column as text and export again"
        )
    return text[:-2] if _WHOLE_WITH_POINT.fullmatch(text) else text


def split_list(text: str) -> list[str]:
    return [part for part in map(str.strip, re.split(r"[,;|\n]", text)) if part]


def _step(text: str) -> float:
    if match := STEP_NUMBER.fullmatch(plain(text[:40])):
        return float(match["number"].replace(",", "."))
    raise ValueError("is not the number of a step. Number the steps, as 1, 2, 3 or 10, 20, 30")


def _not_negative(amount: float) -> float:
    if amount < 0:
        raise ValueError("is negative. Give 0 or more")
    return amount


def _flag(text: str) -> bool:
    if (flag := _FLAGS.get(plain(text[:20]))) is None:
        raise ValueError("is neither yes nor no")
    return flag


def _shift_time(cell: str | float) -> str:
    if isinstance(cell, float) and 0 < cell < 1:  # a time cell that has lost its format
        return dates.shift_time("{}:{:02}".format(*divmod(round(cell * 1440), 60)))
    text = text_of(cell)
    if "." in text or (isinstance(cell, float) and cell % 1):
        if not re.fullmatch(r"\d\d?\.00?|\d\d\.\d\d", text) or isinstance(cell, float):
            raise ValueError("could be hours and minutes, or a fraction of an hour. Write it as 14:30")
        text = text + "0" * text.endswith(".0")
    return dates.shift_time(re.sub(r"^(\d\d)(\d\d)$", r"\1:\2", text))
