"""Turtle and N-Triples. Each part is imported when it is first used."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_grammars.document import Document, Span, Syntax
from owltally_grammars.notation import Notation, Reader
from owltally_grammars.text.assistance import Highlight


class Turtle(Notation):
    syntax = Syntax.TURTLE
    title = "Turtle"

    def reader(self) -> Reader:
        from owltally_grammars.turtle.reader import TurtleReader

        return TurtleReader()

    def spelt_names(self, document: Document, span: Span) -> Iterator[tuple[str, Span]]:
        from owltally_grammars.turtle.highlighting import spelt_names

        return spelt_names(document, span)

    def highlights(self, document: Document, span: Span) -> Iterator[Highlight]:
        from owltally_grammars.turtle.highlighting import highlights

        return highlights(document, span)
