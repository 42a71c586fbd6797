"""Entailment as refutation: an axiom follows when every way to break it is impossible."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product
from math import prod
from typing import assert_never

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.owl import (
    ANY_LITERAL,
    THING,
    And,
    Axiom,
    DataProperty,
    Expression,
    Individual,
    Literal,
    Not,
    OneOf,
    Only,
    Property,
    PropertyAssertion,
    Some,
    Trait,
)
from owltally_reasoner.proving.prover import Probe

MOST_KEY_CASES = 5000

_FRESH = "urn:owltally:fresh:"
MARKED = owl.Class(_FRESH + "class")
LINK = owl.ObjectProperty(_FRESH + "link")
_SOME_VALUES = DataProperty(_FRESH + "values")
# Anonymous, so that no key applies to them.
_FIRST, _SECOND = Individual(f"_:{_FRESH}first"), Individual(f"_:{_FRESH}second")


def counterexamples(axiom: Axiom, ontology: Sequence[Axiom], budget: Budget) -> Iterator[Probe]:
    """Probes that are all refuted just when the ontology entails the axiom."""
    match axiom:
        case owl.SubClassOf(sub, sup):
            yield Probe(sub if sup == owl.NOTHING else And((sub, Not(sup))))
        case owl.EquivalentClasses(operands):
            for sub, sup in pairwise((*operands, *operands[:1])):
                yield Probe(And((sub, Not(sup))))
        case owl.DisjointClasses(operands):
            for index, first in enumerate(operands[:-1]):
                yield Probe(And((first, owl.Or(operands[index + 1 :]))))
        case owl.DisjointUnion(whole, operands):
            for half in (
                owl.EquivalentClasses((whole, owl.Or(operands))),
                owl.DisjointClasses(operands),
            ):
                yield from counterexamples(half, ontology, budget)
        case owl.SubPropertyOf(lower, upper):
            yield from _outside((lower,), upper)
        case owl.SubPropertyChain(chain, upper):
            yield from _outside(chain, upper)
        case owl.EquivalentProperties(properties):
            for lower, upper in pairwise((*properties, *properties[:1])):
                yield from _outside((lower,), upper)
        case owl.InverseProperties(forth, back):
            yield from _outside((forth,), owl.inverse_of(back))
            yield from _outside((back,), owl.inverse_of(forth))
        case owl.DisjointProperties(properties):
            yield from map(_overlap, combinations(properties, 2))
        case owl.Domain(role, domain):
            anything = ANY_LITERAL if isinstance(role, DataProperty) else THING
            yield Probe(And((Some(role, anything), Not(domain))))
        case owl.Range(role, values):
            yield Probe(Some(role, Not(values)))
        case owl.Characteristic(role, trait):
            yield from _without_trait(role, trait)
        case owl.DatatypeDefinition(datatype, values):
            yield Probe(Some(_SOME_VALUES, And((datatype, Not(values)))))
            yield Probe(Some(_SOME_VALUES, And((values, Not(datatype)))))
        case owl.HasKey():
            yield from _twins(axiom, ontology, budget)
        case owl.Rule():
            yield from _broken(axiom)
        case owl.ClassAssertion(individual, expression):
            yield Probe(And((OneOf((individual,)), Not(expression))))
        case PropertyAssertion(subject, role, value, negative):
            fact = owl.Value(role, value)
            yield Probe(And((OneOf((subject,)), fact if negative else Not(fact))))
        case owl.SameIndividual(individuals):
            for one, other in pairwise(individuals):
                yield Probe(And((OneOf((one,)), Not(OneOf((other,))))))
        case owl.DifferentIndividuals(individuals):
            for index, one in enumerate(individuals[:-1]):
                yield Probe(And((OneOf((one,)), OneOf(individuals[index + 1 :]))))
        case _:
            assert_never(axiom)


def members(count: int, expression: Expression) -> Probe:
    """That many different members of a class, each written out."""
    witnesses = tuple(Individual(f"_:{_FRESH}member-{index}") for index in range(count))
    facts = (owl.ClassAssertion(witness, expression) for witness in witnesses)
    return Probe(None, (owl.DifferentIndividuals(witnesses), *facts))


def _outside(chain: Sequence[Property], upper: Property) -> Iterator[Probe]:
    """A path along the chain whose ends `upper` does not relate."""
    if upper == owl.TOP_DATA_PROPERTY:
        return
    if isinstance(upper, DataProperty):
        assumptions = (
            owl.SubPropertyOf(_SOME_VALUES, chain[0]),
            owl.DisjointProperties((_SOME_VALUES, upper)),
        )
        yield Probe(Some(_SOME_VALUES, ANY_LITERAL), assumptions)
        return
    path: Expression = MARKED
    for role in reversed(chain):
        path = Some(role, path)
    yield Probe(And((path, Only(upper, Not(MARKED)))))


def _overlap(roles: Sequence[Property]) -> Probe:
    if isinstance(roles[0], DataProperty):
        shared = tuple(owl.SubPropertyOf(_SOME_VALUES, role) for role in roles)
        return Probe(Some(_SOME_VALUES, ANY_LITERAL), shared)
    return Probe(None, tuple(PropertyAssertion(_FIRST, role, _SECOND) for role in roles))


def _without_trait(role: Property, trait: Trait) -> Iterator[Probe]:
    if isinstance(role, DataProperty):
        yield Probe(owl.Min(2, role, ANY_LITERAL))
        return
    match trait:
        case Trait.FUNCTIONAL | Trait.INVERSE_FUNCTIONAL:
            # Two values are told apart by a class, since the property may not be countable.
            counted = role if trait is Trait.FUNCTIONAL else owl.inverse_of(role)
            yield Probe(And((Some(counted, MARKED), Some(counted, Not(MARKED)))))
        case Trait.REFLEXIVE:
            yield Probe(And((MARKED, Only(role, Not(MARKED)))))
        case Trait.IRREFLEXIVE:
            yield Probe(None, (PropertyAssertion(_FIRST, role, _FIRST),))
        case Trait.SYMMETRIC:
            yield from _outside((role,), owl.inverse_of(role))
        case Trait.ASYMMETRIC:
            yield _overlap((role, owl.inverse_of(role)))
        case Trait.TRANSITIVE:
            yield from _outside((role, role), role)


def _broken(rule: owl.Rule) -> Iterator[Probe]:
    """New named individuals of which the body holds, and one atom of the head does not."""

    def fact(atom: owl.Atom, holds: bool) -> Axiom:
        terms = [
            Individual(_FRESH + term.iri) if isinstance(term, owl.Variable) else term
            for term in owl.arguments_of(atom)
        ]
        match atom, terms:
            case owl.ClassAtom(expression), [Individual() as subject]:
                pass
            case owl.SameAtom() | owl.DifferentAtom(), [Individual() as subject, other]:
                expression, holds = OneOf((other,)), holds == isinstance(atom, owl.SameAtom)
            case owl.PropertyAtom(role), [Individual() as subject, other] if isinstance(
                role, DataProperty
            ) == isinstance(other, Literal):
                expression = owl.Value(role, other)
            case _:
                raise Undecided("whether a rule about data values follows is not decided")
        return owl.ClassAssertion(subject, expression if holds else Not(expression))

    body = tuple(fact(atom, True) for atom in rule.body)
    yield from [Probe(None, (*body, fact(atom, False))) for atom in rule.head] or [
        Probe(None, body)
    ]


def _twins(key: owl.HasKey, ontology: Sequence[Axiom], budget: Budget) -> Iterator[Probe]:
    """Two different named members with the same key values."""
    twins = Individual(_FRESH + "first"), Individual(_FRESH + "second")
    data_keys = sum(isinstance(role, DataProperty) for role in key.properties)
    samples = sample_values([*ontology, key], data_keys, budget) if data_keys else []
    choices: list[Sequence[Individual | Literal]] = [
        samples if isinstance(role, DataProperty) else [Individual(f"{_FRESH}value-{index}")]
        for index, role in enumerate(key.properties)
    ]
    if prod(map(len, choices)) > MOST_KEY_CASES:
        raise Undecided("there are too many kinds of data value to try for this key")
    members = [owl.ClassAssertion(twin, key.subject) for twin in twins]
    for values in product(*choices):
        facts = [
            PropertyAssertion(twin, role, value)
            for twin in twins
            for role, value in zip(key.properties, values, strict=True)
        ]
        yield Probe(None, (owl.DifferentIndividuals(twins), *members, *facts))


def sample_values(axioms: Sequence[owl.Term], each: int, budget: Budget) -> list[Literal]:
    """`each` values of every kind that the axioms can tell apart. OWL cannot say that two
    individuals share some value, but values of one kind are interchangeable."""
    from owltally_reasoner.datatypes import EVERYTHING, DataRanges

    ranges = DataRanges([a for a in axioms if isinstance(a, owl.DatatypeDefinition)], budget)
    mentioned = {
        OneOf((part,)) if isinstance(part, Literal) else part: None
        for axiom in axioms
        for _, part in owl.walk(axiom)
        if isinstance(part, Literal | owl.Datatype | owl.Restricted)
    }
    kinds = [EVERYTHING]
    for values in map(ranges.values, mentioned):
        budget.check()
        halves = (kind & side for side in (values, ~values) for kind in kinds)
        kinds = [half for half in halves if not half.is_empty()]
    return [literal for kind in kinds for literal in kind.literals(each)]
