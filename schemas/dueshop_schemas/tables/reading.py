"""Files in, a validated problem out."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import dueshop_schemas
from dueshop_schemas.tables.options import ReadOptions


@dataclass(frozen=True, slots=True)
class Reading:
    submission: "dueshop_schemas.Submission"
    notes: list[str]


def read_files(
    files: Sequence[tuple[str, bytes]],
    options: ReadOptions | None = None,
    overrides: Mapping[str, Any] | None = None,
) -> Reading:
    document: dict[str, Any] = {}
    jobs: dict[str, Any] = {}
    for _, content in files:
        if content.lstrip().startswith(b"{"):
            document |= dueshop_schemas.parse_json(content)
            continue
        for row in csv.DictReader(content.decode("utf-8-sig").splitlines()):
            if "job" in row:
                job = jobs.setdefault(row["job"], {"id": row["job"], "due": float(row["due"]), "operations": []})
                job["operations"].append({"machine": row["machine"], "duration": float(row["duration"])})
            else:
                stop = {key: float(row[key]) for key in ("start", "duration", "every")}
                document.setdefault("maintenance", []).append(stop)
    if jobs:
        document["jobs"] = list(jobs.values())
    for key, value in (overrides or {}).items():
        document[key] = {**document.get(key, {}), **value} if key == "options" else value
    return Reading(dueshop_schemas.read_problem(document), [])
