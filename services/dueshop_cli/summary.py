"""Schedule and evaluation documents as tables on standard output."""

from collections.abc import Sequence
from typing import Any

import typer
from rich.cells import cell_len

from dueshop_cli.terminal import printable

Json = dict[str, Any]


def print_schedule(document: Json) -> None:
    """The candidates, the jobs, and last the verdict, where it stays in sight."""
    _print_candidates(document)
    print_jobs(document)
    typer.secho(_verdict(document), bold=True)


def _print_candidates(document: Json) -> None:
    rows = [
        (
            each["method"],
            figure(each["cost"]),
            f"{each['seconds']:.3f}",
            "kept" if each["method"] == document["method"] else each.get("error") or "",
        )
        for each in document["candidates"]
    ]
    print_table(("Method", "Cost", "Seconds", ""), rows, figures=(1, 2))


def print_jobs(document: Json) -> None:
    rows = [
        (job["id"], _completion(job), *(figure(job[key]) for key in ("earliness", "tardiness", "cost")))
        for job in document["jobs"]
    ]
    unit = f" ({document['time_unit']}s)" if document["time_unit"] else ""
    headings = ("Job", "Completion", f"Earliness{unit}", f"Tardiness{unit}", "Cost")
    print_table(headings, rows, figures=(1, 2, 3, 4))


def _completion(job: Json) -> str:
    moment: str | None = job.get("completion_at")
    return moment[:19].replace("T", " ").removesuffix(":00") if moment else figure(job["completion"])


def _verdict(document: Json) -> str:
    what = {"flow_time": "Total flow time", "makespan": "Makespan"}.get(document["objective"], "Cost")
    verdict = f"{what} {figure(document['cost'])}, by {document['method']}."
    if document["optimal"]:
        verdict += " Proven optimal."
    elif document["lower_bound"]:
        verdict += f" No plan can do better than {figure(document['lower_bound'])}."
    late = sum(job["tardiness"] > 0 for job in document["jobs"])
    return f"{verdict} Late jobs: {late:,} of {len(document['jobs']):,}."


def figure(value: float | None) -> str:
    if value is None:
        return "-"
    return str(value) if isinstance(value, int) else f"{value:.6f}".rstrip("0").rstrip(".")


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]], figures: Sequence[int] = ()) -> None:
    """Plain columns: nothing is cut to fit, nothing is read as markup, and 100,000 rows print at once."""
    cells = [[printable(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def line(row: Sequence[str]) -> str:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        columns = enumerate(zip(row, gaps, strict=True))
        return "  ".join(gap + cell if at in figures else cell + gap for at, (cell, gap) in columns).rstrip()

    typer.secho(line(cells[0]), bold=True)
    typer.echo("".join(f"{line(row)}\n" for row in cells[1:]))
