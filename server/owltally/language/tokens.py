"""The tokens of a stretch of text, in each of the three notations that people write."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from owltally_grammars.dl import scanning as dl
from owltally_grammars.dl.kinds import predicate
from owltally_grammars.dl.lines import LINE
from owltally_grammars.document import Document, Span, Syntax
from owltally_grammars.functional import scanning as functional
from owltally_grammars.functional.constructors import KEYWORDS
from owltally_grammars.manchester import scanner as manchester
from owltally_grammars.manchester.keywords import FRAME_KINDS, SECTION_KINDS
from owltally_grammars.manchester.prefixes import expand
from owltally_grammars.text.lazy import Windowed

WRITTEN_BY_HAND = (Syntax.MANCHESTER, Syntax.DL, Syntax.FUNCTIONAL)
COMMENT = "COMMENT"
_WINDOW = 2048
_CALL = re.compile(r"\s*\(")
_NAMES = ("NAME", "FULL_IRI", "NODE_ID")
_OPENERS = FRAME_KINDS | SECTION_KINDS | frozenset(map(str.lower, KEYWORDS))
_HEADERS = ("prefix:", "ontology:", "import:", "prefix", "ontology", "import")


class Token(NamedTuple):
    kind: str
    start: int
    end: int
    text: str


def item_start(document: Document, offset: int) -> int:
    """Where the last frame or axiom before `offset` starts: scanning can begin there."""
    frame = document.frame_before(offset)
    return frame.span.start if frame else 0


def windows(document: Document, span: Span) -> Iterator[Span]:
    """Stretches so short that work on one does not hold up a keystroke. None ends inside a frame,
    since work on a part of one costs as much as on the whole."""
    start, frames = span.start, document.frames
    while start < span.end:
        end = start + _WINDOW
        if isinstance(frames, Windowed):
            end = frames.next_start(end) or span.end
        yield Span(start, min(end, span.end))
        start = end


def tokens_around(document: Document, span: Span) -> Iterator[Token]:
    """From the start of the frame or axiom that holds `span`, up to the span's end."""
    for token in _scan(document, item_start(document, span.start)):
        if token.start >= span.end:
            return
        yield token


def _scan(document: Document, start: int) -> Iterator[Token]:
    text = document.text
    if document.syntax is Syntax.MANCHESTER:
        yield from map(Token._make, manchester.scan(text, start))
    elif document.syntax is Syntax.FUNCTIONAL:
        for kind, begin, end, written in functional.scan(text[start:]):
            yield Token(kind, start + begin, start + end, written)
    elif document.syntax is Syntax.DL:
        for line in LINE.finditer(text, start):
            for kind, begin, end, written in dl.scan(line[0]):
                yield Token(kind, line.start() + begin, line.start() + end, written)


def spelt_names(document: Document, span: Span) -> Iterator[tuple[str, Span]]:
    """Each name with its `name_key`, even in an axiom that is too broken to have mentions."""
    in_header = False
    for token in tokens_around(document, span):
        if token.kind in _OPENERS:
            in_header = token.kind in _HEADERS
        if token.kind not in _NAMES or in_header or token.end < span.start:
            continue
        if document.syntax is not Syntax.DL:
            key = expand(token.text, document.prefixes)
        elif predicate(token) and _CALL.match(document.text, token.end):
            key = None
        else:
            key = dl.identity(token.text)
        if key is not None:
            yield key, Span(token.start, token.end)


def name_key(document: Document, iri: str) -> str:
    """The same for all spellings of a name: its IRI, or in DL notation its plainest form."""
    return dl.identity(iri) if document.syntax is Syntax.DL else iri
