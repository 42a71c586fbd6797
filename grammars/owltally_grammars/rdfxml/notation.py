"""RDF/XML. Each part is imported when it is first used."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection, Sequence

from owltally_reasoner.owl import Entity

from owltally_grammars.contents import Contents
from owltally_grammars.document import Document, Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Editor
from owltally_grammars.names import Names
from owltally_grammars.notation import Inexpressible, Reader
from owltally_grammars.rdf.syntaxes import RdfNotation
from owltally_grammars.rdfxml.reader import RdfXmlReader, source_of
from owltally_grammars.text.assistance import Expectation
from owltally_grammars.text.renaming import Refusal


class RdfXml(RdfNotation):
    syntax = Syntax.RDF_XML
    title = "RDF/XML"
    can_write = can_edit = can_rename = True

    def reader(self) -> Reader:
        return RdfXmlReader()

    def excerpt(self, document: Document, statement: Statement) -> str:
        return document.text[statement.span.start : statement.span.end]

    def is_whole(self, excerpt: str) -> bool:
        return False

    def write_contents(self, contents: Contents) -> str:
        from owltally_grammars.rdfxml.printing import write

        return write(contents)

    def editor(self, document: Document, names: Names) -> Editor:
        from owltally_grammars.rdfxml.editing import RdfXmlEditor

        return RdfXmlEditor(document, names)

    def renaming(
        self, document: Document, entity: Entity, iri: str, places: Sequence[Span]
    ) -> list[TextEdit]:
        from owltally_grammars.rdfxml.spelling import respelt

        source, edits = source_of(document), []
        entities = source.envelope.entities.values
        for start, end in places:
            index = bisect_right(source.starts, start) - 1
            offset, text = source.starts[index], source.texts[index].written
            place = Span(start - offset, end - offset)
            try:
                for (left, right), new in respelt(
                    source.triples(index), text, place, iri, entities
                ):
                    edits.append(TextEdit(Span(offset + left, offset + right), new))
            except Inexpressible as error:
                raise Refusal(f"{str(error)[0].upper()}{str(error)[1:]}.") from None
        return edits

    def expected_at(
        self, document: Document, offset: int, known: Collection[Entity] = ()
    ) -> Expectation:
        from owltally_grammars.rdfxml.expecting import expected_at

        return expected_at(document, offset)
