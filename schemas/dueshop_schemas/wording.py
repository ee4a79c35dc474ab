"""How a message quotes what the user wrote, and points at it."""

import json
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from itertools import islice

_LONGEST_QUOTE = 60
_LONGEST_KEY = 200
_COMPARING_BUDGET = 12_000


def shown(value: object) -> str:
    """A value as JSON spells it, cut short, and safe to encode."""
    if isinstance(value, str):
        return _encodable(json.dumps(_cut(value, _LONGEST_QUOTE), ensure_ascii=False))
    if isinstance(value, int) and abs(value) >= 10**_LONGEST_QUOTE:
        return "a huge number"
    if value is None or isinstance(value, int | float):
        return json.dumps(value)
    if isinstance(value, dict):
        return "an object"
    return "a list" if isinstance(value, list) else f"a {type(value).__name__}"


def pointer(path: Iterable[object]) -> str:
    """The RFC 6901 pointer to a place in a document."""
    parts = (_encodable(_cut(str(part), _LONGEST_KEY)) for part in path)
    return "".join("/" + part.replace("~", "~0").replace("/", "~1") for part in parts)


def suggestion(word: str, known: Collection[str], otherwise: str) -> str:
    """A question that offers the nearest known word, or `otherwise` when none is near."""
    word = word[:_LONGEST_QUOTE].casefold()
    # Comparing takes time in the square of the length, so of many words only some that begin alike are tried.
    most = _COMPARING_BUDGET // max(len(word), 10) ** 2
    alike = (each for each in known if len(known) <= most or each[:3].casefold() == word[:3])
    spellings = {each[:_LONGEST_QUOTE].casefold(): each for each in islice(alike, most)}
    near = get_close_matches(word, spellings, n=1) or [
        each for each in spellings if len(each) > 1 and each in word.replace("-", "_").split("_")
    ]
    return f"Did you mean {shown(spellings[near[0]])}?" if near else otherwise


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length] + "…"


def _encodable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()
