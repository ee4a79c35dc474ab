"""The meanings that a user gives to columns with `--columns`."""

import re
from collections.abc import Sequence

from dueshop_schemas.tables.headings import Claim, heading, squashed
from dueshop_schemas.tables.report import Report, quoted
from dueshop_schemas.tables.table import Column
from dueshop_schemas.tables.vocabulary import KINDS, WORDS, Role

_IGNORE = "ignore"
_MEANINGS = {squashed(meaning): meaning for meaning in (*KINDS, _IGNORE)}
_WITH_UNIT = re.compile(r"([^(]*)(?:\((.*)\))?\s*", re.DOTALL)


class Choices:
    """Each is `meaning=Header`, `meaning (unit)=Header`, `meaning (date)=Header` or `ignore=Header`."""

    def __init__(self, choices: Sequence[str] | str | None, report: Report) -> None:
        self._by_header: dict[str, tuple[str, str]] = {}
        self._unused: dict[str, str] = {}
        self._report = report
        for choice in [choices] if isinstance(choices, str) else choices or ():
            left, _, header = choice.partition("=")
            parts = _WITH_UNIT.fullmatch(left)
            meaning, unit = (_MEANINGS.get(squashed(parts[1])), parts[2] or "") if parts else (None, "")
            if meaning and header.strip() and (unit in ("", "date") or heading(f"x {unit}").unit):
                self._by_header[_key(header)] = meaning, unit
                self._unused[_key(header)] = choice
            else:
                report.fault(
                    f"--columns {quoted(choice)}",
                    'write it as "meaning=Header" or "meaning (minutes)=Header". '
                    f"The meanings are {', '.join(sorted(_MEANINGS.values()))}.",
                )

    def __contains__(self, header: str) -> bool:
        return _key(header) in self._by_header

    def column(self, index: int, header: str, role: Role) -> Column:
        """A column as a table of this role would understand it."""
        said = heading(header)
        column = Column(index, header, unit=said.unit, date_order=said.date_order)
        meaning, unit = self._by_header.get(_key(header), ("", "")) if self._by_header else ("", "")
        if meaning == _IGNORE or meaning in WORDS[role]:
            column.meaning, column.claim = None if meaning == _IGNORE else meaning, Claim.CHOSEN
            column.unit, column.holds_dates = heading(f"x {unit}").unit or said.unit, unit == "date"
        elif found := said.meaning(role):
            column.meaning, column.claim = found
        return column

    def seen(self, columns: Sequence[Column]) -> None:
        for column in columns:
            if column.claim is Claim.CHOSEN:
                self._unused.pop(_key(column.header), None)

    def report_unused(self) -> None:
        for choice in self._unused.values():
            self._report.fault(
                f"--columns {quoted(choice)}",
                "no table that can use that meaning has that header. Check its spelling.",
            )


def _key(header: str) -> str:
    return squashed(header[:200]) or header.strip()
