"""Numbers and lengths of time as people write them."""

import math
import re
import unicodedata
from collections.abc import Iterable

from dueshop_schemas.tables.grid import Cell
from dueshop_schemas.tables.headings import UNITS, plain

_NUMBER = r"[+-]?((\d+|[1-9]\d{0,2}([THOUSANDS '’]\d{3})+)([MARK]\d*)?|[MARK]\d+)([eE][+-]?\d+)?"
_BY_MARK = {
    mark: re.compile(_NUMBER.replace("MARK", mark).replace("THOUSANDS", other))
    for mark, other in ((".", ","), (",", "."))
}
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?")
_WITH_UNIT = re.compile(r"(\d[\d.,]*) ?([a-z]+)\.? ?")
_FIGURES = re.compile(r"\d[\d.,]*")
_NOT_ONLY_FIGURES = re.compile(r"[^\d.,]")
_REPEATS = {
    **dict.fromkeys(("daily", "day", "taglich", "quotidien", "diario"), 86400),
    **dict.fromkeys(("weekly", "week", "wochentlich", "hebdomadaire", "semanal"), 604800),
}
LONGEST = 60  # characters in a number or a date


class Seconds(float):
    """A time whose unit is known. A plain float is in the problem's unit."""


class Ambiguous(ValueError):
    """A cell with two readings. An option settles the whole column, so one fault is enough."""


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that some cell can only be using for its decimals."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            for figures in _FIGURES.findall(cell[:LONGEST]):
                if len(readings := _readings(figures)) == 1:
                    marks.update(readings)
    return marks


def has_two_readings(cell: Cell) -> bool:
    return isinstance(cell, str) and len(set(_readings(cell[:LONGEST]).values())) > 1


def number(cell: str | float, mark: str | None) -> float:
    if isinstance(cell, str):
        cell = _written_number(cell, mark)
    if not math.isfinite(cell):
        raise ValueError("is not a finite number")
    return cell


def span(cell: str | float, mark: str | None, unit: int | None) -> float:
    """A number, h:mm, h:mm:ss, or amounts with their units, such as "1 h 30 min"."""
    if isinstance(cell, str) and _NOT_ONLY_FIGURES.search(cell):
        seconds = _written_span(plain(cell[: LONGEST + 1]), mark, unit)
        if seconds is not None:
            return Seconds(seconds)
    amount = number(cell, mark)
    return Seconds(amount * unit) if unit else amount


def _written_span(text: str, mark: str | None, unit: int | None) -> float | None:
    if len(text) > LONGEST:
        return None
    if clock := _CLOCK.fullmatch(re.sub(r"^(\d+) ?h ?(\d\d)$", r"\1:\2:00", text)):
        if clock[3] is None and unit in (1, 60):
            raise ValueError("could be hours and minutes, or minutes and seconds. Write it as h:mm:ss")
        return int(clock[1]) * 3600 + int(clock[2]) * 60 + float((clock[3] or "0").replace(",", "."))
    parts = _WITH_UNIT.findall(text)
    if parts and not _WITH_UNIT.sub("", text) and all(word in UNITS for _, word in parts):
        return sum(number(amount, mark) * UNITS[word] for amount, word in parts)
    return _REPEATS.get(text)


def _written_number(text: str, mark: str | None) -> float:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    readings = _readings(text) if len(text) <= LONGEST else {}
    if not readings:
        raise ValueError("is not a number")
    if mark in readings:
        return readings[mark]
    if len(set(readings.values())) > 1:
        raise Ambiguous(
            f"is {readings['.']:.12g} with --decimal point, and {readings[',']:.12g} with --decimal comma. "
            "Nothing in the file settles it, so give one of those options"
        )
    if mark:
        raise ValueError(
            f"is not a number with a decimal {'point' if mark == '.' else 'comma'}. See --decimal"
        )
    return next(iter(readings.values()))


def _readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that fits it."""
    return {
        mark: float(re.sub(rf"[^\d{mark}eE+-]", "", text).replace(",", "."))
        for mark, pattern in _BY_MARK.items()
        if pattern.fullmatch(text)
    }
