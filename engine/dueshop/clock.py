"""What a tick means: its share of a time unit and, for a dated problem, its date."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

from dueshop.errors import BeyondCalendar

SECONDS_PER_UNIT = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}

# A margin inside what `datetime` holds, so that no offset or night shift overflows it.
FIRST_DATE = datetime(1, 1, 8, tzinfo=UTC)
LAST_DATE = datetime(9999, 12, 24, tzinfo=UTC)
NO_SUCH_DATE = "the plan runs outside the years 1 to 9999. Check the durations and the time_unit."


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
        try:
            return (self._origin() + timedelta(seconds=tick)).astimezone(ZoneInfo(self.timezone))
        except OverflowError:
            raise BeyondCalendar(NO_SUCH_DATE) from None

    def tick_of(self, moment: datetime) -> int:
        """The tick nearest a date-time, which is local unless it has an offset.

        A local time that a clock change repeats is its first occurrence. One that is skipped is read
        with the offset from before the change, so 02:30 becomes 03:30.
        """
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=ZoneInfo(self.timezone), fold=0)
        return round((moment.astimezone(UTC) - self._origin()).total_seconds())

    def dated_ticks(self) -> range:
        """The ticks that have a date."""
        return range(self.tick_of(FIRST_DATE), self.tick_of(LAST_DATE))

    def span(self, ticks: int) -> str:
        """A length of time in the problem's units, for a message: "11.17" or "2 hours"."""
        whole, millionths = divmod(round(self.units(abs(ticks)) * 10**6), 10**6)
        number = f"{'-' if ticks < 0 else ''}{whole}.{millionths:06}".rstrip("0").rstrip(".")
        if self.unit is None:
            return number
        return f"{number} {self.unit}{'' if number == '1' else 's'}"

    def point(self, tick: int) -> str:
        """A moment for a message: its local date-time if it has one, else its number."""
        if self.start is None or tick not in self.dated_ticks():
            return self.span(tick).partition(" ")[0]
        moment = self.date_of(tick)
        return moment.isoformat(timespec="seconds" if moment.second else "minutes")

    def _origin(self) -> datetime:
        if self.start is None:
            raise ValueError("this problem has no start, so its points have no dates")
        # In UTC, because Python adds to a zoned date-time by the wall clock.
        return self.start.astimezone(UTC)
