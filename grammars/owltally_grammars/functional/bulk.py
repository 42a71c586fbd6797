"""Reads a sound axiom straight to its terms, with no tree and no spans.

That is nearly all the work in a large file. Whatever would draw a message, and the spans if anyone
asks for them, are left to `items.py`, which goes through the same grammar.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Axiom, Entity

from owltally_grammars.constructors import ANNOTATION_AXIOMS, AXIOMS, CONSTRUCTORS, construct
from owltally_grammars.document import Problem, Span, SpanTree
from owltally_grammars.functional.scanning import kind_of, plain_words, string_value
from owltally_grammars.text import limits
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import Grammar, Mismatch

# An axiom, where it ends, and the entities in it.
Sound: TypeAlias = tuple[Axiom, int, tuple[Entity, ...]]

_LOGICAL = frozenset(AXIOMS) - {*ANNOTATION_AXIOMS, "Declaration"}
_LONGEST = 100_000  # tokens; past that, the budget has to be watched
_NOWHERE = Span(0, 0)
_NO_TREE = SpanTree(0, 0)
# The constructors that are applied to their operands as they stand.
_DIRECT = {
    name: each.make
    for name, each in CONSTRUCTORS.items()
    if each.rest is None and each.default is None and name != "SubObjectPropertyOf"
}


class _Unusual(Exception):
    """There is something to say about this text."""


class _Word(Node):
    """One token for all the places of a word, so that those of a name share their entity too."""

    __slots__ = ("entity", "iri", "seen")

    entity: Entity | None
    iri: str
    seen: list[Entity]  # the entities of the axiom that is being read


class Words(dict[str, Node]):
    """The tokens of one reading, by their text."""

    def __init__(self, prefixes: dict[str, str]) -> None:
        self._prefixes = prefixes
        self._seen: list[Entity] = []

    def __missing__(self, word: str) -> Node:
        if word[0] == '"' and len(word) > 1:
            return _grammar().typed(Node("STRING", 0, 0, word))
        kind, iri = kind_of(word), word
        if kind == "FULL_IRI":
            iri = word[1:-1]
        elif kind == "NAME":
            prefix, _, local = word.partition(":")
            if prefix not in self._prefixes or "," in local or "\\" in local:
                raise _Unusual
            iri = self._prefixes[prefix] + local
        token = self[word] = _Word(kind, 0, 0, word)
        token.iri, token.entity, token.seen = iri, None, self._seen
        return _grammar().typed(token)

    def entity(self, kind: Callable[[str], Entity], word: str) -> Entity:
        """For a name that the skimmer has found."""
        name: Any = self[word]
        if type(name.entity) is not kind:
            name.entity = kind(name.iri)
        entity: Entity = name.entity
        return entity

    def axioms(self, items: Sequence[str], budget: Budget) -> list[Sound | None]:
        """For each item, its axiom, if that is all there is to it."""
        found: list[Sound | None] = [None] * len(items)
        candidates: list[tuple[int, int]] = []
        tokens: list[Node] = []
        for index, written in enumerate(items):
            words, end = plain_words(written), len(written)
            while words and words[-1][0] == "#":
                end = written.rindex(words.pop(), 0, end)
            if not words or words[0] not in _LOGICAL or words[-1] != ")" or _is_long(words):
                continue
            try:
                tokens += [*map(self.__getitem__, words)]
            except _Unusual:
                continue
            candidates.append((index, written.rindex(")", 0, end) + 1))
        parsed = self._parsed(tokens, budget)
        if len(parsed) == len(candidates):  # each item starts an axiom, so none holds two
            for (index, end), (axiom, entities) in zip(candidates, parsed, strict=True):
                found[index] = axiom, end, entities
        elif len(items) > 1:
            for index, _ in candidates:
                (found[index],) = self.axioms([items[index]], budget)
        return found

    def _parsed(self, tokens: list[Node], budget: Budget) -> list[tuple[Axiom, tuple[Entity, ...]]]:
        self._seen.clear()
        try:
            return _grammar().parse_typed(tokens, budget) if tokens else []
        except (Mismatch, _Unusual):
            return []


def _is_long(words: list[str]) -> bool:
    size = len(words)
    return size > limits.MAX_NESTING and (size > _LONGEST or words.count("(") > limits.MAX_NESTING)


def _named(kind: Callable[[str], Entity]) -> Any:
    def entity(parts: list[_Word]) -> Entity | None:
        name = parts[0]
        found = name.entity
        if found is None or type(found) is not kind:
            found = name.entity = kind(name.iri)
        name.seen.append(found)
        return found

    return staticmethod(entity)


def _compound(parts: list[Any]) -> Any:
    name, operands = parts[0].text, parts[2:-1]
    while operands and operands[0] is None:  # an annotation
        del operands[0]
    if make := _DIRECT.get(name):
        return make(*operands)
    if name == "HasKey":
        operands = [operands[0], *operands[1], *operands[2]]
    problems: list[Problem] = []
    term, _ = construct(name, [(each, _NO_TREE) for each in operands], _NOWHERE, problems)
    if problems:
        raise _Unusual
    return term


class _Terms:
    """The inline transformer: a method for each rule of the grammar."""

    class_expression = data_range = inverse_object_property = staticmethod(_compound)
    property_chain = body = head = atom = variable = staticmethod(_compound)
    class_name = _named(owl.Class)
    datatype = _named(owl.Datatype)
    object_property = _named(owl.ObjectProperty)
    data_property = _named(owl.DataProperty)
    annotation_property = _named(owl.AnnotationProperty)
    individual = _named(owl.Individual)

    def axioms(self, parts: list[Any]) -> list[Any]:
        return parts

    def axiom(self, parts: list[Any]) -> tuple[Axiom, tuple[Entity, ...]]:
        seen = parts[0].seen
        entities = tuple(seen)
        seen.clear()
        return _compound(parts), entities

    def annotation(self, parts: list[Any]) -> None:
        return None

    def object_keys(self, parts: list[Any]) -> list[Any]:
        return parts[1:-1]

    data_keys = object_keys

    def bare_iri(self, parts: list[_Word]) -> str:
        return parts[0].iri

    def count(self, parts: list[Node]) -> int:
        count = limits.cardinality(parts[0].text)
        if count is None:
            raise _Unusual
        return count

    def facet(self, parts: list[Any]) -> owl.Facet:
        return owl.Facet(parts[0].iri, parts[1])

    def literal(self, parts: list[Any]) -> owl.Literal:
        lexical = string_value(parts[0].text)
        if len(parts) == 1:
            return owl.Literal(lexical)
        if isinstance(parts[1], owl.Datatype):
            return owl.Literal(lexical, parts[1].iri)
        return owl.Literal(lexical, owl.RDF + "PlainLiteral", parts[1].text[1:])


@cache
def _grammar() -> Grammar:
    path = os.path.join(os.path.dirname(__file__), "functional.lark")
    return Grammar(path, start="axioms", transformer=_Terms())
