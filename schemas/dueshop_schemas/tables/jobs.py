"""Jobs, from their own rows of operations or from orders joined to routings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import islice
from typing import Any

from dueshop import limits
from dueshop_schemas.tables.draft import Draft
from dueshop_schemas.tables.grid import past_limit
from dueshop_schemas.tables.report import Report, quoted, shown
from dueshop_schemas.tables.routes import Step, operation_of, split_machines, steps_of
from dueshop_schemas.tables.table import Record, Table
from dueshop_schemas.tables.vocabulary import Role

_TERMS = ("due", "due_from", "release", "earliness_cost", "tardiness_cost")


@dataclass(slots=True)
class _Order:
    first: Record
    facts: dict[str, Record] = field(default_factory=dict)  # the row that first gave each
    work: list[Record] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    def fact(self, key: str) -> Any:
        return self.facts[key].values[key] if key in self.facts else None


def add_jobs(draft: Draft, tables: Sequence[Table]) -> None:
    report = draft.report
    orders = _orders(tables, report)
    if len(orders) > limits.JOBS:
        raise past_limit(tables[0].grid.name, limits.JOBS, "jobs")
    products: dict[str, list[Record]] = {}
    for record in _records(tables, Role.ROUTINGS):
        products.setdefault(record.values["product"], []).append(record)
    routings = {product: steps_of(records, report) for product, records in products.items()}
    for job, order in orders.items():
        order.steps = steps_of(order.work, report) if order.work else routings.get(order.fact("product"), [])
        if not order.steps and not order.first.faulty:
            _report_no_route(job, order, routings or [name for name in orders if orders[name].work], report)

    machines = _machines(draft, tables)
    _check_size(orders.values())
    # In the order of their ids, so that the order of the rows cannot change a plan.
    for job in sorted(orders, key=_natural):
        order = orders[job]
        part = draft.add("jobs", draft.origins.mark({"id": job}, order.first))
        for key in _TERMS:
            if key in order.facts:
                part[key] = draft.timebase.written(key, order.fact(key))
                draft.origins.mark(part, order.facts[key], key)
        part["operations"] = [
            operation_of(step, _quantity(job, order, step, report), machines, draft) for step in order.steps
        ]


def _records(tables: Sequence[Table], *roles: Role) -> Iterable[Record]:
    return (record for role in roles for table in tables if table.role is role for record in table.records)


def _orders(tables: Sequence[Table], report: Report) -> dict[str, _Order]:
    orders: dict[str, _Order] = {}
    for record in _records(tables, Role.JOBS, Role.MATRIX, Role.OPERATIONS):
        values, role = record.values, record.table.role
        job = values.get("job") or f"{values['product']} (row {record.row})"
        if job not in orders:
            orders[job] = _Order(record)
        elif role is Role.JOBS and orders[job].first.table is record.table:
            first = orders[job].first.row
            report.fault(
                record.place("job"), f"{quoted(job)} is also in row {first}. Give each order its own id."
            )
            continue
        order = orders[job]
        if role is Role.OPERATIONS:
            order.work.append(record)
        for key in (*_TERMS, "product", "quantity"):
            differs = key in values and order.facts.setdefault(key, record).values[key] != values[key]
            # Scrap makes the quantity differ from step to step.
            if differs and (key != "quantity" or role is not Role.OPERATIONS):
                _report_conflict(job, key, order.facts[key], record, report)
    _warn_of_unlisted(orders, tables, report)
    return orders


def _report_conflict(job: str, key: str, first: Record, record: Record, report: Report) -> None:
    column = record.table.column(key)
    advice = "Make them agree."
    if column and record.table.role is Role.OPERATIONS and key not in ("release", "product"):
        advice = f"Make them agree or, if each step has its own, use {column.option(f'step_{key}')}."
    report.fault(
        record.place(key),
        f"job {shown(job)} has another {key.replace('_', ' ')} in {first.place()}. {advice}",
    )


def _report_no_route(job: str, order: _Order, known: Iterable[str], report: Report) -> None:
    product = order.fact("product")
    nearest = get_close_matches(shown(product or job), [shown(name) for name in islice(known, 500)], 1)
    hint = f"Did you mean {quoted(nearest[0])}?" if nearest else "Add its steps, or remove the row."
    if product is None:
        report.fault(order.first.place("job"), f"job {shown(job)} has no operations. {hint}")
    else:
        report.fault(order.facts["product"].place("product"), f"{quoted(product)} has no routing. {hint}")


def _quantity(job: str, order: _Order, step: Step, report: Report) -> float:
    if not any("run_per_piece" in record.values for record in step):
        return 1.0
    quantity: float | None = step[0].values.get("quantity", order.fact("quantity"))
    if quantity is None and not order.first.faulty:
        report.fault(
            order.first.place("quantity"),
            f"job {shown(job)} has times per piece but no quantity. Fill it in.",
        )
    return quantity or 0.0


def _machines(draft: Draft, tables: Sequence[Table]) -> set[str]:
    """The names that are surely of one machine, and not a list of several."""
    named = {record.values.get("machine", "") for record in _records(tables, Role.OPERATIONS, Role.ROUTINGS)}
    declared = {record.values["machine"] for record in _records(tables, Role.MACHINES)}
    declared |= {str(machine.get("id")) for machine in draft.parts("machines")}
    return declared | {name for name in named if split_machines(name) == [name]}


def _check_size(orders: Iterable[_Order]) -> None:
    """A few rows of orders and routings can multiply to any size, so count before building."""
    sizes: dict[int, int] = {}
    operations = ways = 0
    for order in orders:
        if id(order.steps) not in sizes:
            rows = (record.values for step in order.steps for record in step)
            cells = (f"{values.get('machine')}|{values.get('alternatives', '')}" for values in rows)
            sizes[id(order.steps)] = sum(sum(map(cell.count, "|,;/\n")) for cell in cells)
        operations += len(order.steps)
        ways += sizes[id(order.steps)]
        if operations > limits.OPERATIONS:
            raise past_limit(order.first.place(), limits.OPERATIONS, "operations")
        if ways > limits.ALTERNATIVES:
            raise past_limit(order.first.place(), limits.ALTERNATIVES, "alternatives")


def _natural(job: str) -> tuple[str, int, str, str]:
    """Sorts J2 before J10."""
    stem = job.rstrip("0123456789")
    number = job[len(stem) :].lstrip("0")
    return stem, len(number), number, job


def _warn_of_unlisted(orders: dict[str, _Order], tables: Sequence[Table], report: Report) -> None:
    if listing := next((table for table in tables if table.role is Role.JOBS and table.records), None):
        for job, order in orders.items():
            if order.first.table.role is not Role.JOBS:
                report.warn(
                    order.first.place("job"), f"job {shown(job)} is not in {listing.grid.name}. Check its id."
                )
