"""What each stretch of a Manchester text is, for colouring. Names are the document's mentions."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_grammars.document import Document, Span
from owltally_grammars.manchester import scanner
from owltally_grammars.manchester.keywords import (
    CHARACTERISTICS,
    FACET_KINDS,
    FRAME_KINDS,
    SECTION_KINDS,
    WORD_KINDS,
)
from owltally_grammars.text.assistance import Colour, Highlight

_KINDS: dict[str, Colour] = {
    **dict.fromkeys((*WORD_KINDS, *FACET_KINDS, "^^", "->"), "operator"),
    **dict.fromkeys((*FRAME_KINDS, *SECTION_KINDS, *map(str.lower, CHARACTERISTICS)), "keyword"),
    **dict.fromkeys((scanner.STRING, scanner.OPEN_STRING, scanner.LANGUAGE), "string"),
    **dict.fromkeys((scanner.INTEGER, scanner.NUMBER), "number"),
    **dict.fromkeys(scanner.COMMENTS, "comment"),
    scanner.VARIABLE: "variable",
}
_BARE_WORDS: dict[str, Colour] = {"true": "number", "false": "number", "self": "operator"}


def highlights(document: Document, span: Span | None = None) -> Iterator[Highlight]:
    """With a `span`, only what overlaps it."""
    span = span or Span(0, len(document.text))
    names = {mention.span.start for mention in document.mentions_in(span)}
    frame = document.frame_before(span.start)
    for token in scanner.scan(document.text, frame.span.start if frame else 0):
        if token.start >= span.end:
            break
        colour = (
            _BARE_WORDS.get(token.text) if token.kind == scanner.NAME else _KINDS.get(token.kind)
        )
        if colour and token.end > span.start and token.start not in names:
            yield Highlight(Span(token.start, token.end), colour)
