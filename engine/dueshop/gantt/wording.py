"""Times and amounts in a planner's words. Names are English whatever the locale, so a chart repeats."""

from collections.abc import Collection
from datetime import datetime
from fractions import Fraction

from dueshop.clock import Clock
from dueshop.errors import BeyondCalendar

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_PARTS = (("d", 86400), ("h", 3600), ("min", 60), ("s", 1))


def amount(value: Fraction | float, decimals: int = 6) -> str:
    written = f"{float(value):,.{decimals}f}"
    return written.rstrip("0").rstrip(".") if decimals else written


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def day(moment: datetime) -> str:
    return f"{WEEKDAYS[moment.weekday()]} {moment.day} {MONTHS[moment.month - 1]}"


def time_of_day(moment: datetime) -> str:
    return f"{moment:%H:%M:%S}" if moment.second else f"{moment:%H:%M}"


def point(clock: Clock, tick: int) -> str:
    if clock.start is not None:
        try:
            moment = clock.date_of(tick)
        except BeyondCalendar:  # past the year 9999
            pass
        else:
            repeated = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
            return f"{day(moment)} {time_of_day(moment)}" + (f" {moment.tzname()}" if repeated else "")
    return amount(clock.units(tick))


def interval(clock: Clock, start: int, end: int) -> str:
    return f"{point(clock, start)} – {point(clock, end)}"


def span(clock: Clock, ticks: int) -> str:
    """With a time unit, the two largest parts: `2 d 5 h`."""
    if clock.unit is None or ticks == 0:
        return amount(clock.units(ticks))
    first = next(index for index, (_, size) in enumerate(_PARTS) if ticks >= size)
    parts = []
    for name, size in _PARTS[first : first + 2]:
        count, ticks = divmod(ticks, size)
        if count:
            parts.append(f"{count:,} {name}")
    return " ".join(parts)


def brief(words: str) -> str:
    """A user's text on one line, and short, since a name is repeated on each of its marks."""
    words = " ".join(words.split())
    return words if len(words) <= 80 else f"{words[:40]}…{words[-39:]}"


def numbering(names: Collection[str]) -> dict[str, str]:
    """The number of each name, if all are one prefix and a number. If not, nothing."""
    prefixes = {name.rstrip("0123456789") for name in names}
    if len(prefixes) != 1 or prefixes & set(names):
        return {}
    return {name: name[len(*prefixes) :] for name in names}
