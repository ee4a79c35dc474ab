"""The whole chart: heading, lane names, axis, plot and legend."""

import hashlib
from collections.abc import Sequence

from dueshop.gantt import wording
from dueshop.gantt.axis import draw_axis, draw_grid, time_axis
from dueshop.gantt.downtime import hatch_pattern
from dueshop.gantt.frame import MARGIN, Frame, whole_plan
from dueshop.gantt.lanes import Lane, job_lanes, lane_height, machine_lanes
from dueshop.gantt.legend import draw_legend
from dueshop.gantt.markup import FONT_SIZE, element, line, pixels, rect, shorten, text, text_width, title
from dueshop.gantt.palette import GRID, INK, MUTED, PAPER, RULE
from dueshop.gantt.plot import NOW_HEIGHT, draw_now, job_plot, machine_plot
from dueshop.model import Objective
from dueshop.schedule import Schedule

NARROWEST, WIDEST = 280, 20_000
_HEADING = 62
_VERDICTS = 96
_FONTS = "-apple-system, BlinkMacSystemFont, Segoe UI, Roboto, Helvetica Neue, Arial, sans-serif"
_MEASURES = {
    Objective.EARLINESS_TARDINESS: "cost",
    Objective.FLOW_TIME: "flow time",
    Objective.MAKESPAN: "makespan",
}


def gantt_svg(
    schedule: Schedule, *, lanes: str = "machine", width: int = 1200, window: tuple[int, int] | None = None
) -> str:
    """A chart with a lane for each `"machine"` or `"job"`, of the ticks in `window` or of the whole plan.

    It needs no style sheet, script or other file, so it can be saved or put inline in any page.
    """
    if lanes not in ("machine", "job"):
        raise ValueError(f"lanes is {lanes!r}; it must be 'machine' or 'job'")
    if window and window[0] >= window[1]:
        raise ValueError("the chart's window must end after it starts")
    width = min(max(width, NARROWEST), WIDEST)
    by_job = lanes == "job"
    rows = job_lanes(schedule) if by_job else machine_lanes(schedule)
    frame = _frame(schedule, rows, width, window or whole_plan(schedule), by_job=by_job)
    # Charts on one page share its ids, and a hidden chart's pattern paints nothing in the others.
    identity = repr((schedule.method, schedule.completions, lanes, width, window))
    hatch = f"hatch-{hashlib.sha256(identity.encode()).hexdigest()[:10]}"
    body, bottom = _body(frame, rows, width, hatch, by_job=by_job)
    legend, bottom = draw_legend(frame, bottom + 6, width, hatch, with_jobs=not by_job)
    height = bottom + 10
    return element(
        "svg",
        hatch_pattern(hatch),
        rect(0.5, 0.5, width - 1, height - 1, rx=8, fill=PAPER, stroke=RULE, class_="paper"),
        _heading(schedule, width),
        body,
        legend,
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {pixels(height)}",
        role="img",
        aria_label=f"Gantt chart by {lanes}: {_summary(schedule)}",
        font_family=_FONTS,
        font_size=FONT_SIZE,
        data_from=repr(float(frame.clock.units(frame.start))),
        data_to=repr(float(frame.clock.units(frame.end))),
        data_tick=repr(float(frame.clock.units(1))),
    )


def _frame(
    schedule: Schedule, rows: Sequence[Lane], width: int, window: tuple[int, int], *, by_job: bool
) -> Frame:
    longest = max((text_width(wording.brief(row.name)) for row in rows), default=0)
    left = MARGIN + round(min(max(longest, 28), width / 5, 180)) + 12
    judged = by_job and any(job.due for job in schedule.problem.jobs)
    right = _VERDICTS + MARGIN if judged and width >= 600 else MARGIN
    return Frame(schedule, *window, left=left, width=width - left - right)


def _body(frame: Frame, rows: Sequence[Lane], width: int, hatch: str, *, by_job: bool) -> tuple[str, float]:
    axis = time_axis(frame)
    top = _HEADING + axis.height
    plot = (job_plot if by_job else machine_plot)(frame, rows, top, hatch)
    now = draw_now(frame, top, plot.bottom)
    bottom = plot.bottom + (NOW_HEIGHT if now else 4)
    grid = draw_grid(frame, axis, top, plot.bottom)
    rules = _rules(len(rows), top, plot.bottom, width)
    parts = [
        _clipped(frame, "axis", _HEADING, top, draw_axis(frame, axis, _HEADING)),
        _clipped(frame, "backdrop", top, bottom, grid + plot.behind),
        rules,
        _clipped(frame, "plot", top, bottom, now + plot.marks),
        _names(frame, rows, top, plot.bottom),
        plot.beside if width - frame.left - frame.width > MARGIN else "",
    ]
    return "".join(parts), bottom


def _clipped(frame: Frame, name: str, top: float, bottom: float, content: str) -> str:
    """A nested `svg` clips without needing an id. Inside it x counts from the plot's edge."""
    box = f"0 {pixels(top)} {frame.width} {pixels(bottom - top)}"
    place = {"x": frame.left, "y": top, "width": frame.width, "height": bottom - top}
    return element("svg", content, class_=name, viewBox=box, preserveAspectRatio="none", **place)


def _rules(lanes: int, top: float, bottom: float, width: int) -> str:
    height = lane_height(lanes)
    between = "".join(f"M{MARGIN} {top + row * height - 0.5}H{width - MARGIN}" for row in range(1, lanes))
    edges = sorted({top, top + lanes * height, bottom})
    outer = (line(MARGIN, y - 0.5, width - MARGIN, y - 0.5, RULE) for y in edges)
    return element("path", d=between, stroke=GRID) + "".join(outer)


def _names(frame: Frame, rows: Sequence[Lane], top: float, bottom: float) -> str:
    height = lane_height(len(rows))
    parts = []
    for row, lane in enumerate(rows):
        name = wording.brief(lane.name)
        short = shorten(name, frame.left - MARGIN - 11)
        label = text(MARGIN, top + (row + 0.5) * height, short)
        parts.append(label if short == name else element("g", title(name), label))
    strip = top + len(rows) * height
    if bottom > strip:
        parts.append(text(MARGIN, (strip + bottom) / 2, "Due", MUTED))
    return element("g", *parts, class_="names", font_weight="500")


def _heading(schedule: Schedule, width: int) -> str:
    room = width - 2 * MARGIN
    name = shorten(wording.brief(schedule.problem.name or "Schedule"), room * 0.93, 15)
    return element(
        "g",
        text(MARGIN, 25, name, INK, 15, font_weight="600"),
        text(MARGIN, 43, shorten(_summary(schedule), room), MUTED),
        class_="heading",
    )


def _summary(schedule: Schedule) -> str:
    problem = schedule.problem
    clock = problem.clock
    ends = zip(problem.jobs, schedule.completions, strict=True)
    late = [end > job.due.at for job, end in ends if job.due]
    facts = [
        wording.counted(len(problem.jobs), "job"),
        f"{sum(late):,} late" if late else "",
        f"{_MEASURES[problem.objective]} {wording.amount(schedule.cost, 2)}",
        "proven optimal" if schedule.optimal else "",
        schedule.method,
        f"{clock.timezone} time" if clock.start else f"time in {clock.unit}s" if clock.unit else "",
    ]
    return " · ".join(filter(None, facts))
