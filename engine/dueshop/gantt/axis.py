"""The time axis: numbers, or local dates that follow the clock changes."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import count, pairwise
from typing import NamedTuple

from dueshop.errors import BeyondCalendar
from dueshop.gantt import wording
from dueshop.gantt.frame import Frame
from dueshop.gantt.markup import element, line, text, text_width
from dueshop.gantt.palette import GRID, MUTED, RULE

_MINUTE, _HOUR, _DAY = 60, 3600, 86400
_MONTH = 30 * _DAY
_CLOCK_STEPS = (1, 5, 15, 30, *(n * _MINUTE for n in (1, 5, 15, 30)), *(n * _HOUR for n in (1, 2, 3, 6, 12)))
_TIER = 18


class Mark(NamedTuple):
    tick: int
    label: str


class Axis(NamedTuple):
    """`periods` are the upper tier of a dated axis: days over hours, months over days, years over months."""

    marks: list[Mark]
    periods: list[Mark]

    @property
    def height(self) -> int:
        return _TIER * (2 if self.periods else 1) + 4


def time_axis(frame: Frame) -> Axis:
    if frame.clock.start is not None:
        try:
            return _dated(frame)
        except (BeyondCalendar, OverflowError, ValueError):  # the window reaches outside the years 1 to 9999
            pass
    return Axis(_numbers(frame), [])


def draw_axis(frame: Frame, axis: Axis, top: float) -> str:
    parts = []
    bottom = top + axis.height
    for mark, following in pairwise([*axis.periods, Mark(frame.end, "")]):
        x = max(frame.x(mark.tick), 0)
        if mark.tick >= frame.start:
            parts.append(line(x, top + 2, x, bottom, RULE))
        room = frame.x(following.tick) - x - 8
        fitting = (
            label for label in (mark.label, mark.label.rpartition(" ")[0]) if text_width(label) <= room
        )
        if label := next(fitting, None):
            parts.append(text(x + 5, top + _TIER / 2, label, font_weight="600"))
    for mark in axis.marks:
        x = frame.x(mark.tick)
        parts.append(line(x, bottom - 14, x, bottom, RULE))
        if x + 5 + text_width(mark.label) <= frame.width:
            parts.append(text(x + 5, bottom - 11, mark.label, MUTED))
    return element("g", *parts)


def draw_grid(frame: Frame, axis: Axis, top: float, bottom: float) -> str:
    tiers = ((axis.marks, GRID), (axis.periods, RULE))
    return "".join(
        line(frame.x(mark.tick), top, frame.x(mark.tick), bottom, colour)
        for marks, colour in tiers
        for mark in marks
    )


def _numbers(frame: Frame) -> list[Mark]:
    clock = frame.clock
    unit = clock.ticks_per_unit
    digits = max(len(wording.amount(clock.units(tick), 0)) for tick in (frame.start, frame.end))
    least = max(64, 7 * digits + 30) / frame.scale
    sizes = (each * 10**power * unit for power in count() for each in (1, 2, 5))
    steps = (size // 10**6 for size in sizes if size % 10**6 == 0)
    step = next(step for step in steps if step >= least)
    ticks = range(-(-frame.start // step) * step, frame.end + 1, step)
    return [Mark(tick, wording.amount(clock.units(tick))) for tick in ticks]


def _dated(frame: Frame) -> Axis:
    def fits(step: int, room: int) -> bool:
        return step * frame.scale >= room

    for step in _CLOCK_STEPS:
        if fits(step, 48 if step >= _MINUTE else 66):
            days = _marks(frame, _days(frame), "{weekday} {day} {month} {year}")
            return Axis(_inside(frame, _times_of_day(frame, step)), days)
    if fits(7 * _DAY, 48):
        dates = (each for each in _days(frame) if fits(_DAY, 22) or each.weekday() == 0)
        form = "{day}" if fits(_DAY, 22) and not fits(_DAY, 48) else "{weekday} {day}"
        months = _marks(frame, _months(frame, 1), "{month} {year}")
        return Axis(_inside(frame, _marks(frame, dates, form)), months)
    for step in (1, 3):
        if fits(step * _MONTH, 36):
            years = _marks(frame, _months(frame, 12), "{year}")
            return Axis(_inside(frame, _marks(frame, _months(frame, step), "{month}")), years)
    steps = (12 * each * 10**power for power in count() for each in (1, 2, 5))
    step = next(step for step in steps if fits(step * _MONTH, 48))
    return Axis(_inside(frame, _marks(frame, _months(frame, step), "{year}")), [])


def _times_of_day(frame: Frame, step: int) -> list[Mark]:
    """Walks elapsed time, so that a skipped hour has no mark and a repeated one has two."""
    stride = min(step, 15 * _MINUTE)  # every zone's offset is a multiple of this
    opening = frame.clock.date_of(frame.start)
    marks = []
    for tick in range(frame.start - _since_midnight(opening) % stride, frame.end + 1, stride):
        moment = frame.clock.date_of(tick)
        if _since_midnight(moment) % step == 0:
            marks.append(Mark(tick, wording.time_of_day(moment)))
    return marks


def _since_midnight(moment: datetime) -> int:
    return moment.hour * _HOUR + moment.minute * _MINUTE + moment.second


def _days(frame: Frame) -> Iterator[date]:
    first, last = (frame.clock.date_of(tick).date() for tick in (frame.start, frame.end))
    return (first + timedelta(days) for days in range((last - first).days + 1))


def _months(frame: Frame, step: int) -> Iterator[date]:
    moments = map(frame.clock.date_of, (frame.start, frame.end))
    first, last = (moment.year * 12 + moment.month - 1 for moment in moments)
    return (date(index // 12, index % 12 + 1, 1) for index in range(first - first % step, last + 1, step))


def _marks(frame: Frame, dates: Iterator[date], form: str) -> list[Mark]:
    def label(each: date) -> str:
        weekday, month = wording.WEEKDAYS[each.weekday()], wording.MONTHS[each.month - 1]
        return form.format(weekday=weekday, day=each.day, month=month, year=each.year)

    return [Mark(frame.clock.tick_of(datetime.combine(each, time())), label(each)) for each in dates]


def _inside(frame: Frame, marks: list[Mark]) -> list[Mark]:
    return [mark for mark in marks if frame.start <= mark.tick <= frame.end]
