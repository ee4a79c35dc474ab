"""Where results go: files named by `--output`, and standard output."""

import json
import os
import sys
from collections.abc import Collection, Sequence
from pathlib import Path

from dueshop_cli.request import bad_input
from dueshop_cli.terminal import tell


def format_of(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def check_outputs(paths: Sequence[Path], formats: Collection[str], inputs: Sequence[Path] = ()) -> None:
    """Refuse now what could not be written after the work is done."""
    for path in paths:
        if format_of(path) not in formats:
            endings = ", ".join(f".{each}" for each in formats)
            raise bad_input(f"Cannot tell what to write to {path}. End its name with one of: {endings}.")
        if obstacle := _obstacle(path, inputs):
            raise bad_input(f"Cannot write {path}: {obstacle}. Choose another place.")


def _obstacle(path: Path, inputs: Sequence[Path]) -> str | None:
    try:
        if not path.parent.is_dir():
            return f"there is no folder {path.parent}"
        if path.is_dir():
            return "it is a folder"
        if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
            return "it is one of the files being read"
        return None if os.access(path if path.exists() else path.parent, os.W_OK) else "it is read-only"
    except OSError as error:
        return error.strerror


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise OSError(f"Cannot write {path}: {error.strerror}.") from None
    tell(f"Wrote {path}")


def print_json(document: object) -> None:
    """In ASCII, which is safe in any terminal and reads back the same in any locale."""
    print(json.dumps(document, indent=2 if sys.stdout.isatty() else None))
