"""Where each part of the document came from, so that a fault's pointer can be told as a file and row."""

from typing import Any

from dueshop.errors import Fault
from dueshop_schemas.tables.report import shown
from dueshop_schemas.tables.table import Record

Origin = Record | str


class Origins:
    """Parts are known by identity, so they may be sorted and merged freely. Each is kept alive here."""

    def __init__(self) -> None:
        self._origins: dict[tuple[int, str | None], tuple[object, Origin]] = {}

    def mark(self, part: dict[str, Any], origin: Origin, key: str | None = None) -> dict[str, Any]:
        """Record the origin of a part, or of one of its keys."""
        self._origins[id(part), key] = part, origin
        return part

    def forget(self, part: object, key: str) -> None:
        self._origins.pop((id(part), key), None)

    def of(self, part: object, key: str | None = None) -> Origin | None:
        found = self._origins.get((id(part), key))
        return found[1] if found else None

    def locate(self, document: Any, fault: Fault) -> Fault:
        origin, part, key = None, document, None
        job = step = ""
        tokens = fault.pointer.split("/")[1:]
        for depth, key in enumerate(tokens):
            origin = self.of(part, key) or origin
            try:
                part = part[int(key)] if isinstance(part, list) else part[key]
            except (LookupError, ValueError, TypeError):
                break
            origin = self.of(part) or origin
            if tokens[0] == "jobs" and depth == 1 and isinstance(origin, Record):
                job = f"job {shown(part['id'])}"
            if tokens[0] == "jobs" and depth == 3 and isinstance(origin, Record):
                step = f", step {origin.values.get('step', int(key) + 1):.15g}"
        if origin is None:
            return fault
        place = origin if isinstance(origin, str) else origin.place(None if job else key)
        return Fault(fault.pointer, f"{place}{f' ({job}{step})' if job else ''}: {fault.detail}")
