"""RDF/XML."""

from __future__ import annotations

import re
from collections.abc import Sequence

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Span, Syntax
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.rdf.reader import RdfReader
from owltally_grammars.rdf.triples import UNLABELLED, Block, Detail, Place, Source, Term

_TAG = re.compile(r"<([^\s/>]+)")
_RANDOM_LABEL = re.compile(r"_:[0-9a-f]{20,32}")


class _OneBlock:
    starts = (0,)
    skimmed: frozenset[str] = frozenset()

    def __init__(self, text: str, base: str, budget: Budget) -> None:
        from owltally_grammars.rdf import rdfxml

        self._text = text
        self._read = read = rdfxml.RdfXml(text, base, budget)
        self.problems, self.prefixes = read.problems, read.prefixes
        labels: dict[Term, Term] = {}
        terms = [
            labels.setdefault(term, f"{UNLABELLED}{len(labels)}")
            if isinstance(term, str) and _RANDOM_LABEL.fullmatch(term)
            else term
            for each in read.triples
            for term in (each.subject, each.predicate, each.object)
        ]
        self.blocks = [Block(tuple(terms))]

    def detail(self, index: int) -> Detail:
        places = []
        for span in (each.span for each in self._read.triples):
            tag = _TAG.match(self._text, span.start)
            places.append(Place(span, Span(*tag.span(1)) if tag else span, span, span))
        names = sorted(((iri, span) for iri, span, _ in self._read.names()), key=lambda n: n[1])
        return Detail(self.blocks[0].terms, places, names)

    def unskimmed(self, index: int, wanted: frozenset[str]) -> Sequence[Term]:
        return self.blocks[0].terms


class _RdfXmlReader(RdfReader):
    syntax = Syntax.RDF_XML

    def source(self, text: str, base: str, kept: frozenset[str], budget: Budget) -> Source:
        return _OneBlock(text, base, budget)


class RdfXml(Notation):
    syntax = Syntax.RDF_XML
    title = "RDF/XML"

    def reader(self) -> Reader:
        return _RdfXmlReader()
