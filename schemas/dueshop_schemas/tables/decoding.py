"""Bytes to text. A file that does not mark its encoding is judged by the words that it would spell."""

import codecs
import re
from itertools import islice

from dueshop_schemas.tables.report import Refused, Report, listed, quoted

# UTF-32's marks come first, because one of them begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = ("äöüßé", "àâçéèêëîïôöùûüœ", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")
_CENTRAL = ("ąćęłńóśźż", "áäčďéěíľĺňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıİöşü",),
}
_SIGNS = frozenset("€£°ºªµ§±×²³¼½¾Øø®©™–—‘’“”„«»…·•\xa0")
# The bytes of a word in each script: Cyrillic in a usual case, and the everyday characters of the others.
_SCRIPTS = {
    "cp1251": rb"[\xa8\xaa\xaf\xb2\xc0-\xdf]+|[\xa8\xaa\xaf\xb2\xc0-\xdf]?[\xb3\xb8\xba\xbf\xe0-\xff]+|\xb9",
    "cp932": rb"(?:[@-~]|[\x81-\x83\x88-\x98][@-~\x80-\xfc])+",
    "gbk": rb"(?:[@-~]|[\xa1\xa3\xb0-\xd7][\xa1-\xfe])+",
    "big5": rb"(?:[@-~]|[\xa1\xa4-\xc6][@-~\xa1-\xfe])+",
    "cp949": rb"(?:[@-~]|[\xa1\xb0-\xc8][\xa1-\xfe])+",
}
_WORD = re.compile(rb"[A-Za-z\x80-\xff][@-~\x80-\xff]{0,80}")
_HIGH = re.compile(rb"[\x80-\xff]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")


def decode(name: str, content: bytes, encoding: str | None, report: Report) -> str:
    """`encoding` is for files that need it: one with a mark, or in valid UTF-8, speaks for itself."""
    known = _marked(content)
    if not known and (
        b"\0\0\0" in content[:16] or len(_CONTROL.findall(content[:4096].decode("latin-1"))) > 9
    ):
        raise Refused(name, "is neither text nor an XLSX workbook. Save it as CSV or XLSX.")
    if not known and not _is_utf8(content):
        known = encoding or _code_page(name, content, report)
    try:
        return content.decode(known or "utf-8").lstrip("\ufeff")
    except UnicodeError as error:
        before = content[: getattr(error, "start", 0)]
        raise Refused(
            f"{name}, row {len(before.splitlines()) or 1}",
            f"is not valid {known}. Save the file again as CSV UTF-8, or name its encoding with --encoding.",
        ) from None


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:400:2], content[1:400:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    return None


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def _code_page(name: str, content: bytes, report: Report) -> str:
    first = _HIGH.search(content)
    offset = first.start() if first else 0
    stretch = content[max(0, offset - 40) : offset + 2**20]
    words = list(islice(dict.fromkeys(word for word in _WORD.findall(stretch) if not word.isascii()), 500))
    pages = [page for page in _ALPHABETS if _spells_a_language(words, page)]
    pages = pages or [page for page, shape in _SCRIPTS.items() if _all_fit(words, shape)]
    spellings = {b" ".join(words).decode(page, "replace") for page in pages}
    # Windows-1252 is by far the most usual, so it wins whenever it makes sense.
    page = pages[0] if "cp1252" in pages or len(spellings) == 1 else None
    if page is None:
        readings = _readings(words[0], pages or ["cp1252", "cp1250", *_SCRIPTS])
        raise Refused(
            f"{name}, row {len(content[: offset + 1].splitlines())}",
            f"the file is not all UTF-8, and its encoding is uncertain: {readings}. "
            "Name it with --encoding, or save the file as CSV UTF-8.",
        )
    sample = quoted(words[0].decode(page, "replace"))
    report.note(
        f"{name}: read in the encoding {page}, which gives {sample}. If that is wrong, use --encoding."
    )
    return page


def _spells_a_language(words: list[bytes], page: str) -> bool:
    try:
        texts = [word.decode(page) for word in words]
    except UnicodeDecodeError:
        return False
    for text in texts:
        foreign = sum(char.isalpha() and not char.isascii() for char in text)
        if foreign > max(1, 0.75 * len(text)) or _has_odd_shape(text):
            return False
    letters = {char for text in texts for char in text if not char.isascii()} - _SIGNS
    alphabets = ["".join(_WESTERN)] if page == "cp1252" else _ALPHABETS[page]
    return any(letters <= set(alphabet + alphabet.upper()) for alphabet in alphabets)


def _has_odd_shape(word: str) -> bool:
    """Whether a sign or an accented capital stands inside the word, as the wrong code page makes them."""
    for before, char, after in zip(" " + word, word, word[1:] + " ", strict=False):
        if char.isascii() or char in "’–—\xa0°ºªµ×":
            continue
        if (before.islower() and char.isupper()) or (not char.isalpha() and after.isalpha()):
            return True
    return False


def _all_fit(words: list[bytes], shape: bytes) -> bool:
    # One foreign letter among Latin ones is more likely an accent than half of a character.
    return all(re.fullmatch(shape, word) for word in words) and any(
        re.search(rb"[\x80-\xff]{2}|\x83.\x83", word) for word in words
    )


def _readings(word: bytes, pages: list[str]) -> str:
    texts = ((page, word.decode(page, "replace")) for page in pages)
    return listed(f"{page} gives {quoted(text)}" for page, text in texts if "\ufffd" not in text)
