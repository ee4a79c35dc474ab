"""What a single value in a problem must be. Each check says what is wrong, or None."""

from fractions import Fraction

from dueshop import limits
from dueshop.clock import Clock


class Ticks:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.most = limits.MAGNITUDE * clock.ticks_per_unit
        self._points = clock.dated_ticks() if clock.start else range(-self.most, self.most + 1)

    def span(self, value: object) -> str | None:
        if type(value) is not int:
            return _not_ticks(value)
        if value < 0:
            return f"is {self._clock.span(value)}, but cannot be negative."
        return self._too_large() if value > self.most else None

    def point(self, value: object) -> str | None:
        if type(value) is not int:
            return _not_ticks(value)
        if value in self._points:
            return None
        return "lies outside the years 1 to 9999." if self._clock.start else self._too_large()

    def optional_point(self, value: object) -> str | None:
        return None if value is None else self.point(value)

    def _too_large(self) -> str:
        return f"is past the limit of {limits.MAGNITUDE:,} time units. Use a larger unit."


def _not_ticks(value: object) -> str:
    return f"must be a whole number of ticks (an int), not {value!r}. For decimals, give the problem a Clock."


def rate(value: object) -> str | None:
    if type(value) is not int and not isinstance(value, Fraction):
        return f"must be an int or a Fraction, not {value!r}, so that costs are exact."
    return None if 0 <= value <= limits.COST_RATE else f"must be between 0 and {limits.COST_RATE:,}."


def identifier(value: object) -> str | None:
    return None if isinstance(value, str) and value else f"must be a string that is not empty, not {value!r}."


def family(value: object) -> str | None:
    return None if value is None or isinstance(value, str) else f"must be a string, not {value!r}."


def kind(value: object, expected: type) -> str | None:
    if isinstance(value, expected):
        return None
    return f"must be of type {expected.__name__}, not {type(value).__name__}."
