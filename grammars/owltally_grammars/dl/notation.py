"""DL notation. Each part is imported when it is first used."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from owltally_reasoner.owl import Axiom, Cardinality, Entity, Term

from owltally_grammars.contents import Contents, Declaration
from owltally_grammars.dl import naming, printing
from owltally_grammars.dl.scanning import identity
from owltally_grammars.document import Document, Mention, Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Editor
from owltally_grammars.names import Names
from owltally_grammars.notation import Inexpressible, Notation, Reader, check_whole
from owltally_grammars.text.assistance import Expectation, Highlight, Offer


class DL(Notation):
    syntax = Syntax.DL
    title = "DL notation"
    can_write = can_edit = can_rename = True

    def reader(self) -> Reader:
        from owltally_grammars.dl.reader import DLReader

        return DLReader()

    @property
    def prose(self) -> Notation:
        return self

    def namer(self, names: Names) -> Callable[[str], str]:
        return naming.name

    def render(self, term: Term, names: Names | None = None, *, inside: Term | None = None) -> str:
        return printing.DLPrinter(names or Names()).term(term, inside)

    def bound(self, restriction: Cardinality) -> str:
        return f"{printing.SYMBOLS[type(restriction)]}{restriction.count}"

    def write(self, axioms: Iterable[Axiom], names: Names | None = None) -> str:
        return printing.write(list(axioms), names or Names())

    def contents(self, document: Document) -> Contents:
        """Its names are not IRIs: see `writing.with_full_iris`."""
        from owltally_grammars.writing import declaring

        check_whole(document)
        return declaring((each.axiom for each in document.statements), self.syntax, Names())

    def write_contents(self, contents: Contents) -> str:
        """Only where there is nothing but axioms."""
        items = [
            each
            for each in contents.items
            if each.remarks or not isinstance(each.said, Declaration)
        ]
        axioms = [said for said, remarks in items if isinstance(said, Axiom) and not remarks]
        if contents.imports or contents.remarks or len(axioms) < len(items):
            raise Inexpressible("DL notation has no annotations or imports")
        return self.write(axioms)

    def excerpt(self, document: Document, statement: Statement) -> str:
        return document.text[statement.span.start : statement.span.end]

    def membership(self, expression: str) -> str:
        return f"⊤ ⊑ {expression}"

    def editor(self, document: Document, names: Names) -> Editor:
        from owltally_grammars.dl.editing import DLEditor

        return DLEditor(document, names)

    def layout(self, document: Document, indent: str, span: Span | None = None) -> list[TextEdit]:
        from owltally_grammars.dl.formatting import formatting

        return formatting(document, span)

    def name_key(self, iri: str) -> str:
        return identity(iri)

    def spelt_names(self, document: Document, span: Span) -> Iterator[tuple[str, Span]]:
        return naming.spelt_names(document, span)

    def definitions(self, document: Document, mentions: Sequence[Mention]) -> list[Span]:
        """There are no declarations, so the first axiom about the name, or its first use."""
        subjects = (each.span for each in mentions if naming.is_subject(document, each.span))
        return [next(subjects, mentions[0].span)]

    def editable_name(self, entity: Entity) -> str:
        return entity.iri

    def new_iri(self, document: Document, entity: Entity, typed: str) -> str:
        return naming.typed_name(typed)

    def renaming(
        self, document: Document, entity: Entity, iri: str, places: Sequence[Span]
    ) -> list[TextEdit]:
        text = document.text
        return [TextEdit(at, naming.respelt(text[at.start : at.end], iri)) for at in places]

    def expected_at(
        self, document: Document, offset: int, known: Collection[Entity] = ()
    ) -> Expectation:
        from owltally_grammars.dl.expecting import expected_at

        return expected_at(document, offset)

    def keyword_offers(
        self, document: Document, word: Span, keywords: Iterable[str]
    ) -> list[Offer]:
        from owltally_grammars.dl.expecting import symbols_for

        if document.text.startswith("\\", word.start, word.end):
            return symbols_for(document, word)
        return super().keyword_offers(document, word, keywords)

    def highlights(self, document: Document, span: Span) -> Iterator[Highlight]:
        from owltally_grammars.dl.highlighting import highlights

        return highlights(document, span)
