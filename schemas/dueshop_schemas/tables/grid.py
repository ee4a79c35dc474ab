"""A file or sheet as rows of cells, before any column has a meaning."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from dueshop import limits
from dueshop.errors import Fault, InvalidProblem
from dueshop_schemas.tables.report import shown


class Unreadable(NamedTuple):
    """A spreadsheet cell with no value to give. It is a fault only in a column that is used."""

    why: str


# An empty cell is "". A workbook's dates, times and truth values are text in one unambiguous spelling.
Cell = str | float | Unreadable

_INVISIBLE = re.compile("[\0\x1a\u200b\u200e\u200f\ufeff]")


class Row(NamedTuple):
    number: int
    cells: list[Cell]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Grid:
    file: str
    rows: list[Row]  # only those that hold something
    sheet: str | None = None
    separator: str | None = None

    @property
    def name(self) -> str:
        return self.file if self.sheet is None else f"{self.file}, sheet {shown(self.sheet)}"


class Allowance:
    """What is left of the limits. All files share it, so that many files cost no more than one."""

    def __init__(self) -> None:
        self._limits = {
            "rows": limits.TABLE_ROWS,
            "cells": limits.TABLE_CELLS,
            "bytes when unpacked": limits.UNPACKED_BYTES,
        }
        self._left = dict(self._limits)

    def spend(self, amount: int, what: str, place: str) -> None:
        self._left[what] -= amount
        if self._left[what] < 0:
            raise past_limit(place, self._limits[what], what)


def past_limit(place: str, limit: int, what: str) -> InvalidProblem:
    detail = f"{place}: past the limit of {limit:,} {what}. Remove what the plan does not need, or split it."
    return InvalidProblem([Fault("", detail)])


def tidy(text: str) -> str:
    """Text without the differences that nobody can see."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return text.strip()


def text_of(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell if isinstance(cell, str) else ""
