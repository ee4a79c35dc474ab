"""The literature's text formats: OR-Library and Taillard job shops, and flexible job shops (.fjs)."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from dueshop import limits
from dueshop_schemas.tables.draft import Draft, Part
from dueshop_schemas.tables.grid import Allowance, past_limit
from dueshop_schemas.tables.report import Refused, quoted

Route = list[list[tuple[float, float]]]  # for each step, its (machine, time) alternatives

_NUMBERS = re.compile(r"[ \t]*+(?:-?\d++(?:\.\d*+)?(?:[ \t]++|$))++")
_COMMENT = re.compile(r"(#|//|%).*")


class _Line(NamedTuple):
    number: int
    values: list[float]


class _Misfit(Exception):
    def __init__(self, line: _Line, detail: str) -> None:
        self.line, self.detail = line.number, detail


def size_line(text: str) -> int | None:
    """How many lines, comments aside, come before one that could give the numbers of jobs and machines."""
    lines = filter(None, (_COMMENT.sub("", line).strip() for line in text[:65536].splitlines()))
    for index, line in enumerate(islice(lines, 30)):
        if _NUMBERS.fullmatch(line):
            return index if 2 <= len(line.split()) <= 6 else None
    return None


def add_instance(draft: Draft, name: str, text: str, allowance: Allowance) -> None:
    allowance.spend(max(text.count("\n"), text.count("\r")), "rows", name)
    head, *body = _lines(name, text, allowance)
    if not all(value.is_integer() and value > 0 for value in head.values[:2]) or len(head.values) < 2:
        raise Refused(f"{name}, row {head.number}", "should give the numbers of jobs and of machines.")
    jobs, machines = map(int, head.values[:2])
    layouts = dict(_LAYOUTS)
    if name.lower().endswith(".fjs") or len(head.values) == 3:
        layouts = {"a flexible job shop": _flexible} | layouts
    misfits = []
    for layout, read in layouts.items():
        try:
            routes = list(read(body or [_Line(head.number, [])], jobs, machines))
            _check_machines(routes, machines)
        except _Misfit as misfit:
            misfits.append((misfit, layout))
            continue
        parts = [
            _job(index, route, f"{name}, row {line.number}", draft)
            for index, (line, route) in enumerate(routes)
        ]
        draft.merge({"jobs": parts}, name)
        draft.report.note(f"{name}: read as {layout}, with {jobs} jobs and {machines} machines.")
        return
    nearest, layout = max(misfits, key=lambda pair: pair[0].line)
    raise Refused(f"{name}, row {nearest.line}", f"read as {layout}, {nearest.detail}.")


def _lines(name: str, text: str, allowance: Allowance) -> Iterator[_Line]:
    count = 0
    for number, line in enumerate(text.splitlines(), 1):
        if (count := count + line.count(" ") + line.count("\t") + 1) > limits.TABLE_CELLS:
            allowance.spend(count, "cells", name)
        line = _COMMENT.sub("", line).strip()
        if _NUMBERS.fullmatch(line):
            yield _Line(number, [float(word) for word in line.split()])
        elif (
            re.match(r"-?\d+[ \t]+\S+[ \t]+\d", line)
            and number > 1
            and len(re.findall("[a-zA-Z]+", line[:999])) < 3
        ):
            word = next((word for word in line.split() if not _NUMBERS.fullmatch(word)), line)
            raise Refused(f"{name}, row {number}", f"{quoted(word)} is not a number.")


def _expect_lines(body: list[_Line], count: int) -> None:
    if len(body) != count:
        detail = f"it should have {count} rows of numbers after the first, but has {len(body)}"
        advice = ". Give one instance in a file" if len(body) > count else ""
        raise _Misfit(body[min(count, len(body) - 1)], detail + advice)


def _standard(body: list[_Line], jobs: int, machines: int) -> Iterator[tuple[_Line, Route]]:
    for line in body[:jobs]:
        pairs = [pair for pair in zip(line.values[::2], line.values[1::2], strict=False) if pair != (-1, -1)]
        if len(line.values) % 2 or not pairs:
            raise _Misfit(line, "the row should be pairs of a machine and a time")
        if len(body) == 2 * jobs and len(line.values) == machines:
            raise _Misfit(line, "the row should have a pair for each machine")
        yield line, [[pair] for pair in pairs]
    _expect_lines(body, jobs)


def _taillard(body: list[_Line], jobs: int, machines: int) -> Iterator[tuple[_Line, Route]]:
    for line in body[: 2 * jobs]:
        if len(line.values) != machines:
            raise _Misfit(line, f"the row should have {machines} numbers")
    _expect_lines(body, 2 * jobs)
    for times, route in zip(body[:jobs], body[jobs:], strict=True):
        yield route, [[pair] for pair in zip(route.values, times.values, strict=True)]


def _flexible(body: list[_Line], jobs: int, machines: int) -> Iterator[tuple[_Line, Route]]:
    """A job begins a line, and may run on over the next ones."""
    lines = iter(body)
    for _ in range(jobs):
        if (line := next(lines, None)) is None:
            raise _Misfit(body[-1], f"it ends before its {jobs} jobs do")
        own = iter(line.values)
        rest = [own]
        values = chain(own, _run_on(lines, rest))
        route = []
        for _ in range(_count(values, line, limits.OPERATIONS)):
            ways = list(islice(values, 2 * (count := _count(values, line, machines))))
            if len(ways) < 2 * count:
                raise _Misfit(line, "the job ends in the middle of an operation")
            route.append(list(zip(ways[::2], ways[1::2], strict=True)))
        if next(rest[-1], None) is not None:
            raise _Misfit(line, "the row has more numbers than its operations need")
        yield line, route
    if extra := next(lines, None):
        raise _Misfit(extra, f"it has more than its {jobs} jobs. Give one instance in a file")


def _run_on(lines: Iterator[_Line], rest: list[Iterator[float]]) -> Iterator[float]:
    for line in lines:
        rest.append(iter(line.values))
        yield from rest[-1]


def _count(values: Iterator[float], line: _Line, most: int) -> int:
    count = next(values, 0.0)
    if not (count.is_integer() and 1 <= count <= most):
        raise _Misfit(line, "a count of operations or of machines is missing or wrong")
    return int(count)


def _check_machines(routes: list[tuple[_Line, Route]], machines: int) -> None:
    """Machines are counted from 0 or from 1."""
    lowest = 0 if any(way[0] == 0 for _, route in routes for step in route for way in step) else 1
    for line, route in routes:
        for machine, _ in chain.from_iterable(route):
            if not (machine.is_integer() and lowest <= machine < lowest + machines):
                raise _Misfit(line, f"there is no machine {machine:g} among {machines}")
    if sum(len(route) for _, route in routes) > limits.OPERATIONS:
        raise past_limit("The instance", limits.OPERATIONS, "operations")


def _job(index: int, route: Route, place: str, draft: Draft) -> Part:
    operations: list[Part] = []
    for step in route:
        ways = [
            {"machine": f"M{machine:.0f}", "duration": draft.timebase.written("", time)}
            for machine, time in step
        ]
        operations.append(ways[0] if len(ways) == 1 else {"alternatives": ways})
    return draft.origins.mark({"id": f"J{index + 1}", "operations": operations}, place)


_LAYOUTS: dict[str, Callable[[list[_Line], int, int], Iterator[tuple[_Line, Route]]]] = {
    "an OR-Library job shop": _standard,
    "a Taillard job shop": _taillard,
    "a flexible job shop": _flexible,
}
