"""Closed time and maintenance. What repeats faster than the scale can show is left out, and that is said."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby, islice

from dueshop.calendar import Calendar, Downtime
from dueshop.errors import BeyondCalendar
from dueshop.gantt import wording
from dueshop.gantt.frame import Frame
from dueshop.gantt.markup import element, line, rect, title
from dueshop.gantt.palette import CLOSED, HATCH, PAPER

_FINEST_REPEAT = 6  # pixels
_MOST_MARKS = 10_000
_DAY = 86400


def hatch_pattern(name: str) -> str:
    stripes = rect(0, 0, 5, 5, fill=PAPER) + line(1, 0, 1, 5, HATCH, stroke_width=1.2)
    tiling = {"patternUnits": "userSpaceOnUse", "patternTransform": "rotate(45)"}
    return element("defs", element("pattern", stripes, id=name, width=5, height=5, **tiling))


def legible(frame: Frame, calendar: Calendar) -> Calendar:
    """The calendar without what is too fine to see. That also bounds the work of drawing it."""
    finest = _FINEST_REPEAT / frame.scale
    stops = tuple(
        stop
        for stop in calendar.stops
        if stop.every is None
        or stop.every >= finest
        or (stop.until is not None and stop.until - stop.start <= stop.every * frame.width)
    )
    shifts = calendar.shifts if finest <= _DAY * 2 else None
    if len(stops) == len(calendar.stops) and shifts is calendar.shifts:
        return calendar
    frame.drawn.add("fine downtime")
    return Calendar(stops=stops, shifts=shifts)


def draw_downtime(frame: Frame, calendars: Sequence[Calendar], top: float, height: int, hatch: str) -> str:
    """One calendar for each lane. Neighbours with the same calendar share their marks."""
    bands = [(calendar, len(list(lanes))) for calendar, lanes in groupby(calendars)]
    most = _MOST_MARKS // max(len(bands), 1)
    parts = []
    for calendar, lanes in bands:
        stretches = _few_enough(frame, calendar, most)
        parts += [_mark(frame, each, top, lanes * height, hatch) for each in stretches]
        top += lanes * height
    return "".join(parts)


def _few_enough(frame: Frame, calendar: Calendar, most: int) -> list[Downtime]:
    """All the downtime, or else the one-off stops, or else none: a part would mislead."""
    for simpler in _simplified(calendar):
        with suppress(BeyondCalendar):
            stretches = list(islice(simpler.downtime(frame.start, frame.end), most + 1))
            if len(stretches) <= most:
                return stretches
        frame.drawn.add("fine downtime")
    return []


def _simplified(calendar: Calendar) -> Iterator[Calendar]:
    yield calendar
    yield Calendar(stops=tuple(stop for stop in calendar.stops if stop.every is None))


def _mark(frame: Frame, downtime: Downtime, top: float, height: float, hatch: str) -> str:
    frame.drawn.add(downtime.kind)
    x = frame.x(downtime.start)
    width = frame.x(downtime.end) - x
    if downtime.kind == "closed":
        return rect(x, top, width, height, fill=CLOSED, class_="closed")
    name = wording.brief(downtime.name or "Maintenance")
    details = title(name, wording.interval(frame.clock, downtime.start, downtime.end))
    paint = {"fill": f"url(#{hatch})", "stroke": HATCH, "stroke_width": "0.5"}
    return rect(x, top + 1, max(width, 1), height - 2, details, class_="maintenance", **paint)
