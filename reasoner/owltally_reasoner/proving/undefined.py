"""Weakening axioms so that they assume nothing about undefined datatypes and unreadable literals.

The reasoner gives each of these one possible meaning. A model found with it counts, but a
contradiction may be an artefact of it.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import Any

from owltally_reasoner import owl
from owltally_reasoner.modules.premises import Premise, unknown_in
from owltally_reasoner.owl import And, Axiom, DataProperty, Expression, Min, Not, Term


def left_undefined(premises: Sequence[Premise]) -> set[str]:
    """The unknowns that have no definition leading down to built-in datatypes."""
    involved = [premise for premise in premises if premise.unknowns]
    undefined = {iri for premise in involved for iri in premise.unknowns}
    definitions = [
        (premise.axiom.datatype.iri, set(premise.unknowns) - {premise.axiom.datatype.iri})
        for premise in involved
        if isinstance(premise.axiom, owl.DatatypeDefinition)
    ]
    while ready := {n for n, used in definitions if n in undefined and undefined.isdisjoint(used)}:
        undefined -= ready
    return undefined


def weakened(premise: Premise, undefined: Set[str]) -> Axiom | None:
    """An axiom without these datatypes that holds in every model of the given one, once the
    classes that it introduces are read as the restrictions that they stand for."""
    axiom = premise.axiom
    if undefined.isdisjoint(premise.unknowns):
        return axiom
    match axiom:
        case owl.DatatypeDefinition() | owl.Rule():
            return None
        case owl.Range(DataProperty() as role, values):
            axiom = owl.SubClassOf(owl.THING, owl.Only(role, values))
        case owl.PropertyAssertion(subject, role, value, negative):
            fact = owl.Value(role, value)
            axiom = owl.ClassAssertion(subject, Not(fact) if negative else fact)
    result: Axiom = _without(axiom, undefined)
    return result


def _without(term: Term, undefined: Set[str]) -> Any:
    if not any(unknown_in(part) in undefined for _, part in owl.walk(term)):
        return term
    match term:
        case owl.Some(DataProperty() as role, values):
            return _at_least(1, role, values)
        case owl.Value(DataProperty() as role, value):
            return _at_least(1, role, owl.OneOf((value,)))
        case owl.Only(DataProperty() as role, values):
            others = values.operand if isinstance(values, Not) else Not(values)
            return Not(_at_least(1, role, others))
        case Min(count, DataProperty() as role, values):
            return _at_least(count, role, values)
        case owl.Max(count, DataProperty() as role, values):
            return Not(_at_least(count + 1, role, values))
        case owl.Exactly(count, DataProperty() as role, values):
            return And((_at_least(count, role, values), Not(_at_least(count + 1, role, values))))
    for index, part in enumerate(owl.parts(term)):
        term = owl.replace_at(term, (index,), _without(part, undefined))
    return term


def _at_least(count: int, role: DataProperty, values: Expression) -> Expression:
    if count == 0:
        return owl.THING
    stand_in = owl.Class(f"urn:owltally:stands-for:{Min(count, role, values)}")
    return And((stand_in, Min(count, role, owl.ANY_LITERAL)))
