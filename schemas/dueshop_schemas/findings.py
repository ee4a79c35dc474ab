"""The faults and warnings found in a document, up to the number that anyone would read."""

from collections.abc import Iterable, Sequence
from typing import NoReturn

from dueshop import limits
from dueshop.errors import Fault, InvalidProblem
from dueshop_schemas.timescale import Path
from dueshop_schemas.wording import pointer


class Findings:
    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []

    def fault(self, path: Path, detail: str) -> None:
        self.add([Fault(pointer(path), detail)])

    def add(self, faults: Iterable[Fault]) -> None:
        """Raises as soon as there are more than can be reported."""
        for fault in faults:
            self.faults.append(fault)
            if len(self.faults) > limits.FAULTS:
                self.refuse()

    @property
    def takes_warnings(self) -> bool:
        return len(self.warnings) <= limits.FAULTS

    def warn(self, path: Path, detail: str) -> None:
        if self.takes_warnings:
            self.warnings.append(Fault(pointer(path), detail))

    def refuse(self) -> NoReturn:
        raise InvalidProblem(capped(self.faults, "faults")) from None


def capped(found: Sequence[Fault], what: str) -> list[Fault]:
    if len(found) <= limits.FAULTS:
        return list(found)
    rest = Fault("", f"There are more {what} than these {limits.FAULTS}. Mend these to see the rest.")
    return [*found[: limits.FAULTS], rest]
