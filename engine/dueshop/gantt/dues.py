"""Due dates, each joined to its completion by a line that shows how early or late it is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dueshop.gantt import wording
from dueshop.gantt.frame import Frame
from dueshop.gantt.markup import diamond, element, line, text, text_width, title
from dueshop.gantt.palette import EARLY, INK, LATE, MUTED, PAPER, RULE
from dueshop.model import Due
from dueshop.schedule import Schedule

_ROW, _MOST_ROWS, _MOST_LABELLED = 17, 9, 80
_STEM = 34
_MOST_STEMS = 3_000
_HALO = {"stroke": PAPER, "stroke_width": "4", "paint_order": "stroke"}


class Promise(NamedTuple):
    """A job's due date, or a milestone's, and when it is met."""

    job: int
    name: str
    due: Due
    met: int

    @property
    def deviation(self) -> int:
        """Ticks late, or minus the ticks early."""
        return self.due.tardiness(self.met) - self.due.earliness(self.met)

    @property
    def state(self) -> str:
        return "late" if self.deviation > 0 else "early" if self.deviation < 0 else "on time"

    @property
    def colour(self) -> str:
        return LATE if self.deviation > 0 else EARLY if self.deviation < 0 else INK


def promises(schedule: Schedule, index: int) -> Iterator[Promise]:
    """A job's milestones, then its own due date."""
    job = schedule.problem.jobs[index]
    for step, (operation, placed) in enumerate(zip(job.operations, schedule.placements[index], strict=True)):
        if operation.due:
            yield Promise(index, f"{wording.brief(job.id)} step {step + 1}", operation.due, placed.end)
    if job.due:
        yield Promise(index, wording.brief(job.id), job.due, schedule.completions[index])


def verdict(frame: Frame, promise: Promise) -> str:
    if not promise.deviation:
        return promise.state
    return f"{wording.span(frame.clock, abs(promise.deviation))} {promise.state}"


def draw_promise(frame: Frame, promise: Promise, y: float, *extras: str, radius: float = 4.5) -> str:
    """A diamond at the due date. A late line is solid and an early one dotted, so colour is not needed."""
    due = promise.due
    if not frame.shows(min(due.opens, promise.met), max(due.at, promise.met)):
        return ""
    opens, at, met = frame.x(due.opens), frame.x(due.at), frame.x(promise.met)
    parts = []
    if due.opens < due.at:
        frame.drawn.add("due window")
        parts.append(line(opens, y, at, y, RULE, stroke_width=4))
    if promise.deviation:
        dashes = "2 2" if promise.deviation < 0 else None
        edge = opens if promise.deviation < 0 else at
        parts.append(line(edge, y, met, y, promise.colour, stroke_width=2, stroke_dasharray=dashes))
    if promise.met != due.at:
        parts.append(line(met, y - 3, met, y + 3, promise.colour, stroke_width=1.5))
    return _group(frame, promise, *parts, diamond(at, y, radius, promise.colour), *extras)


def draw_strip(frame: Frame, top: float) -> tuple[str, int]:
    """Every due date in the window, below the machines, and the height that takes."""
    jobs = range(len(frame.schedule.placements))
    every = [promise for job in jobs for promise in promises(frame.schedule, job)]
    if not every:
        return "", 0
    shown = [each for each in every if frame.shows(min(each.due.opens, each.met), max(each.due.at, each.met))]
    rows = _labelled_rows(frame, shown, top) if len(shown) <= _MOST_LABELLED else None
    return rows or _stems(frame, shown, top)


def _labelled_rows(frame: Frame, shown: Sequence[Promise], top: float) -> tuple[str, int] | None:
    """Packed into rows, each with its name; None when that takes too many rows."""
    ends: list[float] = []
    placed = []
    for left, right, x, promise in sorted((_footprint(frame, each) for each in shown), key=lambda at: at[0]):
        row = next((row for row, end in enumerate(ends) if end + 10 <= left), len(ends))
        if row == _MOST_ROWS:
            return None
        ends[row : row + 1] = [right]
        placed.append((promise, x, top + 6 + _ROW * (row + 0.5)))
    marks = (
        draw_promise(
            frame, promise, y, text(x, y, _caption(frame, promise), _caption_colour(promise), **_HALO)
        )
        for promise, x, y in placed
    )
    return "".join(marks), 12 + _ROW * max(len(ends), 1)


def _caption(frame: Frame, promise: Promise) -> str:
    return f"{promise.name} · {verdict(frame, promise)}" if promise.deviation else promise.name


def _caption_colour(promise: Promise) -> str:
    return promise.colour if promise.deviation else MUTED


def _footprint(frame: Frame, promise: Promise) -> tuple[float, float, float, Promise]:
    """The left and right of a mark with its caption, and where the caption begins."""
    left = frame.x(min(promise.due.opens, promise.met)) - 5
    right = frame.x(max(promise.due.at, promise.met)) + 5
    width = text_width(_caption(frame, promise))
    if right + 3 + width <= frame.width:
        return left, right + 3 + width, right + 3, promise
    x = max(left - 3 - width, 4)
    return min(left, x), max(right, x + width), x, promise


def _stems(frame: Frame, shown: Sequence[Promise], top: float) -> tuple[str, int]:
    """A stem at each due date: up for late, down for early, as long as the miss is large."""
    base = top + 12 + _STEM
    worst = max(shown, key=lambda promise: abs(promise.deviation))
    reach = _STEM / max(abs(worst.deviation), 1)

    def place(promise: Promise) -> float:
        return min(max(frame.x(promise.due.at), 2), frame.width - 2)

    if len(shown) > _MOST_STEMS:  # the largest miss each way hides the others in its column of pixels
        ranked = sorted(shown, key=lambda promise: abs(promise.deviation))
        shown = list({(round(place(each)), each.state): each for each in ranked}.values())
    parts = [line(0, base, frame.width, base, RULE)]
    for promise in shown:
        x, y = place(promise), base - promise.deviation * reach
        stem = line(x, base, x, y, promise.colour) if promise.deviation else ""
        parts.append(_group(frame, promise, stem, diamond(x, y, 3, promise.colour)))
    if worst.deviation:  # the longest stem is named, and so gives the scale
        caption = _caption(frame, worst)
        x, width = place(worst) + 8, text_width(caption)
        x = x if x + width <= frame.width else max(x - 16 - width, 0)
        y = base - worst.deviation * reach * 1.1
        parts.append(text(x, y, caption, worst.colour, class_="scale", **_HALO))
    return "".join(parts), 2 * _STEM + 24


def _group(frame: Frame, promise: Promise, *parts: str) -> str:
    frame.drawn.update(("due", promise.state))
    clock, due = frame.clock, promise.due
    wanted = (
        wording.interval(clock, due.opens, due.at) if due.opens < due.at else wording.point(clock, due.at)
    )
    details = title(
        f"{promise.name} · {verdict(frame, promise)}",
        f"Due {wanted}",
        f"Done {wording.point(clock, promise.met)}",
    )
    return element(
        "g", details, *parts, class_=f"due {promise.state.replace(' ', '-')}", data_job=promise.job
    )
