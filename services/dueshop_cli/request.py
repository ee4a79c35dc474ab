"""What a command was asked to read: the files, and the flags that say how."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from dueshop import limits
from dueshop.errors import Fault, InvalidProblem
from dueshop_cli.terminal import tell

if TYPE_CHECKING:
    from dueshop_schemas import Submission

_READING = ("date_order", "decimal", "encoding", "separator", "columns", "sheets", "machine_matrix")
_CLOCK = ("start", "timezone", "time_unit")
_SEARCH = ("time_limit", "threads", "seed", "work_limit")


@dataclass(frozen=True, slots=True)
class Request:
    files: list[tuple[str, bytes]]
    reading: dict[str, Any]  # the fields of `ReadOptions`
    overrides: dict[str, Any]  # keys of the problem document

    @classmethod
    def of(cls, paths: Sequence[Path], flags: Mapping[str, Any]) -> Self:
        """`flags` are the command's parameters by name. One that was not given overrides nothing."""

        def given(names: Sequence[str]) -> dict[str, Any]:
            return {name: flags[name] for name in names if flags.get(name) not in (None, (), [])}

        options = {"options": given(_SEARCH)} if given(_SEARCH) else {}
        return cls(list(map(read_file, paths)), given(_READING), given(_CLOCK) | options)

    def read(self) -> "Submission":
        """Read the problem here, and say how the files were understood."""
        from dueshop_schemas.tables import ReadOptions, read_files

        reading = read_files(self.files, ReadOptions(**self.reading), self.overrides)
        for note in reading.notes:
            tell(f"note: {note}")
        for warning in reading.submission.warnings:
            tell(f"warning: {warning}")
        return reading.submission


def read_file(path: Path) -> tuple[str, bytes]:
    try:
        with sys.stdin.buffer if str(path) == "-" else path.open("rb") as stream:
            content = stream.read(limits.BODY_BYTES + 1)
    except OSError as error:
        raise bad_input(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > limits.BODY_BYTES:
        raise bad_input(f"{path} is larger than {limits.BODY_BYTES // 2**20} MiB. Split the problem.")
    name = "stdin" if str(path) == "-" else path.name
    return name.encode(errors="replace").decode(), content


def bad_input(detail: str) -> InvalidProblem:
    return InvalidProblem([Fault("", detail)])
