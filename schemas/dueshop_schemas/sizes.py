"""Counts what a document holds, before anything is spent on reading it. Any shape may come in."""

from collections.abc import Iterable
from typing import Any

from dueshop import limits
from dueshop.errors import Fault, InvalidProblem


def check_size(document: Any) -> None:
    jobs = _members([document], "jobs")
    _limit("/jobs", "jobs", len(jobs), limits.JOBS)
    operations = _members(jobs, "operations")
    _limit("/jobs", "operations", len(operations), limits.OPERATIONS)
    alternatives = _members(operations, "alternatives")
    _limit("/jobs", "alternatives", len(alternatives), limits.ALTERNATIVES)
    machines = _members([document], "machines")
    _limit("/machines", "machines", len(machines), limits.MACHINES)
    if not machines:
        names = (way.get("machine") for way in operations + alternatives if isinstance(way, dict))
        distinct = {name for name in names if isinstance(name, str | int)}
        _limit("/jobs", "machines", len(distinct), limits.MACHINES)
    _check_shop(document, machines)


def check_plan_size(plan: Any) -> None:
    _limit("/schedule/operations", "operations", len(_members([plan], "operations")), limits.OPERATIONS)


def _check_shop(document: Any, machines: list[Any]) -> None:
    stops, calendars = _members([document], "maintenance"), _members([document], "calendars")
    counts = {
        "/maintenance": len(stops) + len(_members(stops, "machines")),
        "/machines": len(_members(machines, "setups")),
        "/calendars": len(calendars) + len(_members(calendars, "closed")) + _shift_days(calendars),
    }
    largest = max(counts, key=counts.__getitem__)
    _limit(largest, "stops, shifts, closed days and setups", sum(counts.values()), limits.SHOP_ENTRIES)


def _shift_days(calendars: list[Any]) -> int:
    shifts = _members(calendars, "shifts")
    return max(len(shifts), len(_members(shifts, "days")))


def _members(records: Iterable[Any], key: str) -> list[Any]:
    lists = (record.get(key) for record in records if isinstance(record, dict))
    return [member for each in lists if isinstance(each, list) for member in each]


def _limit(pointer: str, what: str, count: int, most: int) -> None:
    if count > most:
        detail = f"There are {count:,} {what}, and the limit is {most:,}. Split the problem."
        raise InvalidProblem([Fault(pointer, detail)])
