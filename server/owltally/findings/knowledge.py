"""The axioms of a file and its imports as the reasoner takes them, and where each is written."""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

from owltally_grammars.document import Document, Effect, Span, Statement
from owltally_grammars.notation import notation_of
from owltally_reasoner.collector import collector_paused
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

from owltally.codes import CODES
from owltally.explain.sources import Sources, Written
from owltally.findings.model import CitedAxiom
from owltally.findings.parts import Parts
from owltally.workspace.closure import Closure
from owltally.workspace.focus import Focus
from owltally.workspace.places import Place
from owltally.workspace.settings import Settings
from owltally.workspace.units import Unit, identity

_imported: WeakKeyDictionary[Unit, Document] = WeakKeyDictionary()


class Knowledge:
    """Seen from `main`: the root of the closure, or the first of its files that `focus` names."""

    def __init__(
        self, closure: Closure, settings: Settings | None = None, focus: Focus | None = None
    ) -> None:
        self.closure = closure
        self.settings = settings or Settings()
        self.parts = Parts(closure, self.settings, focus)
        self.main = self.parts.main
        self._documents = {
            unit.file: unit.document if unit is self.main else _renamed_apart(unit)
            for unit in closure.units
        }
        # In the root's order from whichever file it is seen, so that the same conflicts are found.
        self.stated = [each.axiom for one in self._documents.values() for each in one.statements]
        self.axioms, self.violations = screen(self.stated)
        self.sources = self.sources_from(self.main.file)

    @cached_property
    def sources_naming_files(self) -> Sources:
        return self.sources.naming_files()

    def sources_from(self, file: str) -> Sources:
        """With that file as the main one, which is the one that repairs edit."""
        return Sources(sorted(self._documents.items(), key=lambda each: each[0] != file))

    @cached_property
    def classes(self) -> list[Class]:
        declared = (each for unit in self.closure.units for each in unit.document.declared)
        return [each for each in declared if isinstance(each, Class)]

    @property
    def lacks_imports(self) -> bool:
        is_cut_off = self.settings.ignore_imports and bool(self.main.document.imports)
        return is_cut_off or bool(self.closure.missing)

    def logical_axioms(self, file: str) -> int:
        with collector_paused():
            return len({structural_key(each.axiom) for each in self._documents[file].statements})

    @property
    def gap(self) -> Effect:
        """The worst thing that keeps the axioms from being all that the user wants checked."""
        effects = {effect for _, effect, is_ignored in self._omissions if not is_ignored}
        return next((it for it in (Effect.INVALID, Effect.UNKNOWN) if it in effects), Effect.NONE)

    @property
    def gap_codes(self) -> set[str]:
        return {code for code, _, is_ignored in self._omissions if not is_ignored}

    @property
    def is_whole(self) -> bool:
        return not self._omissions

    @property
    def left_out(self) -> tuple[tuple[str, int], ...]:
        codes = Counter(code for code, _, is_ignored in self._omissions if is_ignored)
        return tuple(sorted(codes.items()))

    def is_ignored(self, code: str, unit: Unit) -> bool:
        """Whether a problem with the text of that file is."""
        if code in self.settings.ignore:
            return True
        is_summed_up = unit.file not in self.parts.in_full
        return is_summed_up and "broken-import" in self.settings.ignore and CODES[code].can_ignore

    @cached_property
    def _omissions(self) -> list[tuple[str, Effect, bool]]:
        """For each part that is not among the axioms: its code, and whether it is ignored."""
        missing = {each.statement.iri for each in self.closure.missing}
        faults = [(each.code, Effect(each.effect)) for each in self.violations]
        faults += [("missing-import", Effect.UNKNOWN)] * len(missing)
        omissions = [(code, effect, code in self.settings.ignore) for code, effect in faults]
        for unit in self.closure.units:
            omissions += (
                (it.code, it.effect, self.is_ignored(it.code, unit)) for it in unit.problems
            )
        return [each for each in omissions if each[1] is not Effect.NONE]

    def fitness(self, axiom: Axiom) -> int:
        """How fit the axiom's files are to be mended: 0 if one of them is vendored."""
        files = (each.source.file for each in self.sources.places(axiom))
        return min(map(self.parts.suspicion, files), default=0)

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

    def _rendered(self, axiom: Axiom) -> str:
        return notation_of(self.main.document).prose.render(axiom, self.sources.names.for_reading())

    def _place(self, written: Written, span: Span) -> Place:
        return self.parts.units[written.source.file].place(span)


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
