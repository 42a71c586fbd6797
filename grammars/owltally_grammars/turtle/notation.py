"""Turtle and N-Triples. Each part is imported when it is first used."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from owltally_reasoner.owl import Entity

from owltally_grammars.contents import Contents
from owltally_grammars.document import Document, Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Editor, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.notation import Reader
from owltally_grammars.rdf.syntaxes import RdfNotation
from owltally_grammars.text.assistance import Expectation, Highlight, Offer
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES


class Turtle(RdfNotation):
    syntax = Syntax.TURTLE
    title = "Turtle"
    can_write = can_edit = can_rename = True

    def reader(self) -> Reader:
        from owltally_grammars.turtle.reader import TurtleReader

        return TurtleReader()

    def namer(self, names: Names) -> Callable[[str], str]:
        from owltally_grammars.turtle.printing import name_of

        return lambda iri: name_of(iri, names.prefixes)

    def write_contents(self, contents: Contents) -> str:
        from owltally_grammars.rdf.describing import descriptions_of
        from owltally_grammars.turtle.printing import write

        taken = set(contents.prefixes.values())
        usual = {
            n: iri
            for n, iri in (STANDARD_PREFIXES | WELL_KNOWN_PREFIXES).items()
            if iri not in taken
        }
        return write(descriptions_of(contents), usual | dict(contents.prefixes))

    def excerpt(self, document: Document, statement: Statement) -> str:
        return document.text[statement.span.start : statement.span.end]

    def quotation(self, document: Document, statement: Statement) -> str:
        """An object that shares its predicate is told with its whole triple."""
        from owltally_grammars.rdf.describing import described
        from owltally_grammars.turtle.printing import Printer

        excerpt = self.excerpt(document, statement)
        if " " in excerpt:
            return excerpt
        triples = map(Printer(document.prefixes).statement, described(statement.axiom))
        whole = " ".join(triples).removesuffix(" .")
        return whole if whole.endswith(f" {excerpt}") else excerpt

    def is_whole(self, excerpt: str) -> bool:
        return False

    def editor(self, document: Document, names: Names) -> Editor:
        from owltally_grammars.turtle.editing import TurtleEditor

        return TurtleEditor(document, names)

    def spelt_names(self, document: Document, span: Span) -> Iterator[tuple[str, Span]]:
        from owltally_grammars.turtle.highlighting import spelt_names

        return spelt_names(document, span)

    def renaming(
        self, document: Document, entity: Entity, iri: str, places: Sequence[Span]
    ) -> list[TextEdit]:
        from owltally_grammars.turtle.renaming import respelt

        return [TextEdit(span, respelt(document, span, entity.iri, iri)) for span in places]

    def expected_at(
        self, document: Document, offset: int, known: Collection[Entity] = ()
    ) -> Expectation:
        from owltally_grammars.turtle.expecting import expected_at

        return expected_at(document, offset)

    def keyword_offers(
        self, document: Document, word: Span, keywords: Iterable[str]
    ) -> list[Offer]:
        from owltally_grammars.turtle.expecting import offers

        return offers(document.text[word.start : word.end], keywords)

    def highlights(self, document: Document, span: Span) -> Iterator[Highlight]:
        from owltally_grammars.turtle.highlighting import highlights

        return highlights(document, span)


class Trig(Turtle):
    syntax = Syntax.TRIG
    title = "TriG"
    can_write = can_edit = False

    def reader(self) -> Reader:
        from owltally_grammars.turtle.trig import TrigReader

        return TrigReader()

    def editor(self, document: Document, names: Names) -> Editor:
        raise Uneditable
