"""A document's numbers and dates as ticks, and back. Nothing is truncated and no float is ever added."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import UTC, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self
from zoneinfo import ZoneInfo

from dueshop.clock import SECONDS_PER_UNIT, Clock
from dueshop.errors import BeyondCalendar
from dueshop_schemas.dates import is_day, moment_of

Json = dict[str, Any]
Path = tuple[str | int, ...]

FINEST = 10**6
SPANS = frozenset({"duration", "every", "changeover", "wait_after"})
POINTS = frozenset(
    {"now", "start", "start_at", "end", "end_at", "until", "release", "due", "due_from", "fixed_start"}
)
_TIMES = SPANS | POINTS


def number(value: Fraction | int) -> int | float:
    """An exact value as JSON holds it: an integer if it is whole, else the nearest float."""
    return value.numerator if value.denominator == 1 else float(value)


def rate(value: float) -> Fraction | int:
    """A cost rate, exact to six decimals."""
    exact = value if isinstance(value, int) else Fraction(scaled(value, FINEST), FINEST)
    return exact.numerator if exact.denominator == 1 else exact


def scaled(value: float, scale: int) -> int:
    """The integer nearest `value` × `scale`, from the decimal digits as written. Halves round away from 0."""
    numerator, denominator = Decimal(repr(value)).as_integer_ratio()
    nearest = (2 * abs(numerator) * scale + denominator) // (2 * denominator)
    return nearest if numerator >= 0 else -nearest


def timed_records(document: Json) -> Iterator[tuple[Path, Json]]:
    """Every object of a problem document that may hold a span or a point."""
    yield (), document
    for index, stop in enumerate(document.get("maintenance", ())):
        yield ("maintenance", index), stop
    for index, machine in enumerate(document.get("machines", ())):
        yield ("machines", index), machine
        for place, setup in enumerate(machine.get("setups", ())):
            yield ("machines", index, "setups", place), setup
    for index, job in enumerate(document.get("jobs", ())):
        yield ("jobs", index), job
        for step, operation in enumerate(job.get("operations", ())):
            yield ("jobs", index, "operations", step), operation
            if "alternatives" in operation:
                for place, alternative in enumerate(operation["alternatives"]):
                    yield ("jobs", index, "operations", step, "alternatives", place), alternative


def coarsest_scale(records: Iterable[Mapping[str, Any]]) -> int:
    """The least power of ten that makes every time in these records whole, up to six decimals."""
    decimals = {
        value for record in records for key, value in record.items() if type(value) is float and key in _TIMES
    }
    scale = 1
    for value in decimals:
        while scale < FINEST and scaled(value, FINEST) % (FINEST // scale):
            scale *= 10
    return scale


class Timescale:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._scale = clock.ticks_per_unit
        self._ticks: dict[float | str, int] = {}
        self._dates: dict[int, str | None] = {}

    @classmethod
    def of(cls, document: Json, least_scale: int = 1) -> Self:
        """A tick is a second if the document has a `time_unit`, else as coarse as its numbers allow."""
        unit, zone = document.get("time_unit"), document.get("timezone", "UTC")
        if unit is None:
            if least_scale < FINEST:
                least_scale = max(least_scale, coarsest_scale(each for _, each in timed_records(document)))
            return cls(Clock(least_scale, timezone=zone))
        clock = Clock(SECONDS_PER_UNIT[unit], unit, timezone=zone)
        if "start" not in document:
            return cls(clock)
        start = moment_of(document["start"])
        instant = (start if start.tzinfo else start.replace(tzinfo=ZoneInfo(zone))).astimezone(UTC)
        whole = (instant + timedelta(seconds=0.5)).replace(microsecond=0)
        return cls(replace(clock, start=whole.astimezone(ZoneInfo(zone))))

    def ticks(self, time: float | str) -> int:
        """A span or a point."""
        if type(time) is int:
            return time * self._scale
        if time not in self._ticks:
            self._ticks[time] = (
                self.clock.tick_of(moment_of(time)) if isinstance(time, str) else scaled(time, self._scale)
            )
        return self._ticks[time]

    def deadline(self, due: float | str) -> int:
        """The last tick that is not late. A date alone lasts to the midnight that ends it."""
        return self.ticks(f"{due}T24:00" if is_day(due) else due)

    def units(self, ticks: int) -> int | float:
        return ticks / self._scale if ticks % self._scale else ticks // self._scale

    def points(self, **ticks: int) -> Json:
        """Each as a number and, in a dated problem, with its ISO twin under the same name plus `_at`."""
        written: Json = {name: self.units(tick) for name, tick in ticks.items()}
        if self.clock.start:
            for name, tick in ticks.items():
                written[f"{name}_at"] = self.iso(tick)
        return written

    def iso(self, tick: int) -> str | None:
        if tick not in self._dates:
            self._dates[tick] = _iso(self.clock, tick)
        return self._dates[tick]


def _iso(clock: Clock, tick: int) -> str | None:
    try:
        moment = clock.date_of(tick)
    except BeyondCalendar:
        return None
    # Some zones were once offset by odd seconds, which ISO 8601 cannot write.
    odd = (moment.utcoffset() or timedelta()) % timedelta(minutes=1)
    return (moment.astimezone(UTC) if odd else moment).isoformat()
