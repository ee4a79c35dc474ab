"""The key below the chart: the jobs' colours when each has its own, and the kinds of mark that were drawn."""

from collections.abc import Iterable

from dueshop.gantt import wording
from dueshop.gantt.frame import MARGIN, Frame
from dueshop.gantt.markup import diamond, element, line, rect, shorten, text, text_width
from dueshop.gantt.palette import (
    CLOSED,
    CROWD,
    EARLY,
    HATCH,
    INK,
    JOB_COLOURS,
    LATE,
    MUTED,
    RULE,
    SETUP,
)

_ROW, _SWATCH, _GAP = 20, 22, 14
_SAMPLE = "#b9c4d2"


def draw_legend(frame: Frame, top: float, width: int, hatch: str, *, with_jobs: bool) -> tuple[str, float]:
    """The legend and the y at which it ends."""
    jobs = frame.schedule.problem.jobs
    groups = [[entry for kind, entry in _marks(hatch).items() if kind in frame.drawn]]
    if with_jobs and len(jobs) <= len(JOB_COLOURS):
        swatches = (rect(0, -5, 16, 10, rx=2, fill=colour) for colour in frame.colours)
        groups.insert(0, list(zip(swatches, (wording.brief(job.id) for job in jobs), strict=True)))
    parts = []
    for entries in filter(None, groups):
        row, top = _flow(entries, top, width)
        parts.append(row)
    return element("g", *parts, class_="legend"), top


def _flow(entries: Iterable[tuple[str, str]], top: float, width: int) -> tuple[str, float]:
    x: float = MARGIN
    parts = []
    for swatch, words in entries:
        label = shorten(words, width - 2 * MARGIN - _SWATCH)
        indent = _SWATCH if swatch else 0
        size = indent + text_width(label)
        if x > MARGIN and x + size > width - MARGIN:
            x, top = MARGIN, top + _ROW
        place = f"translate({x:.0f} {top + _ROW / 2:.0f})"
        parts.append(element("g", swatch, text(indent, 0, label, MUTED), transform=place))
        x += size + _GAP
    return "".join(parts), top + _ROW


def _marks(hatch: str) -> dict[str, tuple[str, str]]:
    def dotted(colour: str) -> str:
        return line(0, 0, 16, 0, colour, stroke_width=2, stroke_dasharray="2 2")

    halves = rect(0, -5, 4, 10, fill=_SAMPLE) + rect(12, -5, 4, 10, fill=_SAMPLE)
    return {
        "maintenance": (
            rect(0, -5, 16, 10, fill=f"url(#{hatch})", stroke=HATCH, stroke_width=0.5),
            "Maintenance",
        ),
        "closed": (rect(0, -5, 16, 10, fill=CLOSED, stroke=RULE, stroke_width=0.5), "Closed"),
        "setup": (rect(0, -3, 16, 6, fill=SETUP), "Setup"),
        "paused": (dotted(CROWD) + halves, "Paused"),
        "fixed": (rect(1, -5, 14, 10, rx=2, fill=_SAMPLE, stroke=INK, stroke_width=1.6), "Fixed or begun"),
        "crowd": (rect(0, -5, 16, 10, fill=CROWD), "Many short operations"),
        "past due": (rect(0, -6, 16, 8, rx=2, fill=_SAMPLE) + rect(0, 3, 16, 2, fill=LATE), "Work past due"),
        "due": (diamond(8, 0, 4.5, INK), "Due"),
        "due window": (line(0, 0, 12, 0, RULE, stroke_width=4) + diamond(12, 0, 4.5, INK), "Due window"),
        "early": (dotted(EARLY) + diamond(12, 0, 4.5, EARLY), "Early"),
        "late": (line(4, 0, 16, 0, LATE, stroke_width=2) + diamond(4, 0, 4.5, LATE), "Late"),
        "fine downtime": ("", "Some downtime is too fine for this scale"),
        "more jobs": ("", "More jobs follow than a chart has lanes for"),
    }
