"""Reads RDF/XML."""

from __future__ import annotations

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Document, Syntax
from owltally_grammars.rdf.reader import RdfReader
from owltally_grammars.rdf.reading import Reading
from owltally_grammars.rdfxml.source import Sources, XmlSource


class RdfXmlReader(RdfReader):
    syntax = Syntax.RDF_XML

    def __init__(self) -> None:
        super().__init__()
        self._sources = Sources()

    def source(self, text: str, base: str, kept: frozenset[str], budget: Budget) -> XmlSource:
        return self._sources.read(text, base, kept, budget)


def source_of(document: Document) -> XmlSource:
    reading = document.context
    assert isinstance(reading, Reading) and isinstance(reading.source, XmlSource)
    return reading.source
