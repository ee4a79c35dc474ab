"""SVG elements as strings. Every value passes through `escape`, so users' text stays text."""

import html
import re
import unicodedata

from dueshop.gantt.palette import INK

# What XML 1.0 forbids, and the direction overrides with which one label could reorder its neighbours.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")

FONT_SIZE = 11


def escape(words: str) -> str:
    return html.escape(_FORBIDDEN.sub("", words))


def pixels(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def element(name: str, *children: str, **attributes: str | float | None) -> str:
    """`children` are markup. `stroke_width` is written `stroke-width`, and `class_` is `class`."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value) if isinstance(value, str) else pixels(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{written}>{''.join(children)}</{name}>" if children else f"<{name}{written}/>"


def rect(x: float, y: float, width: float, height: float, *children: str, **paint: str | float | None) -> str:
    return element("rect", *children, x=x, y=y, width=width, height=height, **paint)


def line(x1: float, y1: float, x2: float, y2: float, stroke: str, **paint: str | float | None) -> str:
    return element("path", d=f"M{pixels(x1)} {pixels(y1)}L{pixels(x2)} {pixels(y2)}", stroke=stroke, **paint)


def diamond(x: float, y: float, radius: float, fill: str) -> str:
    r = pixels(radius)
    return element("path", d=f"M{pixels(x)} {pixels(y - radius)}l{r} {r} -{r} {r} -{r} -{r}z", fill=fill)


def text(
    x: float, middle: float, words: str, fill: str = INK, size: float = FONT_SIZE, /, **paint: str | float
) -> str:
    """One line, centred on `middle` by hand, as not every viewer knows `dominant-baseline`."""
    own_size = None if size == FONT_SIZE else size
    return element("text", escape(words), x=x, y=middle + size * 0.36, fill=fill, font_size=own_size, **paint)


def title(*lines: str) -> str:
    """The details that a viewer shows on hover."""
    return element("title", escape("\n".join(filter(None, lines))))


def text_width(words: str, size: float = FONT_SIZE) -> float:
    """An estimate that errs wide, since the reader's font is unknown."""
    return size * sum(map(_ems, words))


def shorten(words: str, room: float, size: float = FONT_SIZE) -> str:
    """Cut from the middle: ids that share a prefix differ at their ends."""
    if len(words) <= room and text_width(words, size) <= room:
        return words
    for kept in range(min(len(words) // 2, int(room / size * 2)), 0, -1):
        cut = f"{words[:kept]}…{words[-kept:]}"
        if text_width(cut, size) <= room:
            return cut
    return "…"


def _ems(character: str) -> float:
    if character in " .,:;'|!ijlftrI-/()·":
        return 0.35
    if character in "MWmw@%…" or unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.72 if character.isupper() else 0.58
