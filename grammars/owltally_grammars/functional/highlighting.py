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
    for token in tokens_around(document, span):
        if colour := "keyword" if token.kind.islower() else COLOURS.get(token.kind):
            yield Highlight(Span(token.start, token.end), colour)


def spelt_names(document: Document, span: Span) -> Iterator[tuple[str, Span]]:
    in_header = False
    for token in tokens_around(document, span):
        if token.kind.islower():
            in_header = token.kind in _HEADERS
        is_wanted = token.kind in _NAMES and not in_header and token.end >= span.start
        if is_wanted and (iri := expand(token.text, document.prefixes)) is not None:
            yield iri, Span(token.start, token.end)
