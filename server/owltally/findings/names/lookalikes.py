"""Finds the names, labels and namespaces that another may be a misspelling of."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TypeAlias

from owltally_grammars.text.spelling import distance, tolerance
from owltally_grammars.vocabulary import local_name
from owltally_reasoner.owl import Entity

_DIGITS = re.compile(r"\d+")
_WORD = re.compile(r"[^\W_]+")
_SHORT_WORD = 4
_MAX_SUGGESTED = 3

# Names that differ in their numbers are members of a series, not misspellings.
_Shelf: TypeAlias = tuple[int, tuple[str, ...]]


class Spellings:
    """Words with what each stands for, shelved by their length and their numbers."""

    def __init__(self, words: Iterable[tuple[str, str]]) -> None:
        self._shelves: dict[_Shelf, list[tuple[str, str]]] = {}
        for word, meaning in words:
            word = word.lower()
            shelf = len(word), tuple(_DIGITS.findall(word))
            self._shelves.setdefault(shelf, []).append((word, meaning))

    def close_to(self, word: str) -> Iterator[tuple[int, str]]:
        """Meanings, each with the number of slips. Case does not count."""
        word = word.lower()
        limit, letters, numbers = tolerance(word), set(word), tuple(_DIGITS.findall(word))
        for length in range(len(word) - limit, len(word) + limit + 1):
            for other, meaning in self._shelves.get((length, numbers), ()):
                if (
                    len(letters.difference(other)) <= limit
                    # Cat is no slip for Car, but Lge is one for Leg.
                    and (max(len(word), length) > 3 or sorted(other) == sorted(word))
                    and (slips := distance(word, other, limit)) <= limit
                ):
                    yield slips, meaning


class Lookalikes:
    def __init__(self, iris: Mapping[type[Entity], Collection[str]]) -> None:
        self._iris = iris
        self._spellings: dict[type[Entity], Spellings] = {}

    def of(self, entity: Entity) -> list[str]:
        """The IRIs of entities of the same kind: the closest first, then those beside it."""
        kind, name = type(entity), local_name(entity.iri)
        if kind not in self._spellings:
            self._spellings[kind] = Spellings((local_name(iri), iri) for iri in self._iris[kind])
        namespace = entity.iri.removesuffix(name)
        ranked = sorted(
            (slips, iri.removesuffix(local_name(iri)) != namespace, iri)
            for slips, iri in self._spellings[kind].close_to(name)
            if iri != entity.iri
        )
        return [iri for *_, iri in ranked[:_MAX_SUGGESTED]]


def _bare(namespace: str) -> str:
    return namespace.lower().replace("https:", "http:", 1).replace("//www.", "//", 1).rstrip("#/")


def near_namespaces(namespace: str, others: Iterable[str]) -> list[str]:
    """Those that are one character off, or differ by `https`, `www.`, case, or the last mark."""
    bare = _bare(namespace)
    return sorted(other for other in others if other != namespace and _is_slip(bare, _bare(other)))


def _is_slip(one: str, other: str) -> bool:
    """Not where a number or a short word differs: `v1` is not `v2`, and `GO_` is not `SO_`."""
    if distance(one, other, 1) > 1 or _DIGITS.findall(one) != _DIGITS.findall(other):
        return False
    words = set(_WORD.findall(one)) ^ set(_WORD.findall(other))
    return not words or max(map(len, words)) > _SHORT_WORD
