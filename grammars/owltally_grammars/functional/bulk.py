"""Reads a sound axiom straight to its terms, with no tree and no spans.

That is nearly all the work in a large file. Whatever would draw a message, and the spans if anyone
asks for them, are left to `items.py`, which goes through the same grammar.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cache
from typing import Any

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity

from owltally_grammars.constructors import CONSTRUCTORS, construct
from owltally_grammars.document import Problem, Span, SpanTree
from owltally_grammars.functional.scanning import plain_words, scan, string_value
from owltally_grammars.text import limits
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import Grammar, Mismatch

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


class _Name(Node):
    """One token for all the places of a name, so that they share their entity too."""

    __slots__ = ("entity", "iri", "seen")

    entity: Entity | None
    iri: str
    seen: list[Entity]


class Words(dict[str, Node]):
    """The tokens of one reading, by their text."""

    def __init__(self, prefixes: dict[str, str]) -> None:
        self._prefixes = prefixes
        self._seen: list[Entity] = []

    def __missing__(self, word: str) -> Node:
        if word[0] == "<" and len(word) > 1:
            token = self._name("FULL_IRI", word, word[1:-1])
        elif word[0] == '"' and len(word) > 1:
            return Node("STRING", 0, 0, word)
        else:
            token = next(scan(word))
            if token.kind == "NODE_ID":
                token = self._name(token.kind, word, word)
            elif token.kind == "NAME":
                prefix, _, local = word.partition(":")
                if prefix not in self._prefixes or "," in local or "\\" in local:
                    raise _Unusual
                token = self._name(token.kind, word, self._prefixes[prefix] + local)
        self[word] = token
        return token

    def _name(self, kind: str, word: str, iri: str) -> Node:
        name = _Name(kind, 0, 0, word)
        name.iri, name.entity, name.seen = iri, None, self._seen
        return name

    def entity(self, kind: Callable[[str], Entity], word: str) -> Entity:
        """For a name that the skimmer has found."""
        name: Any = self[word]
        if type(name.entity) is not kind:
            name.entity = kind(name.iri)
        entity: Entity = name.entity
        return entity

    def axiom(self, written: str) -> tuple[Axiom, int, tuple[Entity, ...]] | None:
        """The axiom, its end and the entities in it, if that is all there is to the text."""
        words, end = plain_words(written), len(written)
        while words and words[-1][0] == "#":
            end = written.rindex(words.pop(), 0, end)
        if len(words) > _LONGEST or words.count("(") > limits.MAX_NESTING:
            return None
        self._seen.clear()
        try:
            axiom = _grammar().parse(list(map(self.__getitem__, words)))
        except (Mismatch, _Unusual):
            return None
        if axiom is None:  # an annotation of the ontology
            return None
        return axiom, written.rindex(")", 0, end) + 1, tuple(self._seen)


def _named(kind: Callable[[str], Entity]) -> Any:
    def entity(parts: list[_Name]) -> Entity | None:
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


def _unusual(parts: list[Any]) -> None:
    raise _Unusual


class _Terms:
    """The inline transformer: a method for each rule of the grammar."""

    prefix_declaration = import_declaration = entity = annotation_axiom = staticmethod(_unusual)
    axiom = class_expression = data_range = inverse_object_property = staticmethod(_compound)
    property_chain = body = head = atom = variable = staticmethod(_compound)
    class_name = _named(owl.Class)
    datatype = _named(owl.Datatype)
    object_property = _named(owl.ObjectProperty)
    data_property = _named(owl.DataProperty)
    annotation_property = _named(owl.AnnotationProperty)
    individual = _named(owl.Individual)

    def annotation(self, parts: list[Any]) -> None:
        return None

    def object_keys(self, parts: list[Any]) -> list[Any]:
        return parts[1:-1]

    data_keys = object_keys

    def bare_iri(self, parts: list[_Name]) -> str:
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
    return Grammar(os.path.join(os.path.dirname(__file__), "functional.lark"), transformer=_Terms())
