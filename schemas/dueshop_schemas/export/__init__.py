"""A schedule as a file."""

import json
from collections.abc import Iterable
from typing import Any

from dueshop.errors import Fault
from dueshop.schedule import Schedule
from dueshop_schemas.export.csv_file import schedule_csv
from dueshop_schemas.schedule import schedule_document

__all__ = ["FORMATS", "render"]

FORMATS = {
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "svg": "image/svg+xml",
}


def render(schedule: Schedule, format: str, warnings: Iterable[Fault] = (), **chart_options: Any) -> bytes:
    """`format` is a key of `FORMATS`. `chart_options` are those of `gantt_svg`, and only "svg" uses them."""
    if format not in FORMATS:
        raise ValueError(f"format is {format!r}; it must be one of {', '.join(FORMATS)}")
    if format == "svg":
        from dueshop.gantt import gantt_svg

        return gantt_svg(schedule, **chart_options).encode()
    document = schedule_document(schedule, warnings)
    if format == "csv":
        return schedule_csv(document)
    if format == "xlsx":
        # Imported here because most processes never write a workbook.
        from dueshop_schemas.export.workbook import schedule_workbook

        return schedule_workbook(document)
    return json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"
