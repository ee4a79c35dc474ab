"""The arguments and options that `solve`, `submit` and `evaluate` share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from dueshop import limits


class Lanes(StrEnum):
    MACHINE = "machine"
    JOB = "job"


def _search(help: str, metavar: str, most: int, least: int = 0) -> Any:
    return typer.Option(help=help, metavar=metavar, min=least, max=most, rich_help_panel="Search")


def _reading(help: str, metavar: str) -> Any:
    return typer.Option(help=help, metavar=metavar, rich_help_panel="Reading files")


Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE", help="The problem as JSON, CSV, XLSX or job-shop text; - is stdin."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the JSON document instead of tables.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write a .json, .csv, .xlsx or .svg. Repeatable."),
]
ChartLanes = Annotated[Lanes, typer.Option(help="What each lane of an .svg chart shows.")]

TimeLimit = Annotated[float | None, _search("Seconds to search; 0 skips it.", "S", limits.TIME_LIMIT)]
Threads = Annotated[int | None, _search("The most cores to use.", "N", limits.THREADS, least=1)]
Seed = Annotated[int | None, _search("Seeds the search.", "N", limits.SEED)]
WorkLimit = Annotated[
    float | None, _search("Stop by work done, not time, so that a seed repeats.", "W", limits.TIME_LIMIT)
]

Start = Annotated[str | None, _reading("The date-time of time 0, such as 2027-01-04T06:00.", "DATE")]
Timezone = Annotated[str | None, _reading("The shop's zone, such as Europe/Berlin.", "ZONE")]
TimeUnit = Annotated[str | None, _reading("What 1 means: second, minute, hour or day.", "UNIT")]
DateOrder = Annotated[str | None, _reading("How to read 03/04/2027: dmy, mdy or ymd.", "ORDER")]
Decimal = Annotated[str | None, _reading("The decimal mark: point or comma.", "MARK")]
Encoding = Annotated[str | None, _reading("The encoding of text that is not UTF-8.", "NAME")]
Separator = Annotated[str | None, _reading("comma, semicolon, tab, pipe or one character.", "MARK")]
Columns = Annotated[list[str] | None, _reading("As duration=Hours, or ignore=Notes. Repeatable.", "PAIR")]
Sheets = Annotated[list[str] | None, _reading("Read only this sheet. Repeatable.", "NAME")]
MachineMatrix = Annotated[str | None, _reading("Which of two matrices holds the machines.", "NAME")]
