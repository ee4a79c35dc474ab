"""Bytes to a JSON value, refusing what a plain parser would pass over in silence."""

import json
import math
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from dueshop import limits
from dueshop.collector import collector_paused
from dueshop.errors import Fault, InvalidProblem
from dueshop_schemas.wording import pointer, shown

_LONGEST_INTEGER = 4000  # digits; Python refuses to convert many more


class UnreadableJSON(InvalidProblem):
    """The bytes are not a JSON document, so nothing can be said about the problem in them."""


class _Repeating(dict[str, Any]):
    """An object that gave the key `repeated` more than once."""

    repeated: str


@collector_paused()
def parse_json(data: bytes) -> Any:
    """Read UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.

    NaN and infinities come through as floats, so that the schema can refuse them at their place.
    """
    _check_size(data)
    text = _decode(data)
    try:
        return _parse(text)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise _unreadable(
            f"This is not valid JSON: {cause[0].lower()}{cause[1:]} at line {error.lineno}, "
            f"column {error.colno}. Correct it there, or just before."
        ) from None
    except RecursionError:
        raise _unreadable(f"The JSON is nested more than {limits.NESTING} deep. Flatten it.") from None


def _unreadable(detail: str) -> UnreadableJSON:
    return UnreadableJSON([Fault("", detail)])


def _check_size(data: bytes) -> None:
    if len(data) > limits.BODY_BYTES:
        raise _unreadable(f"The JSON is larger than {limits.BODY_BYTES // 2**20} MiB. Split the problem.")
    # Millions of empty objects fit in a small body, and would take gigabytes once parsed.
    if sum(map(data.count, b",[{")) > limits.JSON_VALUES:
        raise _unreadable(f"The JSON holds more than {limits.JSON_VALUES:,} values. Split the problem.")


def _decode(data: bytes) -> str:
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise _unreadable(f"Line {line} is not {error.encoding.upper()} text. Save it as UTF-8.") from None
    if not text or text.isspace():
        raise _unreadable("There is no JSON here: the text is empty.")
    return text


def _parse(text: str) -> Any:
    try:
        return _load(text, int)
    except (json.JSONDecodeError, UnreadableJSON):
        raise
    except ValueError:
        return _load(text, lambda digits: int(digits) if len(digits) <= _LONGEST_INTEGER else math.inf)


def _load(text: str, parse_int: Callable[[str], float]) -> Any:
    repeats = False

    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal repeats
        built = dict(pairs)
        if len(built) < len(pairs):
            repeats = True
            built = _Repeating(built)
            built.repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        return built

    value = json.loads(text, object_pairs_hook=build, parse_int=parse_int)
    if repeats:
        raise UnreadableJSON(islice(_repeated_keys(value, ()), limits.FAULTS))
    return value


def _repeated_keys(value: dict[str, Any] | list[Any], path: tuple[object, ...]) -> Iterator[Fault]:
    if isinstance(value, _Repeating):
        detail = f"The key {shown(value.repeated)} is given twice in one object. Keep one of them."
        yield Fault(pointer((*path, value.repeated)), detail)
    for key, child in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(child, dict | list):
            yield from _repeated_keys(child, (*path, key))
