"""Planners' files (CSV, XLSX, JSON and the standard job-shop texts) read as a problem.

A file becomes grids of cells (`sources`), a grid a table with a role (`roles`, `columns`), a table's rows
records (`records`), and the records a problem document (`jobs`, `shop`, `shifts`), which is validated like
any other. `reading` runs those stages.
"""

from dueshop_schemas.tables.options import ReadOptions
from dueshop_schemas.tables.plans import read_plan
from dueshop_schemas.tables.reading import Reading, read_files

__all__ = ["ReadOptions", "Reading", "read_files", "read_plan", "template_workbook"]


def template_workbook() -> bytes:
    """An XLSX workbook to fill in, whose sample rows solve as they stand."""
    # Imported here because openpyxl is slow to load, and reading does not need it.
    from dueshop_schemas.tables.template import build_template

    return build_template()
