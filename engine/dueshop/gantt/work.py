"""Operations and setups, as bars in a lane."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from dueshop.calendar import Calendar
from dueshop.gantt import wording
from dueshop.gantt.frame import Frame
from dueshop.gantt.lanes import Bar
from dueshop.gantt.markup import element, line, rect, text, text_width, title
from dueshop.gantt.palette import CROWD, INK, LATE, SETUP, label_colour
from dueshop.model import Operation
from dueshop.report import Setup

_MOST_BARS = 12_000
_MOST_PIECES = 60_000


@dataclass(frozen=True)
class Work:
    """Draws lanes that are `height` tall and hold `count` bars in all."""

    frame: Frame
    calendars: dict[str, Calendar]
    height: int
    count: int
    by_job: bool
    job_labels: Sequence[str]

    def lane(self, bars: Sequence[Bar], top: float) -> str:
        groups = self._crowds(bars)
        return "".join(
            self._bar(each[0], top) if len(each) == 1 else self._crowd(each, top) for each in groups
        )

    def setup(self, setup: Setup, top: float) -> str:
        frame = self.frame
        if not frame.shows(setup.start, setup.end) or (setup.end - setup.start) * frame.scale < 0.5:
            return ""
        frame.drawn.add("setup")
        thickness = max(4, self.height // 4)
        y = top + (self.height - thickness) / 2
        pieces = self._pieces(setup.machine, setup.start, setup.end)
        details = title(
            f"Setup · {wording.brief(setup.from_family)} to {wording.brief(setup.to_family)}",
            f"{wording.span(frame.clock, setup.duration)} on {wording.brief(setup.machine)}",
            wording.interval(frame.clock, setup.start, setup.end),
        )
        shapes = (rect(x, y, width, thickness) for x, width in pieces)
        return element("g", details, *shapes, class_="setup", fill=SETUP)

    def _crowds(self, bars: Sequence[Bar]) -> Iterator[list[Bar]]:
        """Each bar alone; but in a chart of too many, neighbours too narrow to see are drawn as one."""
        least = 4 / self.frame.scale if self.count > _MOST_BARS else 0
        crowd: list[Bar] = []
        for bar in bars:
            if crowd and (bar.end - bar.start >= least or bar.start - crowd[-1].end > least / 4):
                yield crowd
                crowd = []
            if bar.end - bar.start >= least:
                yield [bar]
            else:
                crowd.append(bar)
        if crowd:
            yield crowd

    def _crowd(self, bars: Sequence[Bar], top: float) -> str:
        frame = self.frame
        start, end = bars[0].start, max(bar.end for bar in bars)
        details = title(wording.counted(len(bars), "operation"), wording.interval(frame.clock, start, end))
        y, thickness = self._band(top)
        x, width = self._extent(start, end)
        if not self.by_job:
            frame.drawn.add("crowd")
        colour = frame.colours[bars[0].job] if self.by_job else CROWD
        return rect(x, y, width, thickness, details, class_="crowd", fill=colour)

    def _bar(self, bar: Bar, top: float) -> str:
        frame = self.frame
        job = frame.schedule.problem.jobs[bar.job]
        operation = job.operations[bar.step]
        colour = frame.colours[bar.job]
        y, thickness = self._band(top)
        x, width = self._extent(bar.start, bar.end)
        parts = [self._details(bar, operation)]
        pieces = [(x, width)]
        if bar.end - bar.start > (operation.duration_on(bar.machine) or 0) and width > 3:
            frame.drawn.add("paused")
            pieces = self._pieces(bar.machine, bar.start, bar.end) or pieces
            middle = y + thickness / 2
            parts.append(line(x, middle, x + width, middle, colour, stroke_width=2, stroke_dasharray="2 2"))
        outline: dict[str, str | float] = {}
        if operation.fixed_start is not None:
            frame.drawn.add("fixed")
            outline = {"stroke": INK, "stroke_width": 1.6}
        parts += [rect(at, y, size, thickness, rx=2 if size > 6 else None, **outline) for at, size in pieces]
        if job.due and bar.end > job.due.at and not self.by_job:
            frame.drawn.add("past due")
            at = max(x, frame.x(job.due.at))
            below = y + thickness + 2
            parts.append(line(at, below, max(x + width, at + 0.5), below, LATE, stroke_width=2))
        parts.append(self._label(bar, pieces, y + thickness / 2, colour))
        return element("g", *parts, class_="operation", fill=colour, data_job=bar.job, data_step=bar.step + 1)

    def _band(self, top: float) -> tuple[float, int]:
        """The top and thickness of a bar. A job's lane keeps room below for its due mark."""
        inset = max(3, self.height // 5)
        return top + inset - (inset // 2 if self.by_job else 0), self.height - 2 * inset

    def _extent(self, start: int, end: int) -> tuple[float, float]:
        """Wide bars give up a pixel, to stand apart from the next. None is too thin to see."""
        x = self.frame.x(start)
        width = self.frame.x(end) - x
        if start == end:
            return x - 1, 2
        return (x + 0.5, width - 1) if width > 4 else (x, max(width, 0.6))

    def _pieces(self, machine: str, start: int, end: int) -> list[tuple[float, float]]:
        """The stretches in which the machine is working."""
        frame = self.frame
        most = max(_MOST_PIECES // max(self.count, 1), 2)
        found = self.calendars[machine].open_intervals(max(start, frame.start), min(end, frame.end))
        stretches = [(opens, closes) for opens, closes in islice(found, most + 1)]
        if len(stretches) > most:
            return [self._extent(start, end)]
        now = frame.schedule.problem.now
        if start < now:  # history is taken to have worked through the downtime that it began in
            opens = self.calendars[machine].earliest_start(start, 1, resumable=True)
            if opens != start:
                stretches.insert(0, (start, min(end, now, now if opens is None else opens)))
        return [self._extent(*stretch) for stretch in stretches]

    def _label(self, bar: Bar, pieces: Sequence[tuple[float, float]], middle: float, colour: str) -> str:
        inside = ((max(x, 0), min(x + width, self.frame.width)) for x, width in pieces)
        left, right = max(inside, key=lambda ends: ends[1] - ends[0])
        if right - left < 10:
            return ""
        name = wording.brief(bar.machine) if self.by_job else self.job_labels[bar.job]
        for size in (11, 9) if self.height >= 24 else (9,):
            if text_width(name, size) + 1.5 <= right - left:
                return text(
                    (left + right) / 2, middle, name, label_colour(colour), size, text_anchor="middle"
                )
        return ""

    def _details(self, bar: Bar, operation: Operation) -> str:
        clock, problem = self.frame.clock, self.frame.schedule.problem
        job = problem.jobs[bar.job]
        duration = operation.duration_on(bar.machine) or 0
        paused = bar.end - bar.start - duration
        fixed = "Began before now" if problem.is_history(operation) else "Fixed start"
        return title(
            f"{wording.brief(job.id)} · step {bar.step + 1} of {len(job.operations)}",
            wording.brief(operation.name or ""),
            f"{wording.span(clock, duration)} on {wording.brief(bar.machine)}",
            wording.interval(clock, bar.start, bar.end),
            f"Paused for {wording.span(clock, paused)}" if paused > 0 else "",
            f"Family {wording.brief(operation.family)}" if operation.family else "",
            fixed if operation.fixed_start is not None else "",
        )
