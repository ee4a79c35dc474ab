"""What one header cell says: a meaning, and perhaps a unit or the order of its dates."""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from dueshop_schemas.tables.vocabulary import KINDS, WORDS, Kind, Role

_UNIT_WORDS = {
    1: "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos",
    60: "m mn min mins minute minutes minuten minuto minutos",
    3600: "h hr hrs hour hours std stunde stunden heure heures hora horas",
    86400: "d day days tag tage j jour jours dia dias",
    604800: "wk week weeks woche wochen semaine semaines semana semanas",
}
UNITS = {word: seconds for seconds, words in _UNIT_WORDS.items() for word in words.split()}

_PIECE = "piece|pieces|pc|pcs|pce|unit|part|item|ea|each|stuck|stueck|stk|st|unite|pieza|unidad|ud"
_PER_PIECE = re.compile(rf"(?:/|\b(?:per|pro|je|par|por)\b) *(?:{_PIECE})\b|\beach\b")
_FILLER = frozenset(["in", "en", "per", "pro", "par", "por", "eur", "usd", "gbp", "chf"])
_BEFORE = re.compile(
    "^(planned|plan|std|standard|estimated|est|soll|numerode|numero|codigode|codigo|code|no|nr|n)"
)
_AFTER = re.compile("(number|nummer|num|no|nr|id|code|planned|plan|prevue?|previst[oa])$")
_QUALIFIERS = re.compile(r"\b(?:required|requested|reqd?|needed|assigned|expected|primary|ref|reference)\b")
# Not "setup" and the like: "Setup required" is a yes or no.
_PARAPHRASED = frozenset(("job", "step", "machine", "duration", "quantity", "due", "start", "end"))
_EITHER = re.compile(r"/|\bor\b")
_DATE_AND_TIME = re.compile(r"\bdate\W*(?:and\W+)?time\b|\btime ?stamp\b")
_BRACKET = re.compile(r"[(\[].*")
_DATE_HINT = re.compile(r"\b(?:(?P<dmy>(?:dd?|tt|jj)\W+mm?)|(?P<mdy>mm?\W+dd?))\W+[yja]{2,4}\b(?: +hh?:mm)?")
_NUMBERED = re.compile(r"([a-z]*?)(\d{1,4})(?:st|nd|rd|th)?([a-z]*)")


class Claim(IntEnum):
    """How firmly a column has its meaning. Only the firmest claimants are considered."""

    CHOSEN = 0
    USUAL = 1
    POSSIBLE = 2


class Heading(NamedTuple):
    whole: str  # letters and digits alone
    core: str  # the same, without the unit
    bare: str  # the same, without anything in brackets
    unit: int | None  # in seconds
    per_piece: bool
    date_order: str | None
    text: str  # in lower case, with its words apart

    def meaning(self, role: Role) -> tuple[str, Claim] | None:
        return self._listed(role) or self._paraphrased(role)

    def _paraphrased(self, role: Role) -> tuple[str, Claim] | None:
        """As in "Time required" or "Machine / Work center". It yields to a column with a listed header."""
        texts = _EITHER.split(_QUALIFIERS.sub(" ", self.text))
        if texts == [self.text]:
            return None
        parts = list(map(_heading, texts))
        if any(part.unit not in (None, self.unit) for part in parts):
            return None
        meaning, *others = {found[0] if (found := part._listed(role)) else "" for part in parts}
        return (meaning, Claim.POSSIBLE) if meaning in _PARAPHRASED and not others else None

    def _listed(self, role: Role) -> tuple[str, Claim] | None:
        # "Machine hrs" is the machine's time, and not a machine.
        timed = (self.core + "time",) if self.unit and self.unit <= 3600 else ()
        for key in (self.whole, *timed, self.core, self.bare):
            found = next(filter(None, map(_MEANINGS[role].get, _spellings(key))), None)
            if found is None:
                continue
            if key not in (self.whole, *timed, self.core) and KINDS[found[0]] is Kind.SPAN:
                return None  # "Run (h per 100)": what is in the brackets changes the time
            if self.per_piece and found[0] == "duration" and "run_per_piece" in WORDS[role]:
                return "run_per_piece", found[1]
            return found
        return None

    def numbered(self) -> tuple[str, int] | None:
        """The word and number of a matrix's header, such as "3", "Op 3" or "Time 3"."""
        match = _NUMBERED.fullmatch(self.core)
        return (match[1] + match[3], int(match[2])) if match else None


def plain(text: str) -> str:
    """Lower case, with no accents."""
    if text.isascii():
        return text.lower()
    return "".join(
        char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char)
    ).casefold()


def squashed(text: str) -> str:
    return re.sub(r"[\W_]+", "", plain(text))


def heading(text: str) -> Heading:
    return _heading(text[:120].removesuffix(".0"))


def is_known(text: str) -> bool:
    found = heading(text)
    return any(key in _ALL_WORDS for key in (*_spellings(found.core), *_spellings(found.bare), found.whole))


@lru_cache(maxsize=4096)
def _heading(text: str) -> Heading:
    spaced = plain(re.sub("(?<=[a-z])(?=[A-Z])|_", " ", text)).replace("#", " no ").replace("n°", "no ")
    hint = _DATE_HINT.search(spaced)
    rest = re.sub(r"\bhh?:mm(:ss)?\b", " h ", _DATE_HINT.sub(" ", _DATE_AND_TIME.sub("date", spaced)))
    rest, per_piece = _PER_PIECE.subn(" ", rest)
    words = re.findall(r"[^\W_]+", rest)
    unit = None
    # A first word is a unit only when it is plainly one: "M 1" is a machine, and "Std time" a standard.
    for index in reversed(range(len(words))):
        word = words[index]
        if word in UNITS and (index == len(words) - 1 > 0 or len(word) > 3 or word == "hrs" or per_piece):
            unit = UNITS[words.pop(index)]
            break
    core = "".join(word for word in words if word not in _FILLER)
    if unit and unit <= 3600 and not _AFTER.sub("", _BEFORE.sub("", core)):
        core = "time"
    bare = squashed(_BRACKET.sub("", spaced))
    date_order = hint.lastgroup if hint else None
    return Heading(squashed(spaced), core, bare, unit, bool(per_piece), date_order, spaced)


@lru_cache(maxsize=4096)
def _spellings(key: str) -> tuple[str, ...]:
    return key, _AFTER.sub("", key), _BEFORE.sub("", key), _AFTER.sub("", _BEFORE.sub("", key))


_MEANINGS = {
    role: {
        squashed(word): (meaning, Claim.POSSIBLE if "?" in word else Claim.USUAL)
        for meaning, words in meanings.items()
        for word in (meaning, *words.split(","))
        if word
    }
    for role, meanings in WORDS.items()
}
_ALL_WORDS = frozenset(word for words in _MEANINGS.values() for word in words)
