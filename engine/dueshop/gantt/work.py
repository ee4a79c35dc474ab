"""Operations and setups, as bars in a lane."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, islice

from dueshop.calendar import Calendar
from dueshop.gantt import wording
from dueshop.gantt.details import crowd_details, operation_details, setup_details
from dueshop.gantt.frame import Frame
from dueshop.gantt.lanes import Bar
from dueshop.gantt.markup import element, line, pixels, rect, text, text_width
from dueshop.gantt.palette import CROWD, INK, LATE, SETUP, label_colour
from dueshop.report import Setup

_MOST_BARS = 12_000
_NARROW = 4  # pixels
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
        """In a chart of too many bars, neighbours that are too narrow to tell apart are drawn as a crowd."""
        least = _NARROW / self.frame.scale if self.count > _MOST_BARS else 0
        parts = []
        for narrow, neighbours in groupby(bars, lambda bar: bar.end - bar.start < least):
            group = list(neighbours)
            crowded = narrow and len(group) > 1
            parts += [self._crowd(group, top)] if crowded else [self._bar(bar, top) for bar in group]
        return "".join(parts)

    def thread(self, bars: Sequence[Bar], top: float) -> str:
        """A faint band from a job's first start to its last end, so that its lane reads as one piece."""
        start, end = bars[0].start, max(bar.end for bar in bars)
        if not self.frame.shows(start, end):
            return ""
        y, thickness = self._band(top)
        x, width = self._extent(start, end)
        return rect(x, y, width, thickness, rx=2, fill=self.frame.colours[bars[0].job], fill_opacity="0.14")

    def setup(self, setup: Setup, top: float) -> str:
        frame = self.frame
        if not frame.shows(setup.start, setup.end) or (setup.end - setup.start) * frame.scale < 0.5:
            return ""
        frame.drawn.add("setup")
        thickness = max(4, self.height // 4)
        y = top + (self.height - thickness) / 2
        pieces = self._pieces(setup.machine, setup.start, setup.end)
        shapes = (rect(x, y, width, thickness) for x, width in pieces)
        return element("g", setup_details(frame.schedule, setup), *shapes, class_="setup", fill=SETUP)

    def _crowd(self, bars: Sequence[Bar], top: float) -> str:
        """One shape for many bars, with only the gaps that can be seen."""
        frame = self.frame
        y, thickness = self._band(top)
        runs: list[list[float]] = []
        for bar in bars:
            x, width = self._extent(bar.start, bar.end)
            if runs and x <= runs[-1][1] + 0.5:
                runs[-1][1] = max(runs[-1][1], x + width)
            else:
                runs.append([x, x + width])
        shape = "".join(
            f"M{pixels(left)} {pixels(y + thickness / 2)}H{pixels(right)}" for left, right in runs
        )
        if not self.by_job:
            frame.drawn.add("crowd")
        colour = frame.colours[bars[0].job] if self.by_job else CROWD
        details = crowd_details(frame.schedule, bars)
        return element("path", details, d=shape, class_="crowd", stroke=colour, stroke_width=thickness)

    def _bar(self, bar: Bar, top: float) -> str:
        frame = self.frame
        operation = frame.schedule.problem.jobs[bar.job].operations[bar.step]
        colour = frame.colours[bar.job]
        y, thickness = self._band(top)
        middle = y + thickness / 2
        x, width = self._extent(bar.start, bar.end)
        parts = [operation_details(frame.schedule, bar)]
        pieces = [(x, width)]
        if bar.end - bar.start > (operation.duration_on(bar.machine) or 0) and width > 3:
            frame.drawn.add("paused")
            pieces = self._pieces(bar.machine, bar.start, bar.end)
            parts.append(line(x, middle, x + width, middle, colour, stroke_width=1.5, stroke_dasharray="2 2"))
        outline: dict[str, str | float] = {}
        if operation.fixed_start is not None:
            frame.drawn.add("fixed")
            outline = {"stroke": INK, "stroke_width": 1.6}
        parts += [rect(at, y, size, thickness, rx=2 if size > 6 else None, **outline) for at, size in pieces]
        if pieces:
            parts += self._underline(bar, pieces, y + thickness + 2), self._label(bar, pieces, middle, colour)
        return element("g", *parts, class_="operation", fill=colour, data_job=bar.job, data_step=bar.step + 1)

    def _underline(self, bar: Bar, pieces: Sequence[tuple[float, float]], y: float) -> str:
        """Work that is done after its job is due. A job's own lane shows that with its due mark."""
        due = self.frame.schedule.problem.jobs[bar.job].due
        if self.by_job or due is None or bar.end <= due.at:
            return ""
        self.frame.drawn.add("past due")
        edge = self.frame.x(due.at)
        late = ((max(x, edge), x + width) for x, width in pieces if x + width > edge)
        return "".join(line(left, y, right, y, LATE, stroke_width=2) for left, right in late)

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
        return (x + 0.5, width - 1) if width > 4 else (x, max(width, 1.5 if self.by_job else 0.6))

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
