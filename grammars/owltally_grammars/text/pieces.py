"""What is read from one piece of a text, and how pieces add up to a document.

A piece's positions are relative to its start, so it stays valid when an edit moves it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from owltally_reasoner.owl import Axiom, Entity

from owltally_grammars.document import (
    Annotation,
    Document,
    Effect,
    Import,
    Mention,
    Problem,
    Span,
    SpanTree,
    Statement,
    Suggestion,
    Syntax,
    TextEdit,
)
from owltally_grammars.lazy import Lazy


class Misread(Exception):
    """Ends the reading of one axiom. Reading goes on with the next."""

    def __init__(
        self, message: str, start: int, end: int, *suggestions: Suggestion, code: str = "syntax"
    ) -> None:
        super().__init__(message)
        self.problem = Problem(code, message, Span(start, end), Effect.INVALID, suggestions)

    def forget_stack(self) -> None:
        """One that was raised from a variable forms a cycle with the frame that holds it."""
        self.__traceback__ = self.__context__ = None


def replacement(title: str, start: int, end: int, text: str) -> Suggestion:
    return Suggestion(title, (TextEdit(Span(start, end), text),))


@dataclass(slots=True)
class Piece:
    axioms: list[tuple[Axiom, SpanTree]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    # An IRI whose place does not tell its kind, such as the subject of an annotation.
    references: list[tuple[str, Span]] = field(default_factory=list)
    annotations: list[Annotation] = field(default_factory=list)
    imports: list[Import] = field(default_factory=list)


def assemble(text: str, syntax: Syntax, pieces: Sequence[tuple[int, Piece]]) -> Document:
    """`pieces` come with their offsets, in text order."""
    return Document(
        text,
        syntax,
        statements=Lazy(
            lambda: [
                Statement(axiom, offset, tree)
                for offset, piece in pieces
                for axiom, tree in piece.axioms
            ]
        ),
        problems=[moved(problem, offset) for offset, piece in pieces for problem in piece.problems],
        mentions=Lazy(lambda: sorted(_mentions(pieces), key=lambda mention: mention.span)),
        annotations=Lazy(lambda: [each for _, piece in pieces for each in piece.annotations]),
        declared=Lazy(lambda: _declared(piece for _, piece in pieces)),
        imports=[
            Import(iri, _shifted(span, offset))
            for offset, piece in pieces
            for iri, span in piece.imports
        ],
    )


def moved(problem: Problem, offset: int) -> Problem:
    suggestions = tuple(
        Suggestion(title, tuple(TextEdit(_shifted(span, offset), text) for span, text in edits))
        for title, edits in problem.suggestions
    )
    return replace(problem, span=_shifted(problem.span, offset), suggestions=suggestions)


def _shifted(span: Span, offset: int) -> Span:
    return Span(span.start + offset, span.end + offset)


def _declared(pieces: Iterable[Piece]) -> list[Entity]:
    found = (entity for piece in pieces for entity, _, declares in piece.mentions if declares)
    return list(dict.fromkeys(found))


def _mentions(pieces: Sequence[tuple[int, Piece]]) -> Iterator[Mention]:
    entities: dict[str, Entity] = {}
    for offset, piece in pieces:
        for entity, span, declares in piece.mentions:
            entities.setdefault(entity.iri, entity)
            yield Mention(entity, _shifted(span, offset), declares)
    for offset, piece in pieces:
        for iri, span in piece.references:
            if iri in entities:
                yield Mention(entities[iri], _shifted(span, offset), False)
