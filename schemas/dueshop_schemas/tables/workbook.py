"""XLSX workbooks, a grid for each sheet.

The XML is streamed here because the libraries hide what a planner must be told or cannot be bounded:
they give error cells and unsaved formulas as empty, or allocate a sheet's whole rectangle.
"""

import posixpath
from collections.abc import Iterator, Sequence

from dueshop import limits
from dueshop.errors import InvalidProblem
from dueshop_schemas.tables.archive import DAMAGE, Archive
from dueshop_schemas.tables.formats import BUILT_IN, EPOCH_1900, EPOCH_1904, Format, format_of
from dueshop_schemas.tables.grid import Allowance, Grid, past_limit
from dueshop_schemas.tables.report import Refused, Report, listed, quoted, shown
from dueshop_schemas.tables.worksheet import Strings, Worksheet

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(
    name: str, content: bytes, wanted: Sequence[str] | None, allowance: Allowance, report: Report
) -> list[Grid]:
    if content.startswith(_COMPOUND_FILE):
        raise Refused(name, "is an old .xls workbook, or has a password. Save it as XLSX with no password.")
    try:
        return list(_grids(Archive(name, content, allowance), wanted or (), report))
    except InvalidProblem:
        raise
    except DAMAGE:
        raise Refused(name, "is damaged, or is not an XLSX workbook. Open it and save it as XLSX.") from None


def _grids(archive: Archive, wanted: Sequence[str], report: Report) -> Iterator[Grid]:
    book = dict(_links(archive, "").values())["officeDocument"]
    links = _links(archive, book)
    parts = dict(links.values())
    elements = archive.elements(book, "sheet", "workbookPr")
    sheets = [attributes for tag, attributes in elements if tag == "sheet"]
    if len(sheets) > limits.FILES:
        raise past_limit(archive.name, limits.FILES, "sheets")
    chosen = {name.strip().casefold() for name in wanted}
    if chosen and not any(sheet["name"].strip().casefold() in chosen for sheet in sheets):
        names = listed(quoted(sheet["name"]) for sheet in sheets)
        raise Refused(archive.name, f"has none of the sheets that --sheets names. It has {names}.")
    strings = Strings()
    if parts.get("sharedStrings", "") in archive:
        archive.parse(archive.read(parts["sharedStrings"]), lambda tag, attributes: None, strings.closed)
    from_1904 = any(attributes.get("date1904") in ("1", "true") for _, attributes in elements)
    formats = _formats(archive, parts["styles"], from_1904) if parts.get("styles", "") in archive else []

    for sheet in sheets:
        place = f"{archive.name}, sheet {shown(sheet['name'])}"
        kind, path = links[sheet["id"]]
        if kind != "worksheet" or (chosen and sheet["name"].strip().casefold() not in chosen):
            report.note(f"{place}: not read.")
        elif not chosen and sheet.get("state", "visible") != "visible":
            report.note(f"{place}: hidden, so not read. To read it, name it with --sheets.")
        else:
            worksheet = Worksheet(place, archive, strings, formats)
            worksheet.read(path)
            if worksheet.has_hidden_rows:
                report.note(f"{place}: hidden and filtered rows were read like the others.")
            yield Grid(archive.name, worksheet.rows, sheet["name"])


def _links(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to, by the id that it uses."""
    folder, file = posixpath.split(part)
    return {
        link["Id"]: (
            posixpath.basename(link["Type"]),
            posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
        )
        for _, link in archive.elements(posixpath.join(folder, "_rels", f"{file}.rels"), "Relationship")
    }


def _formats(archive: Archive, path: str, from_1904: bool) -> list[Format]:
    """The number format of each cell style."""
    codes = dict(BUILT_IN)
    used: list[int] | None = None
    for tag, attributes in archive.elements(path, "numFmt", "cellXfs", "xf"):
        if tag == "cellXfs":
            used = []
        elif tag == "numFmt" and used is None:
            codes[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif tag == "xf" and used is not None:
            used.append(int(attributes.get("numFmtId", 0)))
    epoch = EPOCH_1904 if from_1904 else EPOCH_1900
    formats = {number: format_of(codes.get(number, ""), epoch) for number in set(used or ())}
    return [formats[number] for number in used or ()]
