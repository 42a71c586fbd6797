"""What a syntax of RDF hands to the mapping: its text as blocks of triples.

A block is a statement of Turtle, or a top-level node of RDF/XML. Its triples are kept bare. Their
places are worked out again from the text, for the few blocks that somebody asks about.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol, TypeAlias

from owltally_reasoner.owl import Literal

from owltally_grammars.document import Problem, Span

# An IRI, a blank node such as `_:b1`, or a literal.
Term: TypeAlias = str | Literal
# A blank node without a label is `_:#` and a number, which counts only within its block.
UNLABELLED = "_:#"
SUBJECT, PREDICATE, OBJECT = 0, 1, 2


class Block:
    """`terms` has subject, predicate and object of each triple in turn, in the order of the text.

    A block never changes. One that is handed over again, after an edit, is not mapped again.
    """

    __slots__ = ("terms",)

    def __init__(self, terms: tuple[Term, ...]) -> None:
        self.terms = terms


class Place(NamedTuple):
    """Where a triple is written. The span of a blank node or a list covers all of it."""

    subject: Span
    predicate: Span
    object: Span
    whole: Span  # what a finding on the triple marks


class Detail(NamedTuple):
    """A block with nothing skimmed. Spans count from the block's start."""

    terms: Sequence[Term]
    places: Sequence[Place]  # one for each triple
    names: Sequence[tuple[str, Span]]  # each IRI that is spelt out, datatypes too, in text order


class Source(Protocol):
    """One version of a text. It does not change when the text does.

    A reader may skim: leave out of `Block.terms` a triple whose predicate is in `skimmed` and whose
    object is no blank node, and an `owl:Axiom` node that annotates such a triple and has no blank
    node inside.
    """

    @property
    def starts(self) -> Sequence[int]: ...

    @property
    def blocks(self) -> Sequence[Block]: ...

    @property
    def problems(self) -> Sequence[Problem]: ...

    @property
    def prefixes(self) -> Mapping[str, str]: ...

    @property
    def skimmed(self) -> frozenset[str]:
        """Annotation properties: built in or declared in the text, and not in OWL's namespace."""

    def detail(self, index: int) -> Detail: ...

    def unskimmed(self, index: int, wanted: frozenset[str]) -> Sequence[Term]:
        """A block's terms, with at least what the `wanted` properties say about named subjects."""


def is_blank(term: Term | None) -> bool:
    return type(term) is str and term[:2] == "_:"
