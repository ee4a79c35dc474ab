"""Dates, times of day and weekdays as people write them."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from dueshop_schemas.tables.formats import EPOCH_1900
from dueshop_schemas.tables.grid import Cell
from dueshop_schemas.tables.headings import plain
from dueshop_schemas.tables.numbers import LONGEST, Ambiguous

_MONTH_NAMES = (
    "jan january januar janv janvier ene enero",
    "feb february februar fev fevr fevrier febrero",
    "mar march marz mrz mars marzo",
    "apr april avr avril abr abril",
    "may mai mayo",
    "jun june juni juin junio",
    "jul july juli juil juillet julio",
    "aug august aout ago agosto",
    "sep sept september septembre septiembre",
    "oct october okt oktober octobre octubre",
    "nov november novembre noviembre",
    "dec december dez dezember decembre dic diciembre",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_DAY_NAMES = (
    "mon monday mo montag lun lundi lunes",
    "tue tuesday tues tu di dienstag mar mardi martes",
    "wed wednesday we mi mittwoch mer mercredi mie miercoles",
    "thu thursday thur thurs th do donnerstag jeu jeudi jue jueves",
    "fri friday fr freitag ven vendredi vie viernes",
    "sat saturday sa samstag sam samedi sab sabado",
    "sun sunday su so sonntag dim dimanche dom domingo",
)
_WEEK = [names[:3] for names in _DAY_NAMES]
_DAYS = {name: day for day, names in enumerate(_DAY_NAMES) for name in names.split()}
_DAY_GROUPS = {
    **dict.fromkeys(("daily", "all", "everyday", "taglich"), "mon-sun"),
    **dict.fromkeys(("weekdays", "workdays"), "mon-fri"),
    **dict.fromkeys(("weekend", "weekends", "wochenende"), "sat-sun"),
}
_DATE = re.compile(
    r"(?:[a-z]{2,10}\.?,? )??(\d{1,4}|[a-z]{3,10})(?:st|nd|rd|th)?([-/.]|\.? )(?:de )?(\d{1,2}|[a-z]{3,10})"
    r"(?:st|nd|rd|th)?(?:[-/.]|[.,]? )(?:de )?(\d{4}|\d{1,2})(?:(?:t|,? +)(.+))?"
)
_TIME = re.compile(
    r"(\d{1,2})(?:[:.h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?)? ?(am|pm|h|uhr)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?"
)


def looks_like_date(cell: Cell) -> bool:
    return _match(cell) is not None


def is_time_of_day(cell: Cell) -> bool:
    return isinstance(cell, str) and ":" in cell and _TIME.fullmatch(cell.lower()) is not None


def date_orders(cells: Iterable[Cell]) -> set[str]:
    """The orders of day and month that some cell can only be in."""
    orders = set()
    for match in filter(None, map(_match, cells)):
        if _needs_order(match) and (int(match[1]) > 12) != (int(match[3]) > 12):
            orders.add("dmy" if int(match[1]) > 12 else "mdy")
    return orders


def needs_order(cell: Cell) -> bool:
    match = _match(cell)
    return match is not None and _needs_order(match)


def moment(text: str, order: str | None) -> date | None:
    """A date or a date-time, or None if the text does not look like one."""
    match = _match(text)
    if match is None:
        return None
    year, month, day = _year_month_day(match, order)
    try:
        found = date(year + 2000 if year < 100 else year, month, day)
    except ValueError:
        raise ValueError(
            "is not a date" + (f" in the order {order}" if _needs_order(match) and order else "")
        ) from None
    if not 1970 <= found.year <= 9000:
        raise ValueError(
            "is not a likely date. Leave the cell empty for none, or format a number as a number"
        )
    return found if match[5] is None else at_time(found, match[5])


def at_time(day: date, clock: str) -> datetime:
    since_midnight, offset = _time_of_day(clock)
    local = datetime.combine(day, time()) + since_midnight
    return datetime.fromisoformat(local.isoformat() + offset)


def shift_time(text: str) -> str:
    """A time of day as the problem document spells it."""
    since_midnight, offset = _time_of_day(text)
    if offset:
        raise ValueError("has an offset, but shifts are in the plan's time zone")
    return (datetime.min + since_midnight).time().isoformat().removesuffix(":00")


def numbered_date(number: float) -> date | None:
    """The date that a number may stand for: 20270113, or a spreadsheet's count of days."""
    if 36_526 <= number < 73_051:
        found = EPOCH_1900 + timedelta(seconds=round(number * 86_400))
        return found if number % 1 else found.date()
    try:
        return date.fromisoformat(f"{number:.0f}") if 20_000_101 <= number < 21_000_101 else None
    except ValueError:
        return None


def weekdays(text: str) -> list[str]:
    days: list[int] = []
    ranges = re.sub(
        r"\.? ?(?:[-–—]| to | bis | au? ) ?", "-", plain(text[:200]).replace("every day", "daily")
    )
    for part in re.findall(r"[\w-]+", ranges):
        ends = [_DAYS.get(name) for name in _DAY_GROUPS.get(part, part).split("-")]
        first, last = ends[0], ends[-1]
        if first is None or last is None or None in ends:
            raise ValueError("is not a list of weekdays. Write them as Mon-Fri, or as Mon, Wed")
        spanned = [(first + step) % 7 for step in range((last - first) % 7 + 1)]
        days += spanned if len(ends) <= 2 else [day for day in ends if day is not None]
    return [_WEEK[day] for day in sorted(set(days))]


def _match(cell: Cell) -> re.Match[str] | None:
    if not isinstance(cell, str) or not 6 <= len(cell) <= LONGEST:
        return None
    match = _DATE.fullmatch(cell.lower() if cell.isascii() else plain(cell))
    if match is None or not all(part.isdigit() or part in _MONTHS for part in (match[1], match[3])):
        return None
    return match if match[1].isdigit() or match[3].isdigit() else None


def _needs_order(match: re.Match[str]) -> bool:
    return match[1].isdigit() and match[3].isdigit() and len(match[1]) <= 2


def _year_month_day(match: re.Match[str], order: str | None) -> tuple[int, int, int]:
    first, second, third = (_MONTHS.get(part) or int(part) for part in (match[1], match[3], match[4]))
    if match[1] in _MONTHS:
        return third, first, second
    if len(match[1]) > 2 or (order == "ymd" and len(match[4]) <= 2):
        return first, second, third
    if match[3] in _MONTHS or first == second or order == "dmy":
        return third, second, first
    if order == "mdy":
        return third, first, second
    if max(first, second) <= 12:
        raise Ambiguous(
            "could have the day or the month first, and no other date settles it. "
            "Give --date-order dmy or --date-order mdy"
        )
    raise Ambiguous("is in another order of day and month than other dates. Mend it, or give --date-order")


def _time_of_day(text: str) -> tuple[timedelta, str]:
    match = _TIME.fullmatch(text.lower())
    if match:
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        if match[4] in ("am", "pm"):
            hour = hour % 12 + 12 * (match[4] == "pm") if hour <= 12 else 99
        if minute < 60 and second < 60 and (hour, minute, second) <= (24, 0, 0):
            offset = "Z" if match[5] in ("z", "utc") else match[5] or ""
            return timedelta(hours=hour, minutes=minute, seconds=second), offset
    raise ValueError("has no time of day that can be read. Write it as 14:30")
