"""Small schedules to draw, and a chart read back as times and words."""

from collections.abc import Sequence
from datetime import datetime
from xml.etree.ElementTree import Element, fromstring
from zoneinfo import ZoneInfo

from dueshop.clock import Clock
from dueshop.gantt import gantt_svg
from dueshop.model import Job, Operation, Problem
from dueshop.schedule import Placement, Schedule

HOUR, DAY = 3600, 86400


def berlin(year: int, month: int, day: int) -> Clock:
    return Clock(HOUR, "hour", datetime(year, month, day, tzinfo=ZoneInfo("Europe/Berlin")), "Europe/Berlin")


def placed(problem: Problem, *routes: Sequence[tuple[str, int, int]]) -> Schedule:
    return Schedule(problem, "by_hand", [[Placement(*step) for step in route] for route in routes])


def one_operation(duration: int, **details) -> Schedule:
    return placed(Problem([Job("J1", [Operation.on("M1", duration)])], **details), [("M1", 0, duration)])


class Chart:
    def __init__(self, schedule: Schedule, **options) -> None:
        self.markup = gantt_svg(schedule, **options)
        self.root = fromstring(self.markup)
        for node in self.root.iter():
            node.tag = node.tag.removeprefix("{http://www.w3.org/2000/svg}")

    def all(self, name: str) -> list[Element]:
        return [node for node in self.root.iter() if name in node.get("class", "").split()]

    def words(self, name: str) -> list[str]:
        return [text.text for node in self.all(name) for text in node.iter("text") if text.text]

    def details(self, name: str) -> list[str]:
        return [node.findtext("title") for node in self.all(name)]

    def time(self, x: float) -> float:
        """In the problem's units."""
        start, end = float(self.root.get("data-from")), float(self.root.get("data-to"))
        return start + (end - start) * x / float(self.all("plot")[0].get("width"))

    def spans(self, name: str) -> list[tuple[int, int]]:
        """The rectangles of one kind of mark, to the nearest unit of time."""
        boxes = [box for node in self.all(name) for box in node.iter("rect")]
        edges = [(float(box.get("x")), float(box.get("x")) + float(box.get("width"))) for box in boxes]
        return [(round(self.time(left)), round(self.time(right))) for left, right in edges]
