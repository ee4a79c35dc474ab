"""A grid whose header has been found, and its rows once their cells have been read."""

from dataclasses import dataclass, field
from typing import Any

from dueshop_schemas.tables.grid import Cell, Grid, Row
from dueshop_schemas.tables.headings import Claim
from dueshop_schemas.tables.report import quoted, shown
from dueshop_schemas.tables.vocabulary import Role


@dataclass(slots=True)
class Column:
    index: int
    header: str
    meaning: str | None = None
    claim: Claim = Claim.USUAL
    unit: int | None = None  # in seconds
    date_order: str | None = None
    holds_dates: bool = False  # the user said so, of a column of numbers
    clock_column: "Column | None" = None  # where the times of day of these dates are
    step: int | None = None  # in a matrix

    @property
    def key(self) -> str:
        """What a record calls this column's value."""
        return f"{self.meaning}" if self.step is None else f"{self.meaning} {self.step}"

    def option(self, meaning: str) -> str:
        """The option that would give this column a meaning."""
        return f'--columns "{meaning}={shown(self.header)}"'


@dataclass(eq=False, slots=True)
class Table:
    grid: Grid
    role: Role
    header: Row
    columns: list[Column]
    rows: list[Row]
    records: "list[Record]" = field(default_factory=list)

    @property
    def used(self) -> list[Column]:
        return [column for column in self.columns if column.meaning]

    def column(self, key: str) -> Column | None:
        return next((column for column in self.used if column.key == key), None)

    def cells(self, column: Column) -> list[Cell]:
        """The distinct cells of a column, without the empty one."""
        return [
            cell for cell in dict.fromkeys(row.at(column.index) for row in self.rows) if not is_blank(cell)
        ]

    def place(self, row: int | None = None, column: Column | None = None) -> str:
        """A cell's place in words. With no row it is the header's."""
        place = f"{self.grid.name}, row {row or self.header.number}"
        return f"{place}, column {quoted(column.header)}" if column and column.header else place


@dataclass(slots=True)
class Record:
    table: Table
    row: int
    values: dict[str, Any]  # by meaning; an empty or faulty cell is left out
    faulty: bool = False  # already reported, so what is missing needs no second fault

    def place(self, key: str | None = None) -> str:
        return self.table.place(self.row, self.table.column(key) if key else None)


_BLANKS = frozenset(("", "-", "--", "–", "—", "NULL"))


def is_blank(cell: Cell) -> bool:
    return cell in _BLANKS
