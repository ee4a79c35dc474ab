"""The chart's colours."""

from dueshop.model import Problem

PAPER = "#ffffff"
INK = "#1b2430"
MUTED = "#5c6775"
RULE = "#d5dae1"
GRID = "#e9ecf0"
CLOSED = "#eef0f3"
HATCH = "#7b8694"
SETUP = "#4a5563"
CROWD = "#8b9bb0"
LATE = "#c2380f"
EARLY = "#1f66b3"

# Any two stay apart under protanopia, deuteranopia and tritanopia. The first are the furthest apart.
JOB_COLOURS = (
    "#3b6ea8",
    "#e3b55b",
    "#44aa99",
    "#88425f",
    "#9ccbee",
    "#dd8866",
    "#505911",
    "#a198f2",
    "#987d23",
    "#c5e098",
    "#6b3e74",
    "#86e0c4",
    "#bc5059",
    "#867da1",
    "#1a592c",
    "#7da1ce",
)


def job_colours(problem: Problem) -> list[str]:
    """Dealt in order of due date: jobs that run together differ, and every candidate has the same colours."""
    jobs = problem.jobs
    wanted = [job.due.at if job.due else job.release for job in jobs]
    colours = [""] * len(jobs)
    for rank, index in enumerate(sorted(range(len(jobs)), key=wanted.__getitem__)):
        colours[index] = JOB_COLOURS[rank % len(JOB_COLOURS)]
    return colours


def label_colour(background: str) -> str:
    """Black or white, whichever has the greater contrast."""
    red, green, blue = ((value / 255) ** 2.2 for value in bytes.fromhex(background[1:]))
    return PAPER if 0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.18 else "#000000"
