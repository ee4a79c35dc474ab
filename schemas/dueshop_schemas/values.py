"""Fields for single values. Each returns plain JSON, and none converts one type into another by guesswork."""

import math
from collections.abc import Iterable
from typing import Any, ClassVar
from urllib.parse import urlsplit

from marshmallow import ValidationError, fields, missing

from dueshop import limits
from dueshop_schemas.wording import shown, suggestion


class Value(fields.Raw):
    """`spec` is what the OpenAPI document says of the value; `check` returns it as understood, or raises."""

    spec: ClassVar[dict[str, Any]] = {}

    def __init__(self, description: str, spec: dict[str, Any] | None = None, **options: Any) -> None:
        super().__init__(metadata={"description": description, **self.spec, **(spec or {})}, **options)

    def deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return super().deserialize(value) if value is missing else self.check(value)

    def check(self, value: Any) -> Any:
        raise NotImplementedError


class Number(Value):
    def __init__(
        self, description: str, most: int, least: int = 0, whole: bool = False, **options: Any
    ) -> None:
        spec = {"type": "integer" if whole else "number", "minimum": least, "maximum": most}
        super().__init__(description, spec, **options)
        self.least, self.most, self.whole = least, most, whole

    def check(self, value: Any) -> float:
        number = number_between(value, self.least, self.most)
        if self.whole and number % 1:
            raise ValidationError(f"Must be a whole number, not {shown(value)}. Round it.")
        return int(number) if self.whole else number


def number_between(value: Any, least: int, most: int) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        advice = "Write it in digits, without quotes." if isinstance(value, str) else "Write it in digits."
        raise ValidationError(f"Must be a number, not {shown(value)}. {advice}")
    if least <= value <= most:
        return value
    if isinstance(value, float) and not math.isfinite(value):
        raise ValidationError(f"Must be a finite number, not {shown(value)}. Give at most {most:,}.")
    if value < 0 == least:
        raise ValidationError(f"Must not be negative, but is {shown(value)}. Give 0 or more.")
    raise ValidationError(f"{shown(value)} is past the limit. Give a number from {least:,} to {most:,}.")


class Flag(Value):
    spec: ClassVar = {"type": "boolean"}

    def check(self, value: Any) -> bool:
        if not isinstance(value, bool):
            raise ValidationError(f"Must be true or false, not {shown(value)}. Write one, without quotes.")
        return value


class Text(Value):
    spec: ClassVar[dict[str, Any]] = {"type": "string", "maxLength": limits.TEXT_LENGTH}

    def check(self, value: Any) -> str:
        if not isinstance(value, str):
            raise ValidationError(f"Must be text, not {shown(value)}. Write it in quotes.")
        if len(value) > limits.TEXT_LENGTH:
            raise ValidationError(f"Longer than the limit of {limits.TEXT_LENGTH:,} characters. Shorten it.")
        if not _is_unicode(value):
            raise ValidationError(_HALF_A_CHARACTER)
        return value


_HALF_A_CHARACTER = "Holds half of a Unicode surrogate pair, as text that was cut short does. Remove it."


def _is_unicode(text: str) -> bool:
    try:
        return text.isascii() or bool(text.encode())
    except UnicodeEncodeError:
        return False


class Id(Text):
    """A string, or an integer read as its digits."""

    spec: ClassVar = {"type": ["string", "integer"], "minLength": 1, "maxLength": limits.TEXT_LENGTH}

    def check(self, value: Any) -> str:
        if type(value) is int and abs(value) < 1e300:
            return str(value)
        if not super().check(value).strip():
            raise ValidationError("Must not be blank. Give it a name or a number.")
        return str(value)


class Choice(Value):
    def __init__(self, description: str, choices: Iterable[str], **options: Any) -> None:
        self.choices = [str(choice) for choice in choices]
        allowed = self.choices if options.get("required") else [*self.choices, None]
        super().__init__(description, {"type": "string", "enum": allowed}, **options)

    def check(self, value: Any) -> str:
        if isinstance(value, str) and value in self.choices:
            return str(value)
        near = suggestion(value, self.choices, "") if isinstance(value, str) else ""
        raise ValidationError(f"Must be one of {', '.join(self.choices)}, not {shown(value)}. {near}".strip())


class WebAddress(Text):
    spec: ClassVar = {**Text.spec, "format": "uri", "pattern": "^[hH][tT][tT][pP][sS]?://"}

    def check(self, value: Any) -> str:
        url = super().check(value)
        # The URL is not quoted back, as it may hold a token.
        refusal = ValidationError("Must be an http or https URL, such as https://mes.example.com/plans.")
        try:
            parts = urlsplit(url)
            usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            raise refusal from None
        if not usable or " " in url or not url.isprintable():
            raise refusal
        return url


class Metadata(Value):
    """Any JSON that can be written out again as it came. `depth` is how far down the document it sits."""

    def __init__(self, depth: int) -> None:
        super().__init__("Any JSON. It is handed back untouched in the schedule.")
        self.depth = depth

    def check(self, value: Any) -> Any:
        _check_json(value, limits.NESTING - self.depth)
        return value


def _check_json(value: Any, room: int) -> None:
    if isinstance(value, dict | list):
        if not room:
            raise ValidationError(f"Nested deeper than the limit of {limits.NESTING}. Flatten it.")
        _check_members(value, room - 1)
    elif isinstance(value, str):
        if not _is_unicode(value):
            raise ValidationError(_HALF_A_CHARACTER)
    elif isinstance(value, float):
        if not math.isfinite(value):
            raise ValidationError(f"Must be a finite number, not {shown(value)}. Write it as text.")
    elif value is not None and not isinstance(value, int):
        raise ValidationError(f"Must be JSON, not {shown(value)}. Write it as text.")


def _check_members(value: dict[Any, Any] | list[Any], room: int) -> None:
    keyed = isinstance(value, dict)
    for key, member in value.items() if isinstance(value, dict) else enumerate(value):
        try:
            if keyed and not (isinstance(key, str) and _is_unicode(key)):
                raise ValidationError("The key is not whole Unicode text. Rename it.")
            _check_json(member, room)
        except ValidationError as error:
            raise ValidationError({key: error.messages}) from None
