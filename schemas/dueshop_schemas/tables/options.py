"""What a user can say to settle what a file leaves open."""

import codecs
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dueshop.errors import Fault, InvalidProblem

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "pipe": "|"}


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """Each is a command-line flag (`--date-order`) and a form field (`date_order`)."""

    date_order: str | None = None  # dmy, mdy or ymd
    decimal: str | None = None  # point or comma
    encoding: str | None = None  # of text that is neither UTF-8 nor marked, such as cp1252
    separator: str | None = None  # comma, semicolon, tab, pipe or one character
    columns: Sequence[str] | None = None  # each "meaning=Header", or "ignore=Header"
    sheets: Sequence[str] | None = None  # the only sheets to read
    machine_matrix: str | None = None  # the file or sheet, of two matrices of numbers, that holds machines

    def check(self) -> None:
        """Raise `InvalidProblem` if any option has a value that means nothing."""
        if faults := [Fault("", detail) for detail in self._complaints()]:
            raise InvalidProblem(faults)

    def _complaints(self) -> Iterator[str]:
        if self.date_order and self.date_order.lower() not in DATE_ORDERS:
            yield f"--date-order is {self.date_order!r}. Use dmy, mdy or ymd."
        if self.decimal and self.decimal.lower() not in DECIMAL_MARKS:
            yield f"--decimal is {self.decimal!r}. Use point or comma."
        if self.encoding and not _is_text_encoding(self.encoding):
            yield f"--encoding is {self.encoding!r}. Use a name such as utf-8, cp1252 or shift_jis."
        mark = SEPARATORS.get((self.separator or ",").lower(), self.separator or ",")
        if len(mark) != 1 or mark in '"\r\n\0':
            yield f"--separator is {self.separator!r}. Use comma, semicolon, tab, pipe or one character."


def _is_text_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return False
    # These transform text, some in quadratic time. No file is saved in them.
    return codecs.lookup(name).name not in ("idna", "punycode", "unicode-escape", "raw-unicode-escape")
