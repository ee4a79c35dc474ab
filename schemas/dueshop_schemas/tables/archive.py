"""The parts of an XLSX file, unpacked and parsed within the limits."""

import io
import zipfile
import zlib
from collections.abc import Callable
from xml.parsers import expat

from dueshop import limits
from dueshop_schemas.tables.grid import Allowance, past_limit
from dueshop_schemas.tables.report import Refused

Attributes = dict[str, str]

# What zipfile, expat and the conversion of an attribute or an index raise on a damaged file.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    EOFError,
    LookupError,
    ValueError,
    OverflowError,
    RuntimeError,
)
_MOST_PARTS = 10_000
_MOST_STYLES = 300_000  # Excel itself stops at about 65,000 of each kind
_TAGS_IN_A_CELL = 4
_PIECE = 2**20


class Archive:
    def __init__(self, name: str, content: bytes, allowance: Allowance) -> None:
        if content.count(b"PK\x01\x02") > _MOST_PARTS:
            raise past_limit(name, _MOST_PARTS, "parts in a workbook")
        self.name = name
        self.allowance = allowance
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        if sum(part.file_size for part in self._zip.infolist()) > limits.UNPACKED_BYTES:
            raise past_limit(name, limits.UNPACKED_BYTES, "bytes when unpacked")

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._parts

    def read(self, path: str) -> bytes:
        part = self._parts[path.lower()]
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("only deflate can be unpacked a bounded piece at a time")
        self.allowance.spend(part.file_size, "bytes when unpacked", self.name)
        # Asking for the stated size bounds the work; a part that is really larger fails its checksum.
        with self._zip.open(part) as stream:
            xml = stream.read(part.file_size)
        self.allowance.spend(xml.count(b"<") // _TAGS_IN_A_CELL, "cells", self.name)
        return xml

    def elements(self, path: str, *tags: str) -> list[tuple[str, Attributes]]:
        """The elements of a part that have one of these tags, in order."""
        found: list[tuple[str, Attributes]] = []

        def keep(tag: str, attributes: Attributes) -> None:
            if len(found) > _MOST_STYLES:
                raise past_limit(self.name, _MOST_STYLES, "styles, sheets or links")
            if tag in tags:
                found.append((tag, {key.rpartition(":")[2]: value for key, value in attributes.items()}))

        self.parse(self.read(path), keep)
        return found

    def parse(
        self,
        xml: bytes,
        opened: Callable[[str, Attributes], None],
        closed: Callable[[str, str], None] = lambda tag, text: None,
    ) -> None:
        """Call `opened(tag, attributes)` and `closed(tag, text)` for each element, keeping no tree."""
        text: list[str] = []
        path: list[str] = []

        def start(tag: str, attributes: Attributes) -> None:
            if ":" in tag:
                tag = tag.rpartition(":")[2]
            path.append(tag)
            if len(path) > limits.NESTING:
                raise ValueError("nested too deeply")
            text.clear()
            opened(tag, attributes)

        def refuse_entities(*_: object) -> None:
            raise Refused(self.name, "declares XML entities, as no spreadsheet does. Save it again as XLSX.")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_entities
        parser.StartElementHandler = start
        parser.EndElementHandler = lambda _: closed(path.pop(), "".join(text))
        parser.CharacterDataHandler = text.append
        for offset in range(0, len(xml), _PIECE):
            parser.Parse(xml[offset : offset + _PIECE], False)
            # The parser reads an unfinished tag again with each piece, which would take quadratic time.
            if offset - parser.CurrentByteIndex > 2 * _PIECE:
                raise ValueError("a tag of megabytes")
        parser.Parse(b"", True)
