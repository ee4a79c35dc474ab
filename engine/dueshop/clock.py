"""What a tick means: its share of a time unit and, for a dated problem, its date."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

SECONDS_PER_UNIT = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}


@dataclass(frozen=True, slots=True)
class Clock:
    """With a `unit` a tick is a second. Without one it is 1 / `ticks_per_unit` of the problem's unit."""

    ticks_per_unit: int = 1
    unit: str | None = None
    start: datetime | None = None  # the instant of tick 0, with an offset
    timezone: str = "UTC"

    def units(self, ticks: int) -> Fraction:
        return Fraction(ticks, self.ticks_per_unit)

    def date_of(self, tick: int) -> datetime:
        """The local date-time of a tick."""
        return (self._origin() + timedelta(seconds=tick)).astimezone(ZoneInfo(self.timezone))

    def tick_of(self, moment: datetime) -> int:
        """The tick nearest a date-time, which is local unless it has an offset.

        A local time that a clock change repeats is its first occurrence. One that is skipped is read
        with the offset from before the change, so 02:30 becomes 03:30.
        """
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=ZoneInfo(self.timezone), fold=0)
        return round((moment.astimezone(UTC) - self._origin()).total_seconds())

    def _origin(self) -> datetime:
        if self.start is None:
            raise ValueError("this problem has no start, so its points have no dates")
        # In UTC, because Python adds to a zoned date-time by the wall clock.
        return self.start.astimezone(UTC)
