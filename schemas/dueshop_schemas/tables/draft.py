"""The problem document while its files are being read into it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from dueshop_schemas.tables.origins import Origin, Origins
from dueshop_schemas.tables.report import Report
from dueshop_schemas.tables.table import Record
from dueshop_schemas.tables.timebase import Timebase

Part = dict[str, Any]

_LISTS = ("jobs", "maintenance", "machines", "calendars")


@dataclass
class Draft:
    report: Report
    document: Part = field(default_factory=dict)
    origins: Origins = field(default_factory=Origins)
    timebase: Timebase = field(default_factory=Timebase)

    def merge(self, part: Mapping[str, Any], origin: Origin) -> None:
        """Add what one file says. Lists are joined; a setting may be given twice only with one value."""
        for key, value in part.items():
            held = self.document.get(key)
            if key in _LISTS and isinstance(value, list):
                items = [self._marked(item, origin) for item in value]
                value, held = (held + items, None) if isinstance(held, list) else (items, held)
            elif key == "options" and isinstance(value, dict) and isinstance(held, dict):
                agree = all(held.get(name, each) == each for name, each in value.items())
                value, held = held | value, None if agree else held
            if held is None:
                self.document[key] = value
                self.origins.mark(self.document, origin, key)
            elif value is not None and value != held:
                first = _place(self.origins.of(self.document, key) or "another file")
                self.report.fault(_place(origin), f"gives another {key} than {first} does. Keep one of them.")

    def override(self, settings: Mapping[str, Any]) -> None:
        for key, value in settings.items():
            held = self.document.get(key)
            if key == "options" and isinstance(value, Mapping) and isinstance(held, dict):
                self.document[key] = held | dict(value)
            elif value is not None:
                self.document[key] = list(value) if isinstance(value, list) else value
                self.origins.forget(self.document, key)

    def parts(self, key: str) -> list[Part]:
        """The items of a list that can be built on. Validation reports any others."""
        held = self.document.get(key)
        return [item for item in held if isinstance(item, dict)] if isinstance(held, list) else []

    def add(self, key: str, part: Part) -> Part:
        if self.document.get(key) is None:
            self.document[key] = []
        if isinstance(self.document[key], list):
            self.document[key].append(part)
        return part

    def part(self, record: Record, keys: Iterable[str]) -> Part:
        """A new part with those of a record's values, as the document spells them."""
        values, written = record.values, self.timebase.written
        return self.origins.mark({key: written(key, values[key]) for key in keys if key in values}, record)

    def _marked(self, item: Any, origin: Origin) -> Any:
        is_new = isinstance(item, dict) and self.origins.of(item) is None
        return self.origins.mark(item, origin) if is_new else item


def _place(origin: Origin) -> str:
    return origin if isinstance(origin, str) else origin.place()
