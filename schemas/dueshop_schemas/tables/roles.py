"""Finding a table's header, and telling from it what the table is."""

from collections.abc import Sequence

from dueshop_schemas.tables.choices import Choices
from dueshop_schemas.tables.dates import looks_like_date
from dueshop_schemas.tables.grid import Grid, Row, text_of
from dueshop_schemas.tables.headings import Claim, heading, is_known
from dueshop_schemas.tables.table import Column, Table
from dueshop_schemas.tables.vocabulary import Role

_ROWS_SEARCHED = 50
_CELLS_SEARCHED = 2_500
_TIMES = frozenset(("duration", "run_per_piece", "setup"))
_STEP_WORDS = frozenset(
    ("", "o", "op", "oper", "operation", "step", "stage", "ag", "schritt", "etape", "paso")
)
_MATRIX_MEANINGS = {"m": "machine", "t": "duration", "times": "duration"}


def find_table(grid: Grid, choices: Choices, role: Role | None = None) -> Table | None:
    """The table under the row with the most understood headers, so that titles above it do no harm."""
    best: Table | None = None
    cells_left = _CELLS_SEARCHED
    for index, row in enumerate(grid.rows[:_ROWS_SEARCHED]):
        if cells_left < 0:
            break
        cells_left -= len(row.cells)
        if best and not _could_beat(best, row, choices):
            continue
        header = _Header(row, grid.rows[index + 1 : index + 3], choices, first=best is None)
        if found := role or header.role():
            table = Table(grid, found, row, header.columns(found), [])
            # One known word makes a header at the top, but further down it is a line of someone's notes.
            least = 1 if index > 2 or any(_width(above) > 1 for above in grid.rows[:index]) else 0
            if len(table.used) > (len(best.used) if best else least):
                best, table.rows = table, grid.rows[index + 1 :]
    return best


def likeliest_header(grid: Grid) -> Row:
    return max(
        grid.rows[:_ROWS_SEARCHED],
        key=lambda row: sum(isinstance(cell, str) and bool(cell) + is_known(cell) for cell in row.cells),
    )


def _could_beat(best: Table, row: Row, choices: Choices) -> bool:
    texts = [text_of(cell) for cell in row.cells if cell != ""]
    return len(best.used) == 1 or sum(is_known(text) or text in choices for text in texts) > len(best.used)


def _width(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


class _Header:
    def __init__(self, row: Row, below: Sequence[Row], choices: Choices, first: bool) -> None:
        self._texts = [text_of(cell) for cell in row.cells]
        self._below, self._choices, self._first = below, choices, first
        self._columns: dict[Role, list[Column]] = {}

    def columns(self, role: Role) -> list[Column]:
        if role not in self._columns:
            columns = [self._choices.column(index, text, role) for index, text in enumerate(self._texts)]
            self._columns[role] = self._as_matrix(columns) if role is Role.MATRIX else columns
        return self._columns[role]

    def role(self) -> Role | None:
        work, firm = self._meanings(Role.OPERATIONS), self._meanings(Role.OPERATIONS, Claim.USUAL)
        has_machine, has_time = bool(work & {"machine", "alternatives"}), bool(work & _TIMES)
        stop = self._meanings(Role.MAINTENANCE)
        if not (has_machine and has_time) and self._is_matrix():
            return Role.MATRIX
        is_of_shop = not firm & {"job", "product", "step", "due"} or {"start", "every"} <= stop
        if is_of_shop and (role := self._shop_role(stop, has_time and bool(work & {"job", "product"}))):
            return role
        if has_machine and has_time and "product" in work and not firm & {"job", "due"}:
            return Role.ROUTINGS
        if "job" in work and not (has_machine and has_time) and "step" not in firm:
            facts = self._meanings(Role.JOBS) - {"job"}
            if "product" in facts or (facts and not has_time and "machine" not in firm):
                return Role.JOBS
        if "product" in work and "job" not in work:
            if has_machine or has_time:
                return Role.ROUTINGS
            return Role.JOBS if "quantity" in work else None
        # Two of the three are enough to say which column is missing.
        enough = ("job" in work) + has_machine + has_time + ("step" in firm) >= 2
        return Role.OPERATIONS if enough and work & {"job", "step", "due"} else None

    def _shop_role(self, stop: set[str], is_work: bool) -> Role | None:
        shifts, settings = self._meanings(Role.SHIFTS), self._meanings(Role.SETTINGS)
        if {"setting", "value"} <= settings or ("time_unit" in settings and "timezone" in settings):
            return Role.SETTINGS
        recurs = self._meanings(Role.SHIFTS, Claim.USUAL) & {"days", "shift", "calendar"}
        if recurs and {"opens", "closes"} <= shifts and not self._dated("start"):
            return Role.SHIFTS
        setups = self._meanings(Role.SETUPS)
        if {"from_family", "to_family", "duration"} <= setups and not self._dated("start"):
            return Role.SETUPS
        if "start" in stop and stop & {"duration", "end", "every"}:
            return Role.MAINTENANCE
        if "closed" in shifts and "machine" not in shifts:
            return Role.CLOSED
        machines = self._meanings(Role.MACHINES, Claim.USUAL)
        named = "machine" in machines or (machines and "machine" in self._meanings(Role.MACHINES))
        if named and not is_work and not stop & {"start", "duration", "every"}:
            return Role.MACHINES
        return Role.SETTINGS if "start" in settings and len(settings - {"setting", "name"}) > 1 else None

    def _meanings(self, role: Role, least: Claim = Claim.POSSIBLE) -> set[str]:
        return {column.meaning for column in self.columns(role) if column.meaning and column.claim <= least}

    def _dated(self, meaning: str) -> bool:
        columns = [column for column in self.columns(Role.MAINTENANCE) if column.meaning == meaning]
        return any(looks_like_date(row.at(column.index)) for row in self._below for column in columns)

    def _is_matrix(self) -> bool:
        columns = self.columns(Role.MATRIX)
        steps = sorted({column.step for column in columns if column.step is not None})
        jobs = [column for column in columns if column.meaning == "job"]
        if not steps or not jobs:
            return False
        named = jobs[0].meaning == self._choices.column(0, jobs[0].header, Role.MATRIX).meaning
        counted = steps == list(range(steps[0], steps[0] + len(steps))) and steps[0] <= 1
        # Any word may label the corner, but "J1, 1, 2, 3" is a row of a matrix with no header.
        is_corner = not any(map(str.isdigit, jobs[0].header))
        return named or (self._first and counted and len(steps) > 1 and is_corner)

    def _as_matrix(self, columns: list[Column]) -> list[Column]:
        """Numbered columns are steps. Often only their cells can tell times from machines."""
        for column in columns:
            numbered = (
                None if column.meaning or column.claim is Claim.CHOSEN else heading(column.header).numbered()
            )
            if numbered and (numbered[0] in _STEP_WORDS or matrix_word(column)):
                column.meaning, column.step = matrix_word(column) or "cell", numbered[1]
        first = next((column.index for column in columns if column.step is not None), 0)
        if first and not any(column.meaning == "job" for column in columns):
            corner = columns[first - 1]
            if corner.meaning != "due" and corner.claim is not Claim.CHOSEN:
                corner.meaning = "job"
        return columns


def matrix_word(column: Column) -> str | None:
    """Whether a numbered header speaks of a "machine" or a "duration"."""
    word, _ = heading(column.header).numbered() or ("", 0)
    word = word.removeprefix("op").removeprefix("eration").removeprefix("step")
    meaning, _ = heading(word).meaning(Role.OPERATIONS) or (_MATRIX_MEANINGS.get(word), None)
    return meaning if meaning in ("machine", "duration") else None
