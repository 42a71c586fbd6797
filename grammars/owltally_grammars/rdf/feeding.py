"""Runs pyoxigraph on a text that is handed over in chunks, so that each triple gets a place.

pyoxigraph keeps no positions, but it reads no further than it must before it yields a triple.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import pyoxigraph
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import RDF, Literal

from owltally_grammars.document import Span
from owltally_grammars.rdf.triples import Term


class Chunk(NamedTuple):
    text: str
    span: Span  # for the triples that it completes


@dataclass(slots=True)
class Triple:
    subject: str
    predicate: str
    object: Term
    span: Span


class Rejected(Exception):
    def __init__(self, error: SyntaxError, span: Span) -> None:
        self.error = error
        self.span = span


class _Feed:
    def __init__(self, chunks: Iterable[Chunk], budget: Budget) -> None:
        self._chunks = iter(chunks)
        self._budget = budget
        self._data = b""
        self._position = 0
        self.span = Span(0, 0)

    def read(self, size: int) -> bytes:
        self._budget.check()
        while self._position >= len(self._data):
            chunk = next(self._chunks, None)
            if chunk is None:
                return b""
            self._data, self._position = chunk.text.encode("utf-8", "replace"), 0
            self.span = chunk.span
        self._position += size
        return self._data[self._position - size : self._position]


def parse(
    chunks: Iterable[Chunk], format: pyoxigraph.RdfFormat, base: str, budget: Budget
) -> Iterator[Triple]:
    """Raises `Rejected` at the first error."""
    feed: Any = _Feed(chunks, budget)
    try:
        for quad in pyoxigraph.parse(feed, format, base_iri=base, lenient=True):
            subject, value = _term(quad.subject), _term(quad.object)
            yield Triple(str(subject), quad.predicate.value, value, feed.span)
    except SyntaxError as error:
        raise Rejected(error, feed.span) from None


def _term(node: Any) -> Term:
    kind = type(node)
    if kind is pyoxigraph.NamedNode:
        return str(node.value)
    if kind is pyoxigraph.BlankNode:
        return f"_:{node.value}"
    if kind is not pyoxigraph.Literal:
        raise SyntaxError("Triple terms of RDF 1.2 have no meaning in OWL 2")
    if node.language:
        return Literal(node.value, RDF + "PlainLiteral", node.language)
    return Literal(node.value, node.datatype.value)
