"""The example problems that come with the package."""

import json
from pathlib import Path
from typing import NamedTuple

from dueshop_schemas.timescale import Json

_PACKAGE = Path(__file__).parent
# The build copies the repository's examples into the wheel. A checkout reads them where they are.
_FOLDER = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1] / "examples"


class Example(NamedTuple):
    title: str
    document: Json


def examples() -> dict[str, Example]:
    """Fresh copies by name: "plant", then "case-1" to "case-6"."""
    paths = [*_FOLDER.glob("plant.json"), *sorted(_FOLDER.glob("paper/*.json"))]
    documents = {path.stem: json.loads(path.read_bytes()) for path in paths}
    return {name: Example(document["name"], document) for name, document in documents.items()}
