"""Short ways to make files and to read them."""

import io
from pathlib import Path

import pytest
from openpyxl import Workbook

from dueshop.errors import InvalidProblem
from dueshop_schemas.tables import ReadOptions, read_files

EXAMPLES = Path(__file__).parents[3] / "examples" / "files"
DATED = {"start": "2027-01-04T06:00", "time_unit": "minute"}


def example(*names):
    return [(name, (EXAMPLES / name).read_bytes()) for name in names]


def named(files):
    """Text and bytes become a.csv, b.csv and so on; a workbook is a.xlsx."""
    for letter, file in zip("abcdefghij", files, strict=False):
        content = file.encode() if isinstance(file, str) else file
        is_workbook = isinstance(content, bytes) and content.startswith(b"PK")
        yield file if isinstance(file, tuple) else (f"{letter}.{'xlsx' if is_workbook else 'csv'}", content)


def read(*files, overrides=None, **options):
    return read_files(list(named(files)), ReadOptions(**options), overrides)


def document(*files, **options):
    return read(*files, **options).submission.document


def notes(*files, **options):
    return "\n".join(read(*files, **options).notes)


def faults(*files, **options):
    with pytest.raises(InvalidProblem) as refusal:
        read(*files, **options)
    return refusal.value.faults


def fault(*files, **options):
    (only,) = faults(*files, **options)
    return only.detail


def routes(*files, **options):
    return {
        job["id"]: [(step.get("machine"), step.get("duration")) for step in job["operations"]]
        for job in document(*files, **options)["jobs"]
    }


def workbook(edit=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
