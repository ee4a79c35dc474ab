"""Two layouts whose headers are data. Each is rewritten as the plain table that it stands for."""

from dataclasses import replace

from dueshop import limits
from dueshop_schemas.tables.grid import Grid, Row, past_limit, text_of
from dueshop_schemas.tables.headings import heading, squashed
from dueshop_schemas.tables.table import is_blank
from dueshop_schemas.tables.vocabulary import Role

_CORNERS = ("fromto", "vonnach", "devers", "dea", "desdehacia")
_MOST_SETTINGS = 20


def reshaped(grid: Grid) -> Grid:
    return _setup_matrix(grid) or _bare_settings(grid) or grid


def _setup_matrix(grid: Grid) -> Grid | None:
    """Families down and across, under a corner such as "From/To (min)"."""
    for index, top in enumerate(grid.rows[:5]):
        corner = next(at for at, cell in enumerate(top.cells) if cell != "")
        words, bracket, unit = text_of(top.cells[corner]).partition("(")
        if squashed(words) in _CORNERS:
            rows = [Row(top.number, ["From", "To", f"Setup {bracket}{unit}".strip()])]
            for row in grid.rows[index + 1 :]:
                times = (
                    (at, cell) for at, cell in enumerate(row.cells) if at > corner and not is_blank(cell)
                )
                rows += (Row(row.number, [row.at(corner), top.at(at), time]) for at, time in times)
                if len(rows) > limits.SHOP_ENTRIES:
                    raise past_limit(grid.name, limits.SHOP_ENTRIES, "setups")
            return replace(grid, rows=rows)
    return None


def _bare_settings(grid: Grid) -> Grid | None:
    """Names and values with no header above them."""
    if not 1 < len(grid.rows) <= _MOST_SETTINGS:
        return None
    for row in grid.rows:
        meaning, _ = heading(text_of(row.at(0))).meaning(Role.SETTINGS) or (None, None)
        if meaning is None or heading(text_of(row.at(1))).meaning(Role.SETTINGS):
            return None
    return replace(grid, rows=[Row(0, ["Setting", "Value"]), *grid.rows])
