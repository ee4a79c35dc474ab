"""The plot: the layers of one chart, from the closed time at the back to the work in front."""

from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

from dueshop.calendar import Calendar, Shifts
from dueshop.gantt import dues, wording
from dueshop.gantt.downtime import draw_downtime, legible
from dueshop.gantt.frame import Frame
from dueshop.gantt.lanes import Bar, Lane, lane_height
from dueshop.gantt.markup import element, line, rect, text, text_width
from dueshop.gantt.palette import INK, MUTED, PAPER
from dueshop.gantt.work import Work
from dueshop.report import setups

NOW_HEIGHT = 16


class Plot(NamedTuple):
    """`behind` goes under the lanes' rules and `marks` over them. `beside` is to the right of the plot."""

    behind: str
    marks: str
    beside: str
    bottom: float


def machine_plot(frame: Frame, lanes: Sequence[Lane], top: float, hatch: str) -> Plot:
    work, parts = _work(frame, lanes, top, by_job=False)
    tops = {lane.name: top + row * work.height for row, lane in enumerate(lanes)}
    parts += [work.setup(setup, tops[setup.machine]) for setup in setups(frame.schedule)]
    downtime = draw_downtime(frame, [work.calendars[lane.name] for lane in lanes], top, work.height, hatch)
    bottom = top + len(lanes) * work.height
    strip, height = dues.draw_strip(frame, bottom)
    return Plot(downtime, "".join(parts) + strip, "", bottom + height)


def job_plot(frame: Frame, lanes: Sequence[Lane], top: float, hatch: str) -> Plot:
    work, parts = _work(frame, lanes, top, by_job=True)
    threads = "".join(work.thread(lane.bars, top + row * work.height) for row, lane in enumerate(lanes))
    verdicts = []
    for job in range(len(lanes)):
        floor = top + (job + 1) * work.height
        promises = list(dues.promises(frame.schedule, job))
        radius = min(4.5, work.height / 5)
        parts += [dues.draw_promise(frame, each, floor - radius - 0.5, radius=radius) for each in promises]
        if frame.schedule.problem.jobs[job].due:
            own = promises[-1]
            colour = own.colour if own.deviation else MUTED
            x = frame.left + frame.width + 8
            verdicts.append(text(x, floor - work.height / 2, dues.verdict(frame, own), colour))
    if len(lanes) < len(frame.schedule.problem.jobs):
        frame.drawn.add("more jobs")
    height = len(lanes) * work.height
    downtime = draw_downtime(frame, [_shared(list(work.calendars.values()))], top, height, hatch)
    return Plot(downtime + threads, "".join(parts), "".join(verdicts), top + height)


def draw_now(frame: Frame, top: float, bottom: float) -> str:
    """Only for a replan: at 0, `now` is merely where the plan begins."""
    now = frame.schedule.problem.now
    if not now or not frame.start <= now <= frame.end:
        return ""
    x = frame.x(now)
    flag = min(max(x - 16, 0), frame.width - 32)
    return element(
        "g",
        line(x, top, x, bottom, INK, stroke_width=1.2),
        rect(flag, bottom, 32, NOW_HEIGHT - 1, rx=3, fill=INK),
        text(flag + 16, bottom + NOW_HEIGHT / 2 - 1, "Now", PAPER, 10, text_anchor="middle"),
        class_="now",
    )


def _work(frame: Frame, lanes: Sequence[Lane], top: float, *, by_job: bool) -> tuple[Work, list[str]]:
    shown = [[bar for bar in lane.bars if frame.shows(bar.start, bar.end)] for lane in lanes]
    simpler = {each: legible(frame, each) for each in {each.calendar for each in frame.machines.values()}}
    calendars = {name: simpler[machine.calendar] for name, machine in frame.machines.items()}
    work = Work(
        frame, calendars, lane_height(len(lanes)), sum(map(len, shown)), by_job, _job_labels(frame, shown)
    )
    drawn = (work.lane(bars, top + row * work.height) for row, bars in enumerate(shown))
    return work, [element("g", bars, class_="lane") for bars in drawn]


def _job_labels(frame: Frame, lanes: Sequence[Sequence[Bar]]) -> list[str]:
    """Where most bars are too narrow for `WO-1042`, all say `1042`, as the shop floor does."""
    ids = [job.id for job in frame.schedule.problem.jobs]
    usual = median_low([bar.end - bar.start for bars in lanes for bar in bars] or [0]) * frame.scale
    labels = [wording.brief(each) for each in ids]
    if text_width(max(labels, key=len, default="")) + 3 <= usual:
        return labels
    numbers = wording.numbering(ids)
    return [wording.brief(numbers[each]) for each in ids] if numbers else labels


def _shared(calendars: Sequence[Calendar]) -> Calendar:
    """The downtime that every machine has, which is all that a job's lane can show."""
    if not calendars:
        return Calendar()
    first, distinct = calendars[0], set(calendars)
    everywhere = set(first.stops).intersection(*(each.stops for each in distinct))
    rotas = [each.shifts for each in distinct if each.shifts]
    shifts = None
    if len(rotas) == len(distinct):
        weekly = sorted({shift for rota in rotas for shift in rota.weekly})
        shifts = Shifts(rotas[0].clock, weekly, frozenset.intersection(*(rota.closed for rota in rotas)))
    return Calendar(stops=tuple(stop for stop in first.stops if stop in everywhere), shifts=shifts)
