"""The tables that describe the shop: machines, setups and maintenance."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta

from dueshop import limits
from dueshop_schemas.tables.draft import Draft, Part
from dueshop_schemas.tables.grid import past_limit
from dueshop_schemas.tables.headings import squashed
from dueshop_schemas.tables.report import quoted
from dueshop_schemas.tables.table import Record
from dueshop_schemas.tables.values import split_list

_EVERY_MACHINE = frozenset(("", "all", "allmachines", "alle", "tous", "toutes", "todas", "todos"))


class Machines:
    """The document's machines by id. They are listed only once some table has something to say of them."""

    def __init__(self, draft: Draft, records: Iterable[Record]) -> None:
        self._draft = draft
        self._parts = {str(part.get("id")): part for part in draft.parts("machines")}
        for record in records:
            self._declare(record)
        self._names = dict.fromkeys(self._parts or _in_use(draft))

    def named(self, record: Record) -> list[str] | None:
        """The machines that a row is for, or None for all of them."""
        cell = record.values.get("machine", "")
        if cell in self._names:
            return [cell]
        if squashed(cell) in _EVERY_MACHINE:
            return None
        parts = cell.split() if all(part in self._names for part in cell.split()) else split_list(cell)
        return list(dict.fromkeys(parts))

    def parts(self, record: Record) -> Iterator[Part]:
        if not self._parts:
            self._parts = {name: self._draft.add("machines", {"id": name}) for name in self._names}
        for name in self.named(record) or self._parts:
            if name in self._parts:
                yield self._parts[name]
            else:
                self._draft.report.warn(
                    record.place("machine"), f"there is no machine {quoted(name)}. Check its id."
                )

    def _declare(self, record: Record) -> None:
        name = record.values["machine"]
        said = self._draft.part(record, ("calendar", "changeover", "family"))
        if name not in self._parts:
            self._parts[name] = self._draft.add("machines", self._draft.origins.mark({"id": name}, record))
        for key, value in said.items():
            if self._parts[name].setdefault(key, value) != value:
                self._draft.report.fault(
                    record.place(key), f"{quoted(name)} already has another {key}. Keep one."
                )


def add_setups(draft: Draft, records: Iterable[Record], machines: Machines) -> None:
    """A row for one machine takes the place of a row for all."""
    setups: dict[int, tuple[Part, dict[tuple[str, str, bool], Part]]] = {}
    count = 0
    for record in records:
        families = record.values["from_family"], record.values["to_family"]
        setup = draft.part(record, ("duration",))
        setup["from"], setup["to"] = families
        key = (*families, machines.named(record) is None)
        for machine in machines.parts(record):
            if (count := count + 1) > limits.SHOP_ENTRIES:
                raise past_limit(record.place(), limits.SHOP_ENTRIES, "setups over all machines")
            if setups.setdefault(id(machine), (machine, {}))[1].setdefault(key, setup) != setup:
                draft.report.fault(record.place(), "an earlier row gives this change another time. Keep one.")
    for machine, own in setups.values():
        kept = [
            setup for (old, new, general), setup in own.items() if not general or (old, new, False) not in own
        ]
        if isinstance(held := machine.get("setups") or [], list):
            machine["setups"] = held + kept


def add_maintenance(draft: Draft, records: Iterable[Record], machines: Machines) -> None:
    for record in records:
        stop = draft.add("maintenance", draft.part(record, ("start", "duration", "every", "until", "name")))
        if named := machines.named(record):
            stop["machines"] = named
        if "end" in record.values and (length := _length(record, draft)) is not None:
            length = draft.timebase.written("duration", length)
            if abs(stop.setdefault("duration", length) - length) > 0.01 * length:
                draft.report.fault(
                    record.place("end"),
                    'disagrees with the duration. Keep one or, if repeats end here, name it "Until".',
                )


def _length(record: Record, draft: Draft) -> float | None:
    start, end = record.values["start"], record.values["end"]
    if isinstance(start, date) != isinstance(end, date):
        draft.report.fault(
            record.place("end"), "one of start and end is a date, and one is not. Write both alike."
        )
        return None
    if isinstance(end, date) and not isinstance(end, datetime):
        end += timedelta(days=1)
        draft.report.note(
            f"{record.table.grid.name}: a stop that ends on a date with no time includes that day."
        )
    amount = draft.timebase.amount
    length = draft.timebase.between(start, end) if isinstance(end, date) else amount(end) - amount(start)
    if length <= 0:
        draft.report.fault(record.place("end"), "the stop does not end after it starts. Mend one of the two.")
        return None
    return length


def _in_use(draft: Draft) -> Iterator[str]:
    for job in draft.parts("jobs"):
        for operation in _dicts(job.get("operations")):
            for way in _dicts(operation.get("alternatives")) or [operation]:
                if isinstance(way.get("machine"), str | int):
                    yield str(way["machine"])


def _dicts(value: object) -> list[Part]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []
