"""Reads a SWRL rule against a finite interpretation, by trying every binding."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, Protocol, TypeAlias, assert_never

from owltally_reasoner import owl
from owltally_reasoner.datatypes import value_key
from owltally_reasoner.swrl import builtins, safety

Binding: TypeAlias = dict[owl.Argument, Any]


class Model(Protocol):
    individuals: dict[owl.Individual, int]

    @property
    def in_range(self) -> Callable[[Any, owl.Expression], bool]: ...

    def members(self, expression: owl.Expression) -> set[int]: ...

    def pairs(self, name: owl.Property) -> set[tuple[int, Any]]: ...


def satisfies(model: Model, rule: owl.Rule) -> bool:
    return all(
        rule.head and all(_is_true(model, atom, binding) for atom in rule.head)
        for binding in _bindings(model, rule)
        if all(_is_true(model, atom, binding) for atom in rule.body)
    )


def _bindings(model: Model, rule: owl.Rule) -> Iterator[Binding]:
    named = {element for name, element in model.individuals.items() if not name.is_anonymous}
    domains: dict[owl.Argument, set[Any]] = {}
    for atom in (*rule.head, *rule.body):
        domains.update(dict.fromkeys(safety.individual_arguments(atom), named))
        for term in owl.arguments_of(atom):
            if isinstance(term, owl.Individual):
                domains[term] = {model.individuals[term]}
            elif isinstance(term, owl.Literal):
                domains[term] = {value_key(term)}
    for atom in rule.body:
        if isinstance(atom, owl.PropertyAtom) and atom.value not in domains:
            domains[atom.value] = {value for _, value in model.pairs(atom.property)}
    computing = [atom for atom in rule.body if isinstance(atom, owl.BuiltInAtom)]
    for choice in product(*domains.values()):
        binding = dict(zip(domains, choice, strict=True))
        for atom in computing * len(computing):
            if None not in binding.values() and (new := safety.computed_by(atom, binding.keys())):
                known = tuple([binding[each] for each in atom.arguments if each != new])
                binding[new] = builtins.result_of(atom.iri, known)
        if None not in binding.values():
            yield binding


def _is_true(model: Model, atom: owl.Atom, binding: Binding) -> bool:
    terms = tuple([binding[term] for term in owl.arguments_of(atom)])
    match atom:
        case owl.ClassAtom(expression):
            return terms[0] in model.members(expression)
        case owl.DataRangeAtom(values):
            return model.in_range(terms[0], values)
        case owl.PropertyAtom(name):
            return terms in model.pairs(name)
        case owl.SameAtom() | owl.DifferentAtom():
            return bool(terms[0] == terms[1]) == isinstance(atom, owl.SameAtom)
        case owl.BuiltInAtom(iri):
            return builtins.holds(iri, terms, lambda: None)
    assert_never(atom)
