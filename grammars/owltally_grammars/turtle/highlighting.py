"""What an editor colours in Turtle, names aside."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator

from owltally_grammars.document import Document, Span
from owltally_grammars.text.assistance import Highlight
from owltally_grammars.turtle.reader import source_of
from owltally_grammars.turtle.scope import datatype_start
from owltally_grammars.turtle.tokens import scan

_KEYWORDS = ("a", "true", "false", "prefix", "base", "version", "@prefix", "@base", "@version")


def tokens_around(document: Document, span: Span) -> Iterator[tuple[int, str]]:
    """The tokens and the comments of the statements that overlap `span`."""
    starts = source_of(document).starts
    index = bisect_right(starts, span.start) - 1
    for start, written in scan(
        document.text, starts[index] if index >= 0 else 0, len(document.text)
    ):
        if start >= span.end:
            return
        yield start, written


def highlights(document: Document, span: Span) -> Iterator[Highlight]:
    for start, written in tokens_around(document, span):
        whole = Span(start, start + len(written))
        if written[0] == "#":
            yield Highlight(whole, "comment")
        elif written[0] in "\"'“”„‘":
            length = len(written[: datatype_start(written)].rstrip().removesuffix("^^"))
            yield Highlight(Span(start, start + length), "string")
        elif written.lower() in _KEYWORDS:
            yield Highlight(whole, "keyword")
        elif written.lstrip("+-.")[:1].isdigit():
            yield Highlight(whole, "number")


def spelt_names(document: Document, span: Span) -> Iterator[tuple[str, Span]]:
    source = source_of(document)
    for start, written in tokens_around(document, span):
        at = datatype_start(written) or 0
        if written[at] == "<" or (":" in written and written[at] not in "#\"'“”„‘"):
            kind, iri, _ = source.scope_at(start).meaning(written[at:])
            is_named = not source.blocks[bisect_right(source.starts, start) - 1].is_directive
            if kind in ("IRI", "NAME") and isinstance(iri, str) and is_named:
                yield iri, Span(start + at, start + len(written))
