"""What a workbook's number formats make of a number: a date, a time, or an id with leading zeros."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from dueshop_schemas.tables.grid import Cell, Unreadable

Format = Callable[[float], Cell]

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)

# The formats that a workbook names by number alone (ECMA-376, 18.8.30), by what they show.
BUILT_IN = {
    **dict.fromkeys((14, 15, 16, 17, *range(27, 32), 36, *range(50, 59)), "ymd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 46, 47), "h:mm"),
    22: "ymd h:mm",
}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm')
_LONGEST_SPAN = 10_000  # days; a larger number shown as a time is a date with its day hidden


def format_of(code: str, epoch: datetime) -> Format:
    code = _LITERAL.sub("", code[:255].lower()).split(";")[0]
    has_time = "h" in code or "s" in code
    if has_time or "d" in code or "y" in code or "m" in code:
        return partial(_moment, epoch=epoch, has_time=has_time)
    if re.fullmatch("00+", code):
        return lambda number: f"{number:0{len(code)}.0f}" if number.is_integer() else number
    return float


def _moment(days: float, epoch: datetime, has_time: bool) -> Cell:
    if not 0 <= days < 2_900_000:
        return Unreadable("is formatted as a date or time, but is none")
    if has_time and days < _LONGEST_SPAN:
        minutes, milliseconds = divmod(round(days * 86_400_000), 60_000)
        return f"{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}".removesuffix(".000")
    moment = epoch + timedelta(seconds=round(days * 86_400))
    return moment.isoformat() if has_time or days % 1 else moment.date().isoformat()
