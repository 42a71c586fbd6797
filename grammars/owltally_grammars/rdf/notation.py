"""The syntaxes of RDF."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_grammars.document import Document, Span, Syntax
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.rdf.reader import RdfXmlReader, TurtleReader
from owltally_grammars.rdf.turtle_tokens import scan
from owltally_grammars.text.assistance import COLOURS, Highlight

_TURTLE_WORDS = ("a", "true", "false", "prefix", "base", "@prefix", "@base")


class Turtle(Notation):
    syntax = Syntax.TURTLE
    title = "Turtle"

    def reader(self) -> Reader:
        return TurtleReader()

    def highlights(self, document: Document, span: Span) -> Iterator[Highlight]:
        for kind, start, end, written in scan(document.text):
            if start >= span.end:
                return
            if written.lower() in _TURTLE_WORDS:
                yield Highlight(Span(start, end), "keyword")
            elif colour := "string" if kind == "TAG" else COLOURS.get(kind):
                yield Highlight(Span(start, end), colour)


class RdfXml(Notation):
    syntax = Syntax.RDF_XML
    title = "RDF/XML"

    def reader(self) -> Reader:
        return RdfXmlReader()
