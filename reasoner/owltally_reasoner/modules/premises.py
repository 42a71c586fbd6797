"""Axioms as modules and diagnoses handle them: looked into once, and hashed by identity."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Class, DataProperty, ObjectProperty, parts

# What can be found empty.
Named: TypeAlias = Class | ObjectProperty | DataProperty
# What a conflict leaves empty. None stands for the ontology, which then has no model.
Subject: TypeAlias = Named | None

BUILT_IN = frozenset(each.iri for each in owl.TOPS_AND_BOTTOMS)
# Axioms that say the same of every two of their operands.
PAIRWISE = (
    owl.EquivalentClasses,
    owl.DisjointClasses,
    owl.EquivalentProperties,
    owl.DisjointProperties,
    owl.SameIndividual,
    owl.DifferentIndividuals,
)
_UNORDERED = frozenset({*PAIRWISE, owl.InverseProperties})
_ASSERTIONS = frozenset(
    {owl.ClassAssertion, owl.PropertyAssertion, owl.SameIndividual, owl.DifferentIndividuals}
    | {owl.Rule}  # it speaks of named individuals alone
)


def unknown_in(term: owl.Term) -> str | None:
    """The name of a datatype or literal that has no built-in meaning."""
    if type(term) is owl.Datatype:
        return None if term.iri == owl.ANY_LITERAL.iri else _unknown_datatype(term.iri)
    if type(term) is not owl.Literal or term.language or _is_in_the_map(term.datatype):
        return None
    from owltally_reasoner.datatypes import is_unreadable

    if is_unreadable(term):
        return f'"{term.lexical}"^^{term.datatype}'
    return _unknown_datatype(term.datatype)


@lru_cache(maxsize=1024)
def _unknown_datatype(iri: str) -> str | None:
    from owltally_reasoner.datatypes import is_built_in

    return None if is_built_in(owl.Datatype(iri)) else iri


@lru_cache(maxsize=1024)
def _is_in_the_map(iri: str) -> bool:
    """OWL 2's own datatypes have no unreadable literals: those are set aside."""
    from owltally_reasoner.datatypes.catalogue import KNOWN

    return iri in KNOWN and KNOWN[iri].in_owl


class Premise:
    __slots__ = ("axiom", "is_assertion", "is_far_reaching", "names", "unknowns", "unordered")

    def __init__(self, axiom: Axiom) -> None:
        self.axiom = axiom
        self.is_assertion = type(axiom) in _ASSERTIONS
        # Whether it lets the assertions bear on which classes are empty.
        self.is_far_reaching = False
        self.unknowns: tuple[str, ...] = ()
        self.unordered = _unordered(axiom) if type(axiom) in _UNORDERED else None
        names: list[Named] = []
        terms: list[Any] = []
        if type(axiom) is owl.PropertyAssertion:
            terms += [axiom.property, axiom.value]
        elif type(axiom) is owl.SubClassOf:
            terms += [axiom.sub, axiom.sup]
        else:
            terms += [axiom.type] if type(axiom) is owl.ClassAssertion else parts(axiom)
        for term in terms:
            kind = type(term)
            if kind is Class or kind is ObjectProperty or kind is DataProperty:
                if term.iri not in BUILT_IN:
                    names.append(term)
                elif term == owl.TOP_OBJECT_PROPERTY:
                    self.is_far_reaching = True
            elif kind is owl.Some:
                terms += (term.property, term.filler)
            elif kind is owl.Individual:
                self.is_far_reaching |= not self.is_assertion
            elif kind is owl.Datatype or kind is owl.Literal:
                if unknown := unknown_in(term):
                    self.unknowns += (unknown,)
            else:
                terms += parts(term)
        self.names = tuple(names)

    def __repr__(self) -> str:
        return f"Premise({self.axiom})"


# Some of an ontology's premises, in its order.
Premises: TypeAlias = tuple[Premise, ...]


def axioms_of(premises: Iterable[Premise]) -> tuple[Axiom, ...]:
    return tuple(premise.axiom for premise in premises)


def names_in(premises: Iterable[Premise]) -> list[Named]:
    found = {(type(name), name.iri): name for premise in premises for name in premise.names}
    return list(found.values())


class Register:
    """Gives an axiom the same premise from one version of an ontology to the next.

    Editors write a disjointness in the frames of both classes. Of axioms that differ only in the
    order of their operands, the first stands for all, or each conflict would be found twice.
    """

    def __init__(self) -> None:
        self._by_axiom: dict[Axiom, Premise] = {}
        self._latest: tuple[tuple[Axiom, ...], list[Premise]] = (), []

    def copy(self) -> Register:
        other = Register()
        other._by_axiom, other._latest = dict(self._by_axiom), self._latest
        return other

    def enter(self, axioms: Iterable[Axiom]) -> Premises:
        """The premises of a new version, each once."""
        latest = tuple(axioms)
        # Hashing an axiom is slow, and an edit leaves most of them the same objects.
        by_id = dict(zip(map(id, self._latest[0]), self._latest[1], strict=True))
        register = self._by_axiom.setdefault
        entered = [by_id.get(id(each)) or register(each, Premise(each)) for each in latest]
        self._latest = latest, entered
        premises = dict.fromkeys(entered)
        if len(self._by_axiom) > 2 * len(latest) + 1000:
            self._by_axiom = {each.axiom: each for each in premises}
        firsts: dict[frozenset[object], Premise] = {}
        for key, premise in [(each.unordered, each) for each in premises if each.unordered]:
            if firsts.setdefault(key, premise) is not premise:
                del premises[premise]
        return tuple(premises)


def _unordered(axiom: Axiom) -> frozenset[object] | None:
    operands = parts(axiom)
    key = frozenset([type(axiom), *operands])
    # A repeated operand is disjoint from itself, which a set would lose.
    return key if len(key) > len(operands) else None
