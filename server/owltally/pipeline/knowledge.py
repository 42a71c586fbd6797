"""The axioms of a file and its imports as the reasoner takes them, and where each is written."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

from owltally_grammars.document import Document, Effect, Span, Statement
from owltally_grammars.notation import notation_of
from owltally_reasoner.owl import (
    Axiom,
    Class,
    Individual,
    Path,
    replace_at,
    signature,
    structural_key,
    walk,
)
from owltally_reasoner.profile import screen

from owltally.explain.sources import Sources, Written
from owltally.findings.model import CitedAxiom, Place
from owltally.workspace.closure import Closure
from owltally.workspace.units import Unit, identity

_imported: WeakKeyDictionary[Unit, Document] = WeakKeyDictionary()


class Knowledge:
    def __init__(self, closure: Closure) -> None:
        self.closure = closure
        self.main = closure.main
        self._units = {unit.file: unit for unit in closure.units}
        self._own = [statement.axiom for statement in self.main.document.statements]
        imported = [(unit.file, _renamed_apart(unit)) for unit in closure.units[1:]]
        others = (each.axiom for _, document in imported for each in document.statements)
        self.axioms, self.violations = screen([*self._own, *others])
        self.sources = Sources([(self.main.file, self.main.document), *imported])

    @cached_property
    def classes(self) -> list[Class]:
        declared = (each for unit in self.closure.units for each in unit.document.declared)
        return [each for each in declared if isinstance(each, Class)]

    @cached_property
    def logical_axioms(self) -> int:
        return len(set(map(structural_key, self._own)))

    @cached_property
    def gap(self) -> Effect:
        """The worst thing that keeps the axioms from being all that the author wrote."""
        effects = {each.effect for unit in self.closure.units for each in unit.problems}
        effects |= {Effect(each.effect) for each in self.violations}
        if Effect.INVALID in effects:
            return Effect.INVALID
        return Effect.UNKNOWN if Effect.UNKNOWN in effects or self.closure.missing else Effect.NONE

    def written(self, axiom: Axiom) -> Iterator[Place]:
        """Each place that states the axiom; those of the main file first."""
        return (self._place(each, each.statement.span) for each in self.sources.places(axiom))

    def part(self, axiom: Axiom, path: Path) -> Place:
        """Where a part is written, or else the nearest part around it whose place is known."""
        written = self.sources.places(axiom)[0]
        spans = (written.statement.span_at(path[:end]) for end in range(len(path), -1, -1))
        return self._place(written, next(span for span in spans if span is not None))

    def cite(self, axiom: Axiom, focus: tuple[Path, ...] = ()) -> CitedAxiom:
        written = self.sources.places(axiom)[0]
        document, span = written.source.document, written.statement.span
        notation = notation_of(document)
        excerpt = notation.excerpt(document, written.statement)
        text = excerpt or self._rendered(axiom)
        is_item = excerpt is not None and not notation.is_whole(excerpt)
        place = self._place(written, span)
        parts = sorted({self.part(axiom, path) for path in focus}, key=lambda each: each.span)
        # A frame's subject stands outside the statement, and would not show which one is meant.
        inside = [each for each in parts if span.start <= each.span.start < span.end]
        unframed = self._rendered(axiom) if is_item else ""
        return CitedAxiom(axiom, place, text, () if place in inside else tuple(inside), unframed)

    def in_main(self, place: Place) -> Place:
        """The place itself, or the import through which its file comes in."""
        if place.file == self.main.file:
            return place
        return self.main.place(self.closure.entrances[place.file])

    def _rendered(self, axiom: Axiom) -> str:
        return notation_of(self.main.document).prose.render(axiom, self.sources.names.for_reading())

    def _place(self, written: Written, span: Span) -> Place:
        return self._units[written.source.file].place(span)


def _renamed_apart(unit: Unit) -> Document:
    """The individual `_:a` of one file is not the `_:a` of another."""
    if unit not in _imported:
        suffix = f"-{zlib.crc32(identity(unit.file).encode(errors='replace')):08x}"
        statements = [
            Statement(_renamed(axiom, suffix), offset, tree)
            for axiom, offset, tree in unit.document.statements
        ]
        _imported[unit] = replace(unit.document, statements=statements)
    return _imported[unit]


def _renamed(axiom: Axiom, suffix: str) -> Axiom:
    if any(each.iri.startswith("_:") for each in signature([axiom])):
        for path, part in list(walk(axiom)):
            if isinstance(part, Individual) and part.is_anonymous:
                axiom = replace_at(axiom, path, Individual(part.iri + suffix))
    return axiom
