"""OWL 2 functional syntax. Each part is imported when it is first used."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence

from owltally_reasoner.owl import Entity, Term

from owltally_grammars.contents import Contents
from owltally_grammars.document import Document, Mention, Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Editor
from owltally_grammars.functional import printing
from owltally_grammars.names import Names
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.text.assistance import (
    Expectation,
    Highlight,
    Offer,
    Symbol,
    before_open_iri,
    declarations_in,
    windows,
)


class Functional(Notation):
    syntax = Syntax.FUNCTIONAL
    title = "functional syntax"
    can_write = can_edit = can_rename = True

    def reader(self) -> Reader:
        from owltally_grammars.functional.reader import FunctionalReader

        return FunctionalReader()

    def render(self, term: Term, names: Names | None = None, *, inside: Term | None = None) -> str:
        return printing.FunctionalPrinter(names or Names()).term(term)

    def contents(self, document: Document) -> Contents:
        from owltally_grammars.functional.contents import contents

        return contents(document)

    def write_contents(self, contents: Contents) -> str:
        from owltally_grammars.functional.contents import write

        return write(contents)

    def excerpt(self, document: Document, statement: Statement) -> str:
        return document.text[statement.span.start : statement.span.end]

    def editor(self, document: Document, names: Names) -> Editor:
        from owltally_grammars.functional.editing import FunctionalEditor

        return FunctionalEditor(document, names)

    def layout(self, document: Document, indent: str, span: Span | None = None) -> list[TextEdit]:
        from owltally_grammars.functional.formatting import formatting

        return formatting(document, indent, span)

    def spelt_names(self, document: Document, span: Span) -> Iterator[tuple[str, Span]]:
        from owltally_grammars.functional.highlighting import spelt_names

        return spelt_names(document, span)

    def uses(self, document: Document, iri: str) -> Sequence[Mention]:
        return document.mentions_of([iri])

    def expected_at(
        self, document: Document, offset: int, known: Collection[Entity] = ()
    ) -> Expectation:
        from owltally_grammars.functional.expecting import expected_at

        return expected_at(document, before_open_iri(document.text, offset))

    def keyword_offers(
        self, document: Document, word: Span, keywords: Iterable[str]
    ) -> list[Offer]:
        from owltally_grammars.functional.expecting import offers

        return offers(document.text[word.start : word.end], keywords)

    def highlights(self, document: Document, span: Span) -> Iterator[Highlight]:
        from owltally_grammars.functional.highlighting import highlights

        return highlights(document, span)

    def symbols(self, document: Document) -> Iterator[Symbol]:
        for window in windows(document, Span(0, len(document.text))):
            if document.text.find("Declaration", *window) >= 0:  # or nothing need be read
                yield from declarations_in(document, window)

    def fold(self, document: Document, frame: Span) -> Span:
        from owltally_grammars.functional.formatting import without_comments_below

        return without_comments_below(document.text, frame)
