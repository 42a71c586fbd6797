"""Where the axioms are written, and what their names are called."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

from owltally_grammars.document import Document, Statement
from owltally_grammars.names import Names
from owltally_reasoner import owl
from owltally_reasoner.diagnosis.blame.pitfalls import Confinement, confinement
from owltally_reasoner.owl import Axiom, Property

LINE_END = re.compile(r"\r\n?|\n")


class Source:
    """One parsed file."""

    def __init__(self, file: str, document: Document) -> None:
        self.file = file
        self.document = document

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(end.end() for end in LINE_END.finditer(self.document.text))]

    def line_at(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)


class Written(NamedTuple):
    source: Source
    statement: Statement

    @property
    def line(self) -> int:
        return self.source.line_at(self.statement.span.start)


class Sources:
    """The file that is being checked, then its imports."""

    def __init__(self, files: Sequence[tuple[str, Document]]) -> None:
        self._by_key: dict[frozenset[str], dict[Hashable, list[Written]]] = {}
        self.all = [Source(file, document) for file, document in files]
        self.main = self.all[0]
        self.implied: str | None = self.main.file  # the file whose lines are cited without its name

    def naming_files(self) -> Sources:
        """For words that are shown in other files too."""
        other = copy(self)
        other.implied, other.names, other._by_names = None, self.names, self._by_names
        return other

    @cached_property
    def names(self) -> Names:
        return Names(*(source.document for source in self.all))

    @cached_property
    def iris(self) -> frozenset[str]:
        """Of every entity that is declared or mentioned."""
        documents = [source.document for source in self.all]
        declared = [entity.iri for document in documents for entity in document.declared]
        return frozenset(declared).union(one.iri for each in documents for one in each.entities())

    @cached_property
    def spellings(self) -> dict[type, dict[owl.Entity, str]]:
        """What the entities of each kind are called, in lower case."""
        found: dict[type, dict[owl.Entity, str]] = {}
        for source in self.all:
            used = owl.signature(each.axiom for each in source.document.statements)
            for entity in (*source.document.declared, *used):
                found.setdefault(type(entity), {})[entity] = self.names.display(entity).lower()
        return found

    @cached_property
    def _by_names(self) -> dict[frozenset[str], list[Written]]:
        """Statements by their outermost names: much cheaper than a structural key for each."""
        found: dict[frozenset[str], list[Written]] = {}
        for source in self.all:
            for statement in source.document.statements:
                found.setdefault(_outer_names(statement.axiom), []).append(
                    Written(source, statement)
                )
        return found

    def places(self, axiom: Axiom) -> Sequence[Written]:
        """Every statement of the axiom, in any order of operands; those of the main file first."""
        names = _outer_names(axiom)
        alike = self._by_names.get(names, [])
        if len(alike) == 1 and alike[0].statement.axiom is axiom:
            return alike
        if names not in self._by_key:
            keys = self._by_key[names] = {}
            for written in alike:
                keys.setdefault(owl.structural_key(written.statement.axiom), []).append(written)
        return self._by_key[names].get(owl.structural_key(axiom), ())

    @cached_property
    def _domains(self) -> dict[tuple[str, Property], list[Confinement]]:
        domains: dict[tuple[str, Property], list[Confinement]] = {}
        every = (confinement(s.axiom) for source in self.all for s in source.document.statements)
        for found in dict.fromkeys(every):
            if found is not None:
                domains.setdefault((found.side, found.property), []).append(found)
        return domains

    def several_domains(self, axioms: Sequence[Axiom]) -> list[list[Confinement]]:
        """The domains of each property that has several, one of them among `axioms`; and ranges."""
        keys = dict.fromkeys(
            (each.side, each.property) for each in map(confinement, axioms) if each
        )
        return [self._domains[key] for key in keys if len(self._domains.get(key, ())) > 1]


def distinct(axioms: Iterable[Axiom]) -> list[Axiom]:
    """Each once. A long axiom that is cited a thousand times is hashed only once."""
    return list(dict.fromkeys({id(axiom): axiom for axiom in axioms}.values()))


def _outer_names(axiom: Axiom) -> frozenset[str]:
    return frozenset([getattr(part, "iri", "") for part in owl.parts(axiom)])
