"""The parts that a text is kept in between edits, and how they add up to a document.

A part knows at once only its axioms, declarations and problems. The rest is read when it is asked
for, and kept for as long as the part is.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Axiom, Entity

from owltally_grammars.constructors import ENTITIES
from owltally_grammars.document import (
    Annotation,
    Document,
    Frame,
    Mention,
    Searchable,
    Skimmed,
    Span,
    Spans,
    SpanTree,
    Statement,
)
from owltally_grammars.functional import skimming
from owltally_grammars.functional.building import FunctionalPiece
from owltally_grammars.functional.bulk import Sound, Words
from owltally_grammars.functional.items import read_piece
from owltally_grammars.functional.scanning import pieces_in
from owltally_grammars.lazy import Lazy, Windowed
from owltally_grammars.text.prefixes import expand

_FEW = 16  # the text is searched once for each name
_new: Any = tuple.__new__  # twice as fast as calling a NamedTuple's class


class Context(NamedTuple):
    prefixes: dict[str, str]
    default_namespace: str  # what `:` stands for, even if it is not declared


class Part:
    """A run of skimmed items, or one other item with whatever follows it."""

    __slots__ = ("axioms", "context", "declared", "entities", "notes", "piece", "written")

    axioms: Sequence[tuple[Axiom, Spans]]
    declared: Sequence[Entity]

    def __init__(self, written: str) -> None:
        self.written = written
        self.context: Context | None = None  # until it is read
        self.piece: FunctionalPiece | None = None
        self.entities: Sequence[Entity] | None = None
        self.notes: dict[frozenset[str] | None, Sequence[Annotation]] | None = None

    def read_run(self, text: str, span: Span, context: Context, words: Words) -> None:
        self.context, self.axioms, self.declared = context, (), ()
        if names := skimming.declarations(text, *span):
            self.declared = [words.entity(ENTITIES[kind], name) for kind, name in names]

    def read_item(self, sound: Sound | None, context: Context, budget: Budget) -> None:
        self.context, self.declared = context, ()
        if sound:
            axiom, end, self.entities = sound
            self.axioms = ((axiom, _Spans(self.written, end, context)),)
        else:
            piece = self.piece = read_piece(self.written, *context, budget)
            self.axioms = piece.axioms
            self.declared = [each.entity for each in piece.mentions if each.declares]
            self.entities = [each.entity for each in piece.mentions]


class _Spans:
    """Those of an axiom. For the spans inside it, it is parsed again."""

    __slots__ = ("_children", "_context", "_written", "end")
    start = 0

    def __init__(self, written: str, end: int, context: Context) -> None:
        self.end = end
        self._written = written
        self._context = context
        self._children: tuple[SpanTree | None, ...] | None = None

    @property
    def children(self) -> tuple[SpanTree | None, ...]:
        if self._children is None:
            ((_, tree),) = read_piece(self._written, *self._context, Budget()).axioms
            self._children = tree.children
        return self._children

    def __eq__(self, other: object) -> bool:
        return other == SpanTree(0, self.end, self.children)

    def __hash__(self) -> int:
        return hash(SpanTree(0, self.end, self.children))

    def __reduce__(self) -> tuple[Any, ...]:
        return SpanTree, (0, self.end, self.children)


def fill(document: Document, starts: list[int], parts: list[Part], context: Context) -> None:
    """Gives a document the sequences that are computed on first use."""
    view = _View(document.text, starts, parts, context)
    document.statements = Lazy(view.statements)
    document.declared = Lazy(lambda: view.declared)
    document.mentioned = Lazy(view.mentioned)
    document.annotations = Skimmed(view.annotations)
    mentions = document.mentions = Searchable(starts, view.mentions)
    mentions.naming = view.mentions_of
    document.frames = Windowed(starts, view.frames)


class _View:
    """One version of the text. Its parts may be those of other versions too."""

    def __init__(self, text: str, starts: list[int], parts: list[Part], context: Context) -> None:
        self._text = text
        self._starts = starts
        self._parts = parts
        self._context = context

    def _span(self, index: int) -> tuple[int, int]:
        starts = self._starts
        return starts[index], starts[index + 1] if index + 1 < len(starts) else len(self._text)

    def statements(self) -> list[Statement]:
        return [
            _new(Statement, (axiom, offset, tree))
            for offset, part in zip(self._starts, self._parts, strict=True)
            for axiom, tree in part.axioms
        ]

    @cached_property
    def declared(self) -> list[Entity]:
        return _distinct([entity for part in self._parts for entity in part.declared])

    def mentioned(self) -> list[Entity]:
        known: dict[tuple[str, str], Entity] = {}
        for index, part in enumerate(self._parts):
            if part.entities is None:
                names = sorted(skimming.annotating_names(self._text, *self._span(index)))
                for kind, name in set(names).difference(known):
                    known[kind, name] = ENTITIES[kind](expand(name, self._context.prefixes) or "")
                part.entities = (*part.declared, *map(known.__getitem__, names))
        return _distinct([entity for part in self._parts for entity in part.entities or ()])

    def annotations(self, properties: Collection[str] | None) -> list[Annotation]:
        wanted = None if properties is None else frozenset(properties)
        endings = [""] if wanted is None else list(map(self._ending, wanted))
        text, prefixes = self._text, self._context.prefixes
        found: list[Annotation] = []
        for index, part in enumerate(self._parts):
            if type(part.written) is skimming.Digest:
                notes = part.notes = part.notes or {}
                if wanted not in notes:
                    span = self._span(index)
                    may_have = any(text.find(ending, *span) >= 0 for ending in endings)
                    own = skimming.assertions(text, *span, prefixes, wanted) if may_have else ()
                    notes[wanted] = tuple(own)
                found += notes[wanted]
            elif part.piece is not None:
                read = part.piece.annotations
                found += [each for each in read if wanted is None or each.property in wanted]
        return found

    def frames(self, indices: range) -> list[Frame]:
        """Each item is a frame."""
        return [Frame("", span, None, ()) for index in indices for span in self._items(index)]

    def _items(self, index: int) -> Iterator[Span]:
        written, (start, end) = self._parts[index].written, self._span(index)
        is_run = type(written) is skimming.Digest
        for offset, item in pieces_in(self._text, start, end) if is_run else [(start, written)]:
            yield Span(offset, offset + len(item.rstrip()))

    def mentions_of(self, iris: Collection[str]) -> list[Mention]:
        """Of a few names, all: only the parts with their ends in the text are read. Of many,
        those in the parts where they stand as entities."""
        text, starts = self._text, self._starts
        if len(iris) > _FEW:
            self.mentioned()
            named = (
                (n, each) for n, part in enumerate(self._parts) for each in part.entities or ()
            )
            indices = {index for index, entity in named if entity.iri in iris}
        elif "" in (endings := set(map(self._ending, iris))):
            indices = set(range(len(starts)))
        else:
            places = (each for ending in endings for each in re.finditer(ending, text))
            indices = {bisect_right(starts, each.start()) - 1 for each in places}
        return [each for each in self.mentions(sorted(indices)) if each.entity.iri in iris]

    def _ending(self, iri: str) -> str:
        """Letters and digits that every way to write the name has."""
        namespaces = (*self._context.prefixes.values(), self._context.default_namespace)
        skipped = max((len(each) for each in namespaces if iri.startswith(each)), default=0)
        words: list[str] = re.findall(r"[^\W_]+", iri[skipped:])
        return words[-1] if words else ""

    def mentions(self, indices: Iterable[int]) -> list[Mention]:
        found = []
        for index in indices:
            part, (offset, limit) = self._parts[index], self._span(index)
            if part.piece is None:
                part.piece = read_piece(self._text[offset:limit], *self._context, Budget())
            own = list(part.piece.mentions)
            for iri, span in part.piece.references:
                if entity := self._declared_as.get(iri) or self._used_as.get(iri):
                    own.append(Mention(entity, span, False))
            found += [
                Mention(entity, Span(start + offset, end + offset), declares)
                for entity, (start, end), declares in sorted(own, key=lambda each: each.span)
            ]
        return found

    @cached_property
    def _declared_as(self) -> dict[str, Entity]:
        return {entity.iri: entity for entity in reversed(self.declared)}

    @cached_property
    def _used_as(self) -> dict[str, Entity]:
        return {entity.iri: entity for entity in reversed(self.mentioned())}


def _distinct(entities: list[Entity]) -> list[Entity]:
    """Hashing an entity is slow, and most that are equal are one object."""
    objects = list(dict(zip(map(id, entities), entities, strict=True)).values())
    if len({each.iri for each in objects}) == len(objects):
        return objects
    return list(dict.fromkeys(objects))
