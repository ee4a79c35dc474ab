"""Fields for points, days, times of day and zones, and the ISO 8601 forms that they take."""

import re
from datetime import date, datetime, time, timedelta
from functools import cache
from importlib.resources import files
from typing import Any, ClassVar

from marshmallow import ValidationError

from dueshop import limits
from dueshop_schemas.values import Value, number_between
from dueshop_schemas.wording import shown, suggestion

_DAY = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_TIME = r"[0-9]{2}:[0-9]{2}(:[0-9]{2}([.,][0-9]{1,12})?)?"
_MOMENT = re.compile(rf"^{_DAY}([Tt ]{_TIME}([Zz]|[+-][0-9]{{2}}(:?[0-9]{{2}})?)?)?$")
_END_OF_DAY = re.compile(r"24:00(:00([.,]0+)?)?(?![:.,0-9])")
_TIME_OF_DAY = re.compile(r"^(([01]?[0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?|24:00(:00)?)$")


def is_day(point: object) -> bool:
    """Whether a checked point is a date with no time."""
    return isinstance(point, str) and len(point) == len("2027-01-04")


def moment_of(text: str) -> datetime:
    """A date alone is the midnight that begins it, and 24:00 the one that ends it."""
    if _END_OF_DAY.match(text, 11):
        return datetime.fromisoformat(f"{text[:11]}00{text[13:]}".upper()) + timedelta(days=1)
    return datetime.fromisoformat(text.upper())


def time_of(text: str) -> time:
    hour, *rest = map(int, text.split(":"))
    return time(hour % 24, rest[0], rest[1] if rest[1:] else 0)


class Moment(Value):
    spec: ClassVar[dict[str, Any]] = {"type": "string", "pattern": _MOMENT.pattern}
    form = 'a date-time such as "2027-01-04T06:00"'

    def check(self, value: Any) -> Any:
        if not (isinstance(value, str) and _MOMENT.fullmatch(value)):
            raise ValidationError(f"Must be {self.form}, not {shown(value)}.")
        if not limits.FIRST_YEAR <= int(value[:4]) <= limits.LAST_YEAR:
            raise ValidationError(
                f"{shown(value)} is outside the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}. "
                "If it stands for no date, leave it out."
            )
        try:
            moment_of(value)
        except ValueError:
            raise ValidationError(f"There is no such date or time as {shown(value)}. Correct it.") from None
        return value


class Point(Moment):
    """A number of time units since time 0, or a date-time."""

    form = 'a number without quotes, or a date-time such as "2027-01-04T06:00"'

    def __init__(self, description: str, least: int = -limits.MAGNITUDE, **options: Any) -> None:
        spec = {"type": ["number", "string"], "minimum": least, "maximum": limits.MAGNITUDE}
        super().__init__(description, spec, **options)
        self.least = least

    def check(self, value: Any) -> Any:
        if isinstance(value, int | float) and not isinstance(value, bool):
            return number_between(value, self.least, limits.MAGNITUDE)
        return super().check(value)


class Day(Moment):
    spec: ClassVar = {"type": "string", "format": "date"}
    form = 'a date such as "2027-01-01"'

    def check(self, value: Any) -> str:
        if not is_day(value):
            raise ValidationError(f"Must be {self.form}, not {shown(value)}.")
        return date.fromisoformat(super().check(value)).isoformat()


class TimeOfDay(Value):
    spec: ClassVar = {"type": "string", "pattern": _TIME_OF_DAY.pattern}

    def check(self, value: Any) -> str:
        if not (isinstance(value, str) and _TIME_OF_DAY.fullmatch(value)):
            raise ValidationError(f'Must be a time from "00:00" to "24:00", not {shown(value)}.')
        return value


class Zone(Value):
    spec: ClassVar = {"type": "string", "example": "Europe/Berlin"}

    def check(self, value: Any) -> str:
        if isinstance(value, str) and value in _zones():
            return value
        advice = 'Use an IANA name such as "Europe/Berlin".'
        if isinstance(value, str):
            city = [zone for zone in _zones() if zone.casefold().endswith("/" + value[:99].casefold())]
            advice = f"Did you mean {shown(city[0])}?" if city else suggestion(value, _zones(), advice)
        raise ValidationError(f"Unknown time zone {shown(value)}. {advice}")


@cache
def _zones() -> dict[str, None]:
    # The packaged list, as the system's folder also holds names such as "localtime" that differ by host.
    return dict.fromkeys(files("tzdata").joinpath("zones").read_text().split())
