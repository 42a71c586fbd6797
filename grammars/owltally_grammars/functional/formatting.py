"""Lays functional syntax out. Only the white space between tokens changes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from owltally_grammars.document import Document, Span, TextEdit
from owltally_grammars.functional.scanning import COMMENT, tokens_around
from owltally_grammars.text.hints import line_end
from owltally_grammars.text.layout import effective, sound_frames
from owltally_grammars.text.nodes import Node

_LINE_END = re.compile(r"\r\n?|\n")


def formatting(document: Document, indent: str, span: Span | None) -> list[TextEdit]:
    items = (Span(frame.span.start, limit) for frame, limit in sound_frames(document, span))
    return effective(document.text, (e for each in items for e in _item(document, each, indent)))


def _item(document: Document, span: Span, indent: str) -> Iterator[TextEdit]:
    """An axiom starts at the margin. Its line breaks are kept, and indented by their depth."""
    text = document.text
    newline = line_end(text)
    tokens = list(tokens_around(document, Span(span.start + 1, span.end)))
    depth = -1 if tokens and tokens[0].kind == "ontology" else 0
    for previous, token in pairwise((*tokens, Node("", span.end, span.end, ""))):
        depth += (previous.kind == "(") - (previous.kind == ")")
        old = text[previous.end : token.start]
        breaks = min(len(_LINE_END.findall(old)), 2)
        if not token.kind:
            new = newline * (1 if span.end == len(text) else max(breaks, 1))
        elif breaks:
            new = newline * breaks + indent * (depth - (token.kind == ")"))
        elif token.kind == COMMENT:
            new = old or " "
        elif token.kind in (")", "=", "^^", "LANGUAGE") or previous.kind in ("(", "=", "^^"):
            new = ""
        else:
            new = "" if token.kind == "(" and previous.kind.islower() else " "
        yield TextEdit(Span(previous.end, token.start), new)


def without_comments_below(text: str, span: Span) -> Span:
    """A frame runs up to the next axiom, or to the end of the ontology."""
    written = text[span.start : span.end]
    if written.count(")") > written.count("("):
        written = written.removesuffix(")")
    lines = written.splitlines(keepends=True)
    while len(lines) > 1 and lines[-1].lstrip()[:1] in ("", "#"):
        lines.pop()
    return Span(span.start, span.start + len("".join(lines).rstrip()))
