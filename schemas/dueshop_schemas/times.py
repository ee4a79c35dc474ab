"""Checks on spans and points that need the problem's clock. Any key may be missing, as it may be faulty."""

from collections.abc import Iterable
from datetime import UTC, datetime
from functools import cache
from zoneinfo import ZoneInfo

from dueshop import limits
from dueshop_schemas.dates import is_day, moment_of
from dueshop_schemas.findings import Findings
from dueshop_schemas.timescale import FINEST, POINTS, SPANS, Json, Path, Timescale, rate
from dueshop_schemas.wording import shown

_RATES = ("earliness_cost", "tardiness_cost")
_CLOCK_KEYS = ("start", "timezone", "time_unit")


def check_times(records: Iterable[tuple[Path, Json]], document: Json, given: Json, found: Findings) -> None:
    """`given` is the problem as it came, which tells a key that was refused from one that was left out."""
    refused = any(given.get(key) is not None and key not in document for key in _CLOCK_KEYS)
    if refused or ("start" in document and "time_unit" not in document):
        return
    check = _TimeCheck(Timescale.of(document, FINEST), found)
    for path, record in records:
        check.record(path, record)


class _TimeCheck:
    def __init__(self, scale: Timescale, findings: Findings) -> None:
        self._scale = scale
        self._findings = findings
        self._dated = scale.clock.start is not None
        self._clock_change = cache(self._describe_clock_change)
        if self._dated:
            # A day's slack, so that any date within the years passes whatever its offset.
            self._first = scale.clock.tick_of(datetime(limits.FIRST_YEAR - 1, 12, 30, tzinfo=UTC))
            self._last = scale.clock.tick_of(datetime(limits.LAST_YEAR + 1, 1, 3, tzinfo=UTC))

    def record(self, path: Path, record: Json) -> None:
        sound = True
        for key, value in record.items():
            if key in SPANS or key in POINTS:
                if self._dated or type(value) is not int:
                    sound &= self._time((*path, key), value)
            elif key in _RATES:
                self._rate(path, key, record)
        if not sound:
            return
        if "due_from" in record and "due" in record:
            self._window(path, record)
        elif path and path[0] == "maintenance":
            self._stop(path, record)
        elif "now" in record and self._scale.ticks(record["now"]) < 0:
            self._findings.fault(("now",), 'This is before "start". Move "start" back to it, or earlier.')

    def _time(self, path: Path, value: float | str) -> bool:
        if isinstance(value, str):
            if not self._dated:
                advice = 'Give the problem a "start" and a "time_unit", or write a number here.'
                self._findings.fault(path, f"{shown(value)} is a date, but time 0 has none. {advice}")
            elif change := self._clock_change(value):
                self._findings.warn(path, change)
            return self._dated
        ticks = self._scale.ticks(value)
        if self._dated and not self._first <= ticks <= self._last:
            years = f"the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}"
            self._findings.fault(path, f'{shown(value)} reaches outside {years}. Check the "time_unit".')
            return False
        if value and not ticks and path[-1] in SPANS:
            precision = "the nearest second" if self._scale.clock.unit else "six decimals"
            self._findings.warn(path, f"{shown(value)} counts as 0, as times are kept to {precision}.")
        return True

    def _describe_clock_change(self, text: str) -> str | None:
        moment, zone = moment_of(text), ZoneInfo(self._scale.clock.timezone)
        if moment.tzinfo or is_day(text) or zone.utcoffset(moment) == zone.utcoffset(moment.replace(fold=1)):
            return None
        taken = self._scale.clock.date_of(self._scale.ticks(text)).isoformat()
        return f"A clock change skips or repeats {text}. It is read as {taken}; add an offset to choose."

    def _rate(self, path: Path, key: str, record: Json) -> None:
        if 0 < record[key] < 1 / FINEST and not rate(record[key]):
            detail = f"{shown(record[key])} counts as 0, as costs are kept to six decimals."
            self._findings.warn((*path, key), detail)
        elif "operations" in path and "due" not in record:
            detail = 'This has no effect, as the operation has no "due". Put it on the job, or add one.'
            self._findings.warn((*path, key), detail)

    def _window(self, path: Path, record: Json) -> None:
        if self._scale.ticks(record["due_from"]) > self._scale.deadline(record["due"]):
            detail = f'{shown(record["due_from"])} is after "due", {shown(record["due"])}. Swap the two.'
            self._findings.fault((*path, "due_from"), detail)

    def _stop(self, path: Path, stop: Json) -> None:
        ticks = {key: self._scale.ticks(stop[key]) for key in stop.keys() & (SPANS | POINTS)}
        duration, every = ticks.get("duration"), ticks.get("every")
        if every == 0:
            self._findings.fault((*path, "every"), "Must be more than 0. Leave it out for a one-off stop.")
        elif every and duration and duration >= every and "until" not in stop:
            self._findings.fault(
                (*path, "every"),
                f"The stop never ends: it lasts {shown(stop['duration'])} and begins again every "
                f'{shown(stop["every"])}. Make "every", which is start to start, longer than "duration".',
            )
        elif duration == 0:
            self._findings.warn((*path, "duration"), "A stop that takes no time is left out.")
        elif "until" in ticks and "start" in ticks and ticks["until"] <= ticks["start"]:
            self._findings.fault((*path, "until"), 'This is not after "start". Move it later, or remove it.')
        elif "until" in stop and every is None:
            detail = 'This has no effect without "every". The stop ends after its "duration".'
            self._findings.warn((*path, "until"), detail)
