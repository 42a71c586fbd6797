"""The OBO flat-file format. Each part is imported when it is first used."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence

from owltally_reasoner.owl import Entity

from owltally_grammars.contents import Contents
from owltally_grammars.document import Document, Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Editor
from owltally_grammars.names import Names
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.obo import tags
from owltally_grammars.obo.identifiers import Identifiers, identifiers_of
from owltally_grammars.obo.reader import OboReader
from owltally_grammars.text.assistance import Expectation, Highlight, Symbol, all_frames
from owltally_grammars.text.renaming import Refusal, typed_iri


class Obo(Notation):
    syntax = Syntax.OBO
    title = "OBO"
    can_edit = can_rename = True

    def reader(self) -> Reader:
        return OboReader()

    def namer(self, names: Names) -> Callable[[str], str]:
        identifiers = identifiers_of(names.documents[0]) if names.documents else Identifiers()
        return lambda iri: identifiers.id(iri) or iri

    def contents(self, document: Document) -> Contents:
        from owltally_grammars.obo.contents import contents

        return contents(document)

    def excerpt(self, document: Document, statement: Statement) -> str:
        return document.text[statement.span.start : statement.span.end]

    def is_whole(self, excerpt: str) -> bool:
        return False

    def editor(self, document: Document, names: Names) -> Editor:
        from owltally_grammars.obo.editing import OboEditor

        return OboEditor(document, names)

    def editable_name(self, entity: Entity) -> str:
        return (Identifiers().id(entity.iri) or entity.iri).rpartition("#")[2]

    def new_iri(self, document: Document, entity: Entity, typed: str) -> str:
        identifiers = identifiers_of(document)
        if shorthand := identifiers.shorthand(entity.iri):
            raise Refusal(f"The IRI of {shorthand} comes from its 'xref:' line. Change that.")
        if len(typed.split()) > 1:
            raise Refusal("An id cannot contain a space.")
        iri = typed[1:-1] if typed[0] + typed[-1] == "<>" else identifiers.iri(typed)
        return typed_iri(f"<{iri}>", entity.iri, {})

    def renaming(
        self, document: Document, entity: Entity, iri: str, places: Sequence[Span]
    ) -> list[TextEdit]:
        id = identifiers_of(document).id(iri)
        if id is None:
            raise Refusal(f"OBO has no id for <{iri}>.")
        top = document.frame_before(1)
        header_end = top.span.end if top and top.keyword == tags.HEADER else 0
        return [TextEdit(at, f"<{iri}>" if at.start < header_end else id) for at in places]

    def expected_at(
        self, document: Document, offset: int, known: Collection[Entity] = ()
    ) -> Expectation:
        from owltally_grammars.obo.assistance import expected_at

        return expected_at(document, offset)

    def highlights(self, document: Document, span: Span) -> Iterator[Highlight]:
        from owltally_grammars.obo.assistance import highlights

        return highlights(document, span)

    def symbols(self, document: Document) -> Iterator[Symbol]:
        for frame in all_frames(document):
            if frame.subject:
                yield Symbol(frame.subject.entity, frame.span, frame.subject.span)
