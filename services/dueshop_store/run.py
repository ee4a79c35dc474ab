"""The run record: the truth about a submitted problem on its way through the service."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from fractions import Fraction
from typing import Self

from dueshop.schedule import Candidate
from dueshop_store.errors import NewerFormat

FORMAT = 1


class Status(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Outcome:
    """A candidate without its schedule. For a search that is still going, its best so far."""

    method: str
    seconds: float = 0.0
    cost: Fraction | None = None
    lower_bound: Fraction | None = None
    error: str | None = None

    @classmethod
    def of(cls, candidate: Candidate) -> Self:
        bound = candidate.schedule.lower_bound if candidate.schedule else None
        return cls(candidate.method, candidate.seconds, candidate.cost, bound, candidate.error)

    def encode(self) -> str:
        exact = {"cost": self.cost, "lower_bound": self.lower_bound}
        record = {"seconds": round(self.seconds, 6), "error": self.error} | exact
        given = {name: value for name, value in record.items() if value is not None}
        return json.dumps(given, default=str, separators=(",", ":"))

    @classmethod
    def decode(cls, method: str, text: str) -> Self:
        record = json.loads(text)
        exact = {name: Fraction(record[name]) for name in ("cost", "lower_bound") if name in record}
        return cls(method, record["seconds"], error=record.get("error"), **exact)


@dataclass(frozen=True, slots=True)
class Run:
    """`methods` are those to run, in the order that settles a tie; `candidates` are what they have given."""

    id: str
    owner: str
    status: Status
    created_at: datetime
    methods: tuple[str, ...]
    candidates: tuple[Outcome, ...] = ()
    name: str | None = None
    notes: tuple[str, ...] = ()
    webhook_url: str | None = None
    error: str | None = None
    finished_at: datetime | None = None

    @property
    def ended(self) -> bool:
        return self.status in (Status.SUCCEEDED, Status.FAILED)

    @property
    def best(self) -> Outcome | None:
        priced = (candidate for candidate in self.candidates if candidate.cost is not None)
        return min(priced, key=lambda candidate: candidate.cost or 0, default=None)

    @property
    def cost(self) -> Fraction | None:
        return best.cost if (best := self.best) else None

    @property
    def method(self) -> str | None:
        return best.method if (best := self.best) else None

    @property
    def lower_bound(self) -> Fraction | None:
        bounds = (candidate.lower_bound for candidate in self.candidates)
        return max((bound for bound in bounds if bound is not None), default=None)

    @property
    def optimal(self) -> bool:
        return self.cost is not None and self.cost == self.lower_bound

    @classmethod
    def decode(cls, run_id: str, stored: Mapping[bytes, bytes]) -> Self:
        """Read a run's hash. Raises `NewerFormat`."""
        if stored.get(b"format") != b"%d" % FORMAT:
            raise NewerFormat(
                f"Run {run_id} is stored in a newer format than this version reads ({FORMAT}). "
                "Upgrade Dueshop; the run is unharmed."
            )
        record = {name.decode(): value.decode() for name, value in stored.items()}
        about = json.loads(record["about"])
        methods = tuple(record["methods"].split())
        given = ((method, record.get(f"candidate:{method}")) for method in methods)
        return cls(
            id=run_id,
            owner=record["owner"],
            status=Status(record["status"]),
            created_at=_moment(record["created_at"]),
            methods=methods,
            candidates=tuple(Outcome.decode(method, text) for method, text in given if text),
            name=about["name"],
            notes=tuple(about["notes"]),
            webhook_url=about["webhook_url"],
            error=json.loads(record.get("error", "null")),
            finished_at=_moment(record["finished_at"]) if "finished_at" in record else None,
        )


@dataclass(frozen=True, slots=True)
class Page:
    """`next` is the cursor of the page after this one, if there is one."""

    runs: tuple[Run, ...]
    next: int | None


def _moment(seconds: str) -> datetime:
    return datetime.fromtimestamp(round(float(seconds), 3), UTC)
