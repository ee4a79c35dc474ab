"""What a reading has to tell the user: notes on how files were read, warnings and faults."""

from collections.abc import Iterable
from itertools import islice

from dueshop.errors import Fault, InvalidProblem

MOST_FAULTS = 100
MOST_NOTES = 500


class Refused(Exception):
    """A whole file or table cannot be read. The others still are, so that their faults show too."""

    def __init__(self, place: str, detail: str) -> None:
        super().__init__(f"{place}: {detail}")


class Report:
    def __init__(self) -> None:
        self.notes: list[str] = []
        self.warnings: list[Fault] = []
        self.faults: list[Fault] = []
        self._said: set[str] = set()

    def note(self, text: str) -> None:
        if self._is_new(text) and len(self.notes) < MOST_NOTES:
            self.notes.append(text)

    def warn(self, place: str, detail: str) -> None:
        if len(self.warnings) < MOST_FAULTS:
            self.warnings.append(Fault("", f"{place}: {detail}"))

    def fault(self, place: str, detail: str) -> None:
        self.add(f"{place}: {detail}")

    def add(self, fault: str) -> None:
        if len(self.faults) == MOST_FAULTS:
            more = Fault("", f"Reading stopped after {MOST_FAULTS} faults. Mend these and try again.")
            raise InvalidProblem([*self.faults, more])
        if self._is_new(fault):
            self.faults.append(Fault("", fault))

    def stop_if_faulty(self) -> None:
        if self.faults:
            raise InvalidProblem(self.faults)

    def _is_new(self, text: str) -> bool:
        new = text not in self._said
        self._said.add(text)
        return new


def shown(text: str, most: int = 60) -> str:
    """A user's text, short and on one line, with nothing that a terminal would obey."""
    short = text if len(text) <= most else text[: most - 1] + "…"
    return "".join(char if char.isprintable() else " " for char in short)


def quoted(text: str) -> str:
    return f'"{shown(text)}"'


def listed(items: Iterable[str], most: int = 12) -> str:
    first = list(islice(items, most + 1))
    return ", ".join(first[:most]) + (" and more" if len(first) > most else "")
