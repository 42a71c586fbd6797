"""Bytes to text, however the file was saved. Line ends and odd spaces are left to the parsers."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.text.sniffing import foreign


class Unreadable(Exception):
    """The bytes hold no ontology. The message says what they are instead."""


class Decoded(NamedTuple):
    text: str  # without a byte-order mark
    encoding: str
    problems: tuple[Problem, ...] = ()


# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SIGNATURES = (
    (rb"\x1f\x8b", "a gzip archive: unpack it first"),
    (rb"BZh\d1AY", "a bzip2 archive: unpack it first"),
    (rb"\xfd7zXZ", "an xz archive: unpack it first"),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive: unpack it first"),
    (rb"PK\x03\x04", "a zip archive or an office document, not an ontology"),
    (rb"%PDF-\d", "a PDF document, not an ontology"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image, not an ontology"),
    (rb"SQLite format 3\0", "an SQLite database, not an ontology"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)["']""")
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x1a\x1c-\x1f]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Windows reads the five bytes that its code page leaves out as Latin-1 does.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_SAMPLE = 4096


def decode(data: bytes) -> Decoded:
    for signature, what in _SIGNATURES:
        if re.match(signature, data):
            raise Unreadable(f"this is {what}")
    decoded = _decode_wide(data) or _decode_narrow(data)
    # DOS tools end a file with Ctrl-Z.
    text = decoded.text.removesuffix("\x1a")
    sample = text[:_SAMPLE]
    if "\0" in text or len(_CONTROLS.findall(sample)) * 20 > len(sample):
        raise Unreadable("this is a binary file, not an ontology")
    if message := foreign(text):
        raise Unreadable(message)
    return decoded._replace(text=text)


def _decode_wide(data: bytes) -> Decoded | None:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data[:_SAMPLE])
    if encoding is None:
        return None
    try:
        return Decoded(data.decode(encoding).lstrip("\ufeff"), encoding)
    except UnicodeDecodeError as error:
        if marked is None:
            return None
        raise Unreadable(
            f"this file is marked as {encoding[:6].upper()}, but is cut off or damaged at byte "
            f"{error.start}"
        ) from None


def _unmarked_utf16(sample: bytes) -> str | None:
    """Keywords and punctuation are ASCII, so UTF-16 has zeros, nearly all on one side."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 8 < len(sample) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_narrow(data: bytes) -> Decoded:
    if declared := _decode_as_declared(data):
        return declared
    text = data.decode("utf-8", "surrogateescape").lstrip("\ufeff")
    stray = None if text.isascii() else _STRAY_BYTE.search(text)
    if stray is None:
        return Decoded(text, "utf-8")
    # Byte by byte, so that a UTF-8 file with one pasted Windows character keeps the others.
    text = text.translate(_WINDOWS_1252)
    warning = Problem(
        "encoding",
        f"This file is not UTF-8, so '{text[stray.start()]}' and the like were read as "
        "Windows-1252. Save it as UTF-8.",
        Span(*stray.span()),
        Effect.NONE,
    )
    return Decoded(text, "windows-1252", (warning,))


def _decode_as_declared(data: bytes) -> Decoded | None:
    """Editors change a file's encoding and leave its XML declaration, so that must also fit."""
    declaration = _XML_ENCODING.match(data)
    if declaration is None:
        return None
    try:
        encoding = codecs.lookup(declaration[1].decode()).name
        if encoding.startswith("utf") or declaration[0].decode(encoding) != declaration[0].decode():
            return None
        return Decoded(data.decode(encoding), encoding)
    except (LookupError, UnicodeError):
        return None
