"""Finds the declared names and labels that an undeclared name may be a misspelling of.

Results are kept between edits: a search goes through all declarations.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import TypeVar

from owltally_reasoner.owl import Entity

from owltally_grammars.manchester.symbols import Symbols
from owltally_grammars.text.spelling import distance, tolerance
from owltally_grammars.vocabulary import BUILT_IN, local_name

K = TypeVar("K")

_BUILT_IN = frozenset(BUILT_IN.values())
_DIGITS = re.compile(r"\d+")
_MAX_SUGGESTED = 3


class Lookalikes:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._names: dict[Entity, dict[Entity, int]] = {}  # with the number of slips
        self._labels: dict[tuple[Entity, str], list[str]] = {}
        self._index: dict[tuple[type[Entity], int], dict[Entity, str]] | None = None  # by length

    def update(self, entities: set[Entity], labels_changed: bool) -> None:
        """`entities` may have gained or lost their declarations."""
        if labels_changed:
            self._labels.clear()
        if self._index is None:
            return
        for entity in entities:
            name = _folded(entity)
            peers = self._index.setdefault((type(entity), len(name)), {})
            if entity in self._symbols.declared or entity in _BUILT_IN:
                peers[entity] = name
            else:
                peers.pop(entity, None)
            for missing, found in self._names.items():
                found.pop(entity, None)
                if type(missing) is type(entity) and entity in peers:
                    found.update(_close(_folded(missing), {entity: name}))

    def keep_only(self, entities: set[Entity]) -> None:
        self._names = {key: found for key, found in self._names.items() if key in entities}
        self._labels = {key: found for key, found in self._labels.items() if key[0] in entities}

    def names(self, entity: Entity) -> list[Entity]:
        """Entities of the same kind, the closest first."""
        found = self._names.get(entity)
        if found is None:
            found = self._names[entity] = dict(self._search(entity))
        return sorted(found, key=lambda each: (found[each], each.iri))[:_MAX_SUGGESTED]

    def _search(self, entity: Entity) -> Iterator[tuple[Entity, int]]:
        if self._index is None:
            self._index = {}
            for each in self._symbols.declared | _BUILT_IN:
                name = _folded(each)
                self._index.setdefault((type(each), len(name)), {})[each] = name
        name = _folded(entity)
        slips = tolerance(name)
        for length in range(len(name) - slips, len(name) + slips + 1):
            yield from _close(name, self._index.get((type(entity), length), {}))

    def label(self, entity: Entity, written: str, quoted: bool) -> str | None:
        """A label of an entity of this kind. Without quotes, only the very same one counts."""
        labelled = self._symbols.labelled()
        close = self._labels.get((entity, written)) if quoted else [written]
        if close is None:
            slips = dict(_close(written.lower(), {label: label.lower() for label in labelled}))
            close = self._labels[entity, written] = sorted(slips, key=lambda it: (slips[it], it))
        for label in close:
            owners = labelled.get(label, ())
            if len(owners) == 1 and self._symbols.answer((type(entity), owners[0])):
                return label
        return None


def _folded(entity: Entity) -> str:
    return local_name(entity.iri).lower()


def _close(name: str, candidates: Mapping[K, str]) -> Iterator[tuple[K, int]]:
    """Names that differ in their numbers are members of a series, not misspellings."""
    limit, letters = tolerance(name), set(name)
    numbers = _DIGITS.findall(name)
    for key, other in candidates.items():
        if (
            abs(len(other) - len(name)) <= limit
            # Cat is no slip for Car, but Lge is one for Leg.
            and (max(len(name), len(other)) > 3 or sorted(other) == sorted(name))
            and (not numbers or numbers[-1] in other)
            and len(letters.difference(other)) <= limit
            and _DIGITS.findall(other) == numbers
            and (slips := distance(name, other, limit)) <= limit
        ):
            yield key, slips
