"""What the tokens of functional syntax are, even in an axiom that is too broken to be read."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_grammars.document import Document, Span
from owltally_grammars.functional.scanning import tokens_around
from owltally_grammars.text.assistance import COLOURS, Highlight
from owltally_grammars.text.prefixes import expand

_NAMES = ("NAME", "FULL_IRI", "NODE_ID")
_HEADERS = ("prefix", "ontology", "import")


def highlights(document: Document, span: Span) -> Iterator[Highlight]:
    for kind, start, end, _ in tokens_around(document, span):
        if colour := "keyword" if kind.islower() else COLOURS.get(kind):
            yield Highlight(Span(start, end), colour)


def spelt_names(document: Document, span: Span) -> Iterator[tuple[str, Span]]:
    in_header = False
    for kind, start, end, written in tokens_around(document, span):
        if kind.islower():
            in_header = kind in _HEADERS
        is_wanted = kind in _NAMES and not in_header and end >= span.start
        if is_wanted and (iri := expand(written, document.prefixes)) is not None:
            yield iri, Span(start, end)
