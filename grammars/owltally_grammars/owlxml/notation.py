"""OWL/XML. Each part is imported when it is first used."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from owltally_reasoner.owl import Axiom, Entity

from owltally_grammars.contents import Contents
from owltally_grammars.document import Document, Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Editor
from owltally_grammars.names import Names
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.owlxml.reader import OwlXmlReader
from owltally_grammars.text.assistance import Expectation
from owltally_grammars.writing import entities_to_declare, made_up_names


class OwlXml(Notation):
    syntax = Syntax.OWL_XML
    title = "OWL/XML"
    can_write = can_edit = can_rename = True

    def reader(self) -> Reader:
        return OwlXmlReader()

    def write(self, axioms: Iterable[Axiom], names: Names | None = None) -> str:
        from owltally_grammars.owlxml.printing import write

        axioms = list(axioms)
        names = names or made_up_names(entities_to_declare(axioms), self.syntax)
        return write(axioms, names.prefixes)

    def contents(self, document: Document) -> Contents:
        from owltally_grammars.owlxml.contents import contents

        return contents(document)

    def excerpt(self, document: Document, statement: Statement) -> str:
        return document.text[statement.span.start : statement.span.end]

    def is_whole(self, excerpt: str) -> bool:
        """It is, but on one line it is too long to read."""
        return False

    def editor(self, document: Document, names: Names) -> Editor:
        from owltally_grammars.owlxml.editing import OwlXmlEditor

        return OwlXmlEditor(document, names)

    def renaming(
        self, document: Document, entity: Entity, iri: str, places: Sequence[Span]
    ) -> list[TextEdit]:
        from owltally_grammars.owlxml.editing import OwlXmlEditor

        editor = OwlXmlEditor(document, Names(document))
        return [edit for place in places for edit in editor.respelt(place, iri)]

    def expected_at(
        self, document: Document, offset: int, known: Collection[Entity] = ()
    ) -> Expectation:
        from owltally_grammars.owlxml.expecting import expected_at

        return expected_at(document, offset)
