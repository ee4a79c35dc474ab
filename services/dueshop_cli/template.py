"""`dueshop template`."""

from pathlib import Path
from typing import Annotated

import typer

from dueshop_cli.outputs import check_outputs, write
from dueshop_cli.request import bad_input


def template(
    file: Annotated[Path, typer.Argument(help="The workbook to write.")] = Path("dueshop-template.xlsx"),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it is there.")] = False,
) -> None:
    """Write a workbook to fill in with your own orders."""
    from dueshop_schemas.tables import template_workbook

    check_outputs([file], ["xlsx"])
    if file.exists() and not force:
        raise bad_input(f"{file} is already there, and may be filled in. Name another file, or give --force.")
    write(file, template_workbook())
