"""What each stretch of the text is, for semantic tokens; and labels to show beside numeric ids."""

from __future__ import annotations

import re
from collections.abc import Iterator
from heapq import merge

from owltally_grammars.document import Document, Span
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.text.assistance import windows
from owltally_grammars.vocabulary import is_built_in
from owltally_reasoner import owl

# These are LSP's standard token types, which every theme has colours for.
_OF_ENTITY: dict[type[owl.Entity], str] = {
    owl.Class: "class",
    owl.ObjectProperty: "method",
    owl.DataProperty: "property",
    owl.AnnotationProperty: "decorator",
    owl.Datatype: "type",
    owl.Individual: "enumMember",
}
TYPES = (*_OF_ENTITY.values(), "keyword", "operator", "string", "number", "comment", "variable")
MODIFIERS = ("declaration", "defaultLibrary")
_LINE = re.compile(r"[^\r\n]+")
_COMMENT = re.compile(r"[ \t,;.]*[!#]([^\r\n]*)")
_LONGEST_HINT = 60

Colour = tuple[Span, str, str | None]  # with a type and perhaps a modifier


def colours(document: Document, span: Span) -> Iterator[Colour]:
    """Those that start in `span` or reach into it: in text order, and each within one line."""
    reached = 0
    for window in windows(document, span):
        both = merge(_names(document, window), _others(document, window), key=lambda each: each[0])
        for where, kind, modifier in both:
            if where.start >= reached and where.end > window.start and where.start < window.end:
                reached = where.end
                for line in _LINE.finditer(document.text, *where):
                    yield Span(*line.span()), kind, modifier


def _names(document: Document, span: Span) -> Iterator[Colour]:
    return (
        (
            where,
            _OF_ENTITY[type(entity)],
            "defaultLibrary" if is_built_in(entity.iri) else "declaration" if declares else None,
        )
        for entity, where, declares in document.mentions_in(span)
    )


def _others(document: Document, span: Span) -> Iterator[Colour]:
    for where, kind in notation_of(document).highlights(document, span):
        # Themes leave operators in the colour of plain text, which suits symbols alone.
        is_word = kind == "operator" and document.text[where.start].isalpha()
        yield where, "keyword" if is_word else kind, None


def label_hints(document: Document, span: Span, names: Names) -> Iterator[tuple[int, str]]:
    """The label to show after each numeric id, unless a comment right after it has that."""
    for entity, where, _ in document.mentions_in(span):
        is_label = document.text[where.start] in "'‘"
        if not is_label and names.is_opaque(entity) and (label := names.label(entity)):
            if _is_said_after(label, document.text, where.end):
                continue
            fits = len(label) <= _LONGEST_HINT
            yield where.end, label if fits else label[: _LONGEST_HINT - 1] + "…"


def _is_said_after(label: str, text: str, offset: int) -> bool:
    comment = _COMMENT.match(text, offset)
    return comment is not None and comment[1].strip().endswith(label)
