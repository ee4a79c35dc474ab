"""A schedule as CSV: one row for each operation."""

import csv
import io
import re

from dueshop_schemas.timescale import Json

# Where a spreadsheet could take text for a formula: at its start, or after a character that the reader's
# locale splits cells on. An apostrophe there keeps it text.
_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[ "]*[-=+@－＝＋＠])|^(?=[\t\r\n])""")


def schedule_csv(document: Json) -> bytes:
    twins = ("start_at", "end_at") if document["start"] else ()
    columns = ("job", "step", "machine", "start", "end", *twins, "name")
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([_cell(operation.get(key)) for key in columns] for operation in document["operations"])
    written = text.getvalue()
    # Excel takes a file for UTF-8 only when it is marked, and plain ASCII needs no mark.
    return written.encode("ascii" if written.isascii() else "utf-8-sig")


def _cell(value: str | float | None) -> str | int:
    if isinstance(value, str):
        return _FORMULA.sub("'", value.replace("\0", "␀"))
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return "" if value is None else value
