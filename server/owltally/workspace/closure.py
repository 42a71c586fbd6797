"""A file with all that it imports, directly or not."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from owltally_grammars.clues import Clue
from owltally_grammars.document import Annotation, Import, Span
from owltally_grammars.notation import notation_of
from owltally_grammars.text.decoding import Unreadable
from owltally_grammars.vocabulary import LABEL
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import OWL, RDF, RDFS, XSD, Entity

from owltally.workspace.kinds import clues_for_each
from owltally.workspace.units import Store, Unit, identity

if TYPE_CHECKING:
    from owltally.workspace.headers import Headers
    from owltally.workspace.resolving import Resolver

Vocabulary: TypeAlias = tuple[tuple[Entity, ...], tuple[Annotation, ...]]

MAX_DEPTH = 100
MAX_FILES = 2_000
_BUILT_IN = {iri.rstrip("#") for iri in (OWL, RDF, RDFS, XSD)}


class Missing(NamedTuple):
    importer: str
    statement: Import
    why: str  # what was wrong with the places that were tried; may be empty
    source: str | None = None  # where a copy may be had; None if the lack of one is not the trouble


class Ambiguous(NamedTuple):
    """An import whose IRI several different files have."""

    importer: str
    statement: Import
    used: str
    others: tuple[str, ...]


@dataclass(slots=True)
class Closure:
    units: list[Unit]  # the file itself comes first
    missing: list[Missing] = field(default_factory=list)
    ambiguous: list[Ambiguous] = field(default_factory=list)
    links: dict[str, list[tuple[Import, str]]] = field(default_factory=dict)  # by importing file
    consulted: frozenset[str] = frozenset()  # a change to one of these can change the closure
    clues: frozenset[Clue] = frozenset()  # what the others tell the first file

    @property
    def main(self) -> Unit:
        return self.units[0]

    @property
    def targets(self) -> dict[str, str]:
        """The file of each of the main file's own imports, by IRI."""
        return {statement.iri: file for statement, file in self.links.get(self.main.file, ())}

    def routes(self, start: str) -> dict[str, tuple[str, Span]]:
        """For each file that `start` leads to, the last import on the shortest way there."""
        routes: dict[str, tuple[str, Span]] = {}
        files = [start]
        for importer in files:
            for statement, file in self.links.get(importer, ()):
                if file != start and file not in routes:
                    routes[file] = importer, statement.span
                    files.append(file)
        return routes


def vocabulary(importer: Unit, units: Sequence[Unit]) -> Vocabulary:
    """What these imports declare, and their labels if the importer may quote them as names."""
    known = dict.fromkeys(entity for unit in units for entity in unit.document.declared)
    if notation_of(importer.document).label_name("") is None:
        return tuple(known), ()
    labels = (each for unit in units for each in unit.document.annotations_with((LABEL,)))
    return tuple(known), tuple(labels)


class Loader:
    """Loads successive versions of one file's closure, and parses only what has changed."""

    def __init__(self) -> None:
        self.store = Store()
        self._headers: Headers | None = None

    def load(
        self, file: str, budget: Budget, folders: Sequence[str] = (), follow: bool = True
    ) -> Closure:
        """Raises `Unreadable` for the file itself, and `Undecided` when the budget ends."""
        slot, decoded = self.store.slot(file), self.store.text(file)  # a pipe can be read only once
        main = slot.parse(file, decoded, budget)
        closure = self.imports_of(main, budget, folders) if follow else Closure([main])
        if slot.learn(*vocabulary(main, closure.units[1:])):
            closure.units[0] = slot.parse(file, decoded, budget)
            self._share_clues(closure, budget)
        if slot.hear(closure.clues):
            closure.units[0] = slot.parse(file, decoded, budget)
        return closure

    def imports_of(
        self, main: Unit, budget: Budget, folders: Sequence[str] = (), root: str | None = None
    ) -> Closure:
        """The closure of a file that is parsed already; it is not parsed again.

        With a `root`, its imports are looked for as that file would look for them.
        """
        closure = Closure([main])
        if main.document.imports:
            from owltally.workspace.headers import Headers
            from owltally.workspace.resolving import Resolver

            self._headers = self._headers or Headers()
            resolver = Resolver(root or main.file, folders, self.store, self._headers, budget)
            _Walk(closure, self.store, resolver, budget).run()
            closure.consulted = frozenset(resolver.consulted)
            self._share_clues(closure, budget)
        return closure

    def _share_clues(self, closure: Closure, budget: Budget) -> None:
        closure.clues, *others = clues_for_each(closure.units)
        for number, clues in enumerate(others, 1):
            file = closure.units[number].file
            if self.store.slot(file).hear(clues):
                closure.units[number] = self.store.unit(file, budget)


class _Walk:
    def __init__(self, closure: Closure, store: Store, resolver: Resolver, budget: Budget) -> None:
        self._closure = closure
        self._store = store
        self._resolver = resolver
        self._budget = budget
        self._numbers = {identity(closure.main.file): 0}
        self._depths = [0]
        self._edges: list[list[int]] = []

    def run(self) -> None:
        units = self._closure.units
        for number, unit in enumerate(units):  # breadth first: the list grows
            targets = [self._follow(number, each) for each in unit.document.imports]
            self._edges.append([each for each in targets if each is not None])
            self._closure.links[unit.file] = [
                (each, units[target].file)
                for each, target in zip(unit.document.imports, targets, strict=True)
                if target is not None
            ]
        for number in reversed(range(1, len(units))):
            file = units[number].file
            imported = [units[n] for n in self._reached(number)]
            self._store.slot(file).learn(*vocabulary(units[number], imported))
            units[number] = self._store.unit(file, self._budget)

    def _follow(self, number: int, statement: Import) -> int | None:
        from owltally.workspace.resolving import NotFound

        closure, importer = self._closure, self._closure.units[number]
        iri = statement.iri.rstrip("#")
        if iri in _BUILT_IN:
            return None
        try:
            file, *others = self._locate(statement.iri, importer)
            file = self._store.spellings.get(identity(file), file)
            if identity(file) not in self._numbers:
                if self._depths[number] >= MAX_DEPTH:
                    raise NotFound(f"imports are nested more than {MAX_DEPTH} levels deep")
                if len(closure.units) > MAX_FILES:
                    raise NotFound(f"more than {MAX_FILES:,} files are imported")
                self._resolver.consulted.add(file)
                closure.units.append(self._store.unit(file, self._budget))
                self._numbers[identity(file)] = len(self._depths)
                self._depths.append(self._depths[number] + 1)
                if others:
                    closure.ambiguous.append(Ambiguous(importer.file, statement, file, (*others,)))
        except NotFound as error:
            closure.missing.append(Missing(importer.file, statement, str(error), error.source))
        except Unreadable as error:
            closure.missing.append(Missing(importer.file, statement, f"{file}: {error}"))
        else:
            return self._numbers[identity(file)]
        return None

    def _locate(self, iri: str, importer: Unit) -> Sequence[str]:
        main = self._closure.main
        if iri not in (main.document.ontology_iri, main.document.version_iri):
            return self._resolver.resolve(iri, importer.file)
        # A cycle leads back to the file at hand, not to some copy of it. But a file that imports
        # its own IRI can only mean the file that a catalog names.
        listed = self._resolver.in_catalog(iri, main.file) if importer is main else None
        return (listed or main.file,)

    def _reached(self, start: int) -> list[int]:
        reached, seen = [start], {start}
        for number in reached:
            new = [each for each in dict.fromkeys(self._edges[number]) if each not in seen]
            seen.update(new)
            reached += new
        return reached[1:]
