"""Reads RDF/XML and Turtle: first the triples, then the axioms that they map to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, ClassVar

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.document import Document, Mention, Span, Syntax
from owltally_grammars.lazy import Lazy
from owltally_grammars.rdf.graph import Graph, with_stable_labels
from owltally_grammars.rdf.mapping import fill
from owltally_grammars.text.iris import base_of

if TYPE_CHECKING:
    from owltally_grammars.rdf.rdfxml import RdfXml
    from owltally_grammars.rdf.turtle import Turtle


class _RdfReader:
    """Keeps the last text's triples, since a file is mapped again once its imports are known."""

    _syntax: ClassVar[Syntax]

    def __init__(self) -> None:
        self._last: tuple[str, str, RdfXml | Turtle] | None = None

    def read(
        self,
        text: str,
        *,
        name: str = "",
        known: Iterable[owl.Entity] = (),
        budget: Budget | None = None,
    ) -> Document:
        """`name` is the file's path or URI, against which relative IRIs may be resolved."""
        budget, known = budget or Budget(), tuple(known)
        if self._last is None or self._last[:2] != (text, name):
            self._last = text, name, self._parse(text, base_of(name), budget)
        source = self._last[2]
        document = Document(text, self._syntax, problems=source.problems, prefixes=source.prefixes)
        fill(document, Graph(with_stable_labels(source.triples, text), budget), known, budget)
        document.mentions = Lazy(lambda: _mentions(source.names(), document, known))
        return document

    def _parse(self, text: str, base: str, budget: Budget) -> RdfXml | Turtle:
        if self._syntax is Syntax.TURTLE:
            from owltally_grammars.rdf.turtle import Turtle

            return Turtle(text, base, budget)
        from owltally_grammars.rdf.rdfxml import RdfXml

        return RdfXml(text, base, budget)


class TurtleReader(_RdfReader):
    _syntax = Syntax.TURTLE


class RdfXmlReader(_RdfReader):
    _syntax = Syntax.RDF_XML


def _mentions(
    names: Iterator[tuple[str, Span, bool]], document: Document, known: Iterable[owl.Entity]
) -> list[Mention]:
    used = owl.signature(statement.axiom for statement in document.statements)
    entities = {entity.iri: entity for entity in (*known, *used, *reversed(document.declared))}
    declared = {entity.iri for entity in document.declared}
    mentions = [
        Mention(entities[iri], span, begins and iri in declared)
        for iri, span, begins in names
        if iri in entities
    ]
    return sorted(mentions, key=lambda mention: mention.span)
