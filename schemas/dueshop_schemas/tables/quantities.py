"""Whether a time is for one piece or for the whole order. If the headers do not say, the user must."""

from collections.abc import Sequence

from dueshop_schemas.tables.headings import Claim, heading
from dueshop_schemas.tables.report import Report, quoted
from dueshop_schemas.tables.table import Table
from dueshop_schemas.tables.vocabulary import Role


def unwanted_meanings(tables: Sequence[Table], report: Report) -> set[str]:
    """Products matter only with routings, and quantities only with times per piece."""
    has_quantity = any(table.column("quantity") for table in tables)
    for table in tables:
        if table.role in (Role.OPERATIONS, Role.ROUTINGS) and table.rows:
            _check(table, has_quantity, report)
    unwanted = set() if any(table.role is Role.ROUTINGS for table in tables) else {"product"}
    return unwanted if any(table.column("run_per_piece") for table in tables) else unwanted | {"quantity"}


def _check(table: Table, has_quantity: bool, report: Report) -> None:
    each, whole, setup = table.column("run_per_piece"), table.column("duration"), table.column("setup")
    if each and has_quantity:
        formula = f"{f'{quoted(setup.header)} + ' if setup else ''}quantity × {quoted(each.header)}"
        report.note(f"{table.grid.name}: a step takes {formula}.")
    elif each and not whole:
        report.fault(
            table.place(None, each),
            "is a time per piece, but no table has a quantity. Give the orders too, name the column with "
            f'--columns "quantity=HEADER" or, if this is the whole time, use {each.option("duration")}.',
        )
    elif whole:
        if setup:
            report.note(f"{table.grid.name}: a step takes {quoted(setup.header)} + {quoted(whole.header)}.")
        if not has_quantity or whole.claim is Claim.CHOSEN:
            return
        is_run_time = heading(whole.header).meaning(Role.ROUTINGS) == ("run_per_piece", Claim.USUAL)
        if table.role is Role.ROUTINGS or (setup and is_run_time):
            report.fault(
                table.place(None, whole),
                "could be the time for one piece or for the whole order. "
                f"Choose with {whole.option('run_per_piece')} or {whole.option('duration')}.",
            )
        else:
            report.note(
                f"{table.grid.name}: {quoted(whole.header)} is for the whole order, whatever its quantity. "
                f"If it is for one piece, use {whole.option('run_per_piece')}."
            )
