"""Planners' files (CSV, XLSX, JSON and the standard job-shop texts) read as a problem."""

from dueshop_schemas.tables.options import ReadOptions
from dueshop_schemas.tables.reading import Reading, read_files

__all__ = ["ReadOptions", "Reading", "read_files"]
