"""A schedule as a file."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from flask import Response

from dueshop.errors import Fault
from dueshop.gantt.frame import whole_plan
from dueshop.schedule import Schedule
from dueshop_gateway.errors import BadParameters
from dueshop_schemas import FORMATS, render
from dueshop_schemas.schedule_schema import ScheduleSchema
from dueshop_store import Run

# An SVG that is opened on its own is a page of this origin. In a sandbox it can run and load nothing.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"

SCHEDULE_FILES = {
    "description": "The schedule, in the format asked for.",
    "content": {
        media_type.partition(";")[0]: {"schema": ScheduleSchema} if format == "json" else {}
        for format, media_type in FORMATS.items()
    },
}


def download(run: Run, schedule: Schedule, warnings: Sequence[Fault], format: str, **chart: Any) -> Response:
    options = _chart_options(schedule, **chart) if format == "svg" else {}
    response = Response(
        render(schedule, format, warnings, **options), mimetype=FORMATS[format].partition(";")[0]
    )
    disposition = "inline" if format in ("json", "svg") else "attachment"
    response.headers["Content-Disposition"] = f'{disposition}; filename="{_file_stem(run)}.{format}"'
    response.headers["Content-Security-Policy"] = _POLICY
    return response


def _chart_options(
    schedule: Schedule, start: float | None = None, end: float | None = None, **options: Any
) -> dict[str, Any]:
    if start is None and end is None:
        return options
    clock = schedule.problem.clock
    first, last = whole_plan(schedule)
    first = first if start is None else round(start * clock.ticks_per_unit)
    last = last if end is None else round(end * clock.ticks_per_unit)
    if start is not None and end is not None and start < end:
        last = max(last, first + 1)  # a window narrower than a tick
    at_fault = "from" if end is None else "to"
    if first >= last:
        raise BadParameters({at_fault: ["The chart would end before it begins. Put `from` before `to`."]})
    if clock.start and not (first in clock.dated_ticks() and last in clock.dated_ticks()):
        raise BadParameters({at_fault: ["The chart would leave the years 1 to 9999. Narrow it."]})
    return options | {"window": (first, last)}


def _file_stem(run: Run) -> str:
    """Plain letters and digits alone, which no header, shell or file system takes for anything else."""
    plain = unicodedata.normalize("NFKD", run.name or "").encode("ascii", "ignore").decode()
    name = "-".join(re.findall("[A-Za-z0-9]+", plain))[:60].rstrip("-")
    return f"{name or 'schedule'}-{run.id[:8]}"
