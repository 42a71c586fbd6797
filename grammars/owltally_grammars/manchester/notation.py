"""The Manchester syntax. Each part is imported when it is first used."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

from owltally_reasoner.owl import Cardinality, Entity, Term

from owltally_grammars.contents import Contents
from owltally_grammars.document import Document, Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Editor
from owltally_grammars.manchester import prefixes, printing
from owltally_grammars.manchester.keywords import AXIOM_FRAMES
from owltally_grammars.names import Names
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.text import assistance
from owltally_grammars.text.assistance import Expectation, Highlight, Symbol
from owltally_grammars.text.quoting import single_quoted


class Manchester(Notation):
    syntax = Syntax.MANCHESTER
    title = "Manchester syntax"
    can_write = can_edit = can_rename = needs_declarations = True

    def reader(self) -> Reader:
        from owltally_grammars.manchester.reader import ManchesterReader

        return ManchesterReader()

    def namer(self, names: Names) -> Callable[[str], str]:
        return prefixes.namer(names)

    def render(self, term: Term, names: Names | None = None, *, inside: Term | None = None) -> str:
        """An axiom comes as Protégé shows it: `A SubClassOf B`."""
        return printing.ManchesterPrinter(names or Names()).term(term, inside)

    def bound(self, restriction: Cardinality) -> str:
        return f"{printing.KEYWORDS[type(restriction)]} {restriction.count}"

    def contents(self, document: Document) -> Contents:
        from owltally_grammars.manchester.contents import contents

        return contents(document)

    def write_contents(self, contents: Contents) -> str:
        from owltally_grammars.manchester.writing import write

        return write(contents)

    def excerpt(self, document: Document, statement: Statement) -> str:
        return document.text[statement.span.start : statement.span.end]

    def is_whole(self, excerpt: str) -> bool:
        return excerpt.startswith(tuple(AXIOM_FRAMES))

    def phrasings(
        self, text: str, prefixes: Mapping[str, str], iris: Mapping[str, Collection[str]]
    ) -> Iterator[str]:
        from owltally_grammars.manchester.phrases import phrasings

        return phrasings(text, prefixes, iris)

    def membership(self, expression: str) -> str:
        return f"Class: owl:Thing SubClassOf: {expression}"

    def editor(self, document: Document, names: Names) -> Editor:
        from owltally_grammars.manchester.editing import ManchesterEditor

        return ManchesterEditor(document, names)

    def layout(self, document: Document, indent: str, span: Span | None = None) -> list[TextEdit]:
        from owltally_grammars.manchester.formatting import formatting

        return formatting(document, indent, span)

    def spelt_names(self, document: Document, span: Span) -> Iterator[tuple[str, Span]]:
        return prefixes.spelt_names(document, span)

    def label_name(self, label: str) -> str:
        return single_quoted(label)

    def renaming(
        self, document: Document, entity: Entity, iri: str, places: Sequence[Span]
    ) -> list[TextEdit]:
        return list(prefixes.renaming(document, entity.iri, iri, places))

    def expected_at(
        self, document: Document, offset: int, known: Collection[Entity] = ()
    ) -> Expectation:
        from owltally_grammars.manchester.expecting import expected_at

        return expected_at(document, assistance.before_open_iri(document.text, offset), known)

    def highlights(self, document: Document, span: Span) -> Iterator[Highlight]:
        from owltally_grammars.manchester.highlighting import highlights

        return highlights(document, span)

    def symbols(self, document: Document) -> Iterator[Symbol]:
        for frame in assistance.all_frames(document):
            if frame.subject is not None:
                yield Symbol(frame.subject.entity, frame.span, frame.subject.span)
