"""What follows from an axiom, given what is known."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, permutations

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.argument.knowledge import Knowledge, Reasons, kept_apart
from owltally_reasoner.diagnosis.argument.steps import (
    Claim,
    Contradiction,
    Edge,
    Fault,
    Member,
    Move,
    Same,
    Step,
    Thing,
    is_data,
)
from owltally_reasoner.owl import Axiom, Expression, Property, Trait


def simplified(claim: Claim) -> list[Claim]:
    """Claims of the few kinds that the rules below know."""
    axioms: Sequence[Axiom] = [claim.needed]
    match claim.needed:
        case owl.EquivalentClasses(operands):
            pairs = [pair for each in pairwise(operands) for pair in permutations(each)]
            axioms = [owl.SubClassOf(*pair) for pair in pairs]
        case owl.DisjointUnion(whole, operands):
            axioms = [owl.DisjointClasses(operands), owl.SubClassOf(whole, owl.Or(operands))]
            axioms += [owl.SubClassOf(operand, whole) for operand in operands]
    return [Claim(claim.written, axiom) for axiom in axioms]


def asserted(claim: Claim) -> Iterator[Step]:
    match claim.needed:
        case owl.ClassAssertion(individual, kind):
            yield Step(Member(individual, kind), claim=claim)
        case owl.PropertyAssertion(subject, prop, value, False):
            yield Step(Edge(subject, prop, value), claim=claim)
        case owl.PropertyAssertion(subject, prop, value, True):
            yield Step(Member(subject, owl.Not(owl.Value(prop, value))), claim=claim)
        case owl.SameIndividual(individuals):
            yield from (Step(Same(*pair), claim=claim) for pair in pairwise(individuals))


def consequences(known: Knowledge, thing: Thing, claim: Claim) -> Iterator[Step]:
    if operands := kept_apart(claim.needed):
        yield from _apart(known, thing, claim, operands)
        return
    match claim.needed:
        case owl.SubClassOf(sub, sup) if (reasons := known.holds(thing, sub)) is not None:
            if sup == owl.NOTHING:
                yield Step(Contradiction(Fault.IMPOSSIBLE, thing, (sub,)), reasons, claim)
            is_plain = isinstance(sub, owl.Class | owl.OneOf)
            yield Step(
                Member(thing, sup), reasons, claim, Move.PLAIN if is_plain else Move.INFERRED
            )
        case owl.Domain(prop, domain):
            for _, edge in known.values_of(thing, prop):
                yield Step(Member(thing, domain), (edge,), claim, Move.INFERRED)
        case owl.Range(prop, filler):
            for value, edge in known.values_of(thing, prop):
                yield Step(Member(value, filler), (edge,), claim, Move.INFERRED)
        case owl.Characteristic(prop, trait):
            yield from _trait(known, thing, claim, prop, trait)
        case owl.DisjointProperties(properties):
            for one, other in combinations(properties, 2):
                yield from _forbidden(known, thing, claim, one, other)
        case owl.HasKey(subject, properties):
            yield from _keyed(known, thing, claim, subject, properties)
    for chain, sup_property in _chains(claim.needed):
        ends: dict[Thing, Reasons] = {thing: ()}
        for link in chain:
            ends = {
                value: (*path, edge)
                for end, path in ends.items()
                for value, edge in known.values_of(end, link)
            }
        for end, path in ends.items():
            yield Step(Edge(thing, sup_property, end), path, claim, Move.INFERRED)


def open_conditions(known: Knowledge, thing: Thing, claim: Claim) -> Iterator[Expression]:
    """What an inclusion still waits for, where that may be true without ever being derived."""
    if not isinstance(axiom := claim.needed, owl.SubClassOf):
        return
    conditions = axiom.sub.operands if isinstance(axiom.sub, owl.And) else (axiom.sub,)
    unmet = [each for each in conditions if known.holds(thing, each) is None]
    if known.holds(thing, axiom.sup) is None and all(map(_may_stay_hidden, unmet)):
        yield from unmet[:1]


def _may_stay_hidden(condition: Expression) -> bool:
    return any(
        isinstance(part, owl.Only | owl.Not | owl.Cardinality) for _, part in owl.walk(condition)
    )


def _chains(axiom: Axiom) -> Sequence[tuple[Sequence[Property], Property]]:
    match axiom:
        case owl.SubPropertyOf(sub, sup):
            return [([sub], sup)]
        case owl.SubPropertyChain(chain, role):
            return [(chain, role)]
        case owl.EquivalentProperties(operands):
            return [([sub], sup) for sub, sup in permutations(operands, 2)]
        case owl.InverseProperties(one, other):
            return [([owl.inverse_of(one)], other), ([owl.inverse_of(other)], one)]
        case owl.Characteristic(prop, Trait.TRANSITIVE):
            return [([prop, prop], prop)]
        case owl.Characteristic(owl.ObjectProperty() | owl.Inverse() as role, Trait.SYMMETRIC):
            return [([owl.inverse_of(role)], role)]
    return []


def _apart(
    known: Knowledge, thing: Thing, claim: Claim, operands: Sequence[Expression]
) -> Iterator[Step]:
    held = [(each, why) for each in operands if (why := known.holds(thing, each)) is not None]
    if len(held) > 1:
        (one, first), (other, second) = held[:2]
        match one, other:
            case owl.OneOf((name,)), owl.OneOf((other_name,)):
                fault = Contradiction(Fault.DIFFERENT, name, other=other_name)
            case _:
                fault = Contradiction(Fault.DISJOINT, thing, (one, other))
        yield Step(fault, (*first, *second), claim)
    for one, reasons in held:
        for other in operands:
            if other is not one and not isinstance(other, owl.Class | owl.OneOf):
                yield Step(Member(thing, owl.Not(other)), reasons, claim, Move.INFERRED)


def _trait(
    known: Knowledge, thing: Thing, claim: Claim, prop: Property, trait: Trait
) -> Iterator[Step]:
    reverse = prop if isinstance(prop, owl.DataProperty) else owl.inverse_of(prop)
    if trait in (Trait.FUNCTIONAL, Trait.INVERSE_FUNCTIONAL):
        limit = owl.ANY_LITERAL if isinstance(prop, owl.DataProperty) else owl.THING
        counted = prop if trait is Trait.FUNCTIONAL else reverse
        yield Step(Member(thing, owl.Max(1, counted, limit)), claim=claim)
    elif trait is Trait.REFLEXIVE:
        yield Step(Edge(thing, prop, thing), claim=claim)
    elif trait is Trait.ASYMMETRIC:
        yield from _forbidden(known, thing, claim, prop, reverse)
    elif trait is Trait.IRREFLEXIVE and (loop := known.edges[thing].get((prop, thing))):
        yield Step(Contradiction(Fault.FORBIDDEN, thing, (prop,), thing), (loop,), claim)


def _forbidden(
    known: Knowledge, thing: Thing, claim: Claim, one: Property, other: Property
) -> Iterator[Step]:
    for value, edge in known.values_of(thing, one):
        if second := known.edges[thing].get((other, value)):
            fault = Contradiction(Fault.FORBIDDEN, thing, (one, other), value)
            yield Step(fault, (edge, second), claim)


def _keyed(
    known: Knowledge, thing: Thing, claim: Claim, subject: Expression, key: Sequence[Property]
) -> Iterator[Step]:
    named = [t for t in known.types if isinstance(t, owl.Individual) and not t.is_anonymous]
    first = known.holds(thing, subject) if thing in named else None
    for other in named if first is not None else ():
        second = known.holds(other, subject) if other != thing else None
        shared = [_shared_value(known, thing, other, prop) for prop in key]
        if first is not None and second is not None and all(shared):
            edges = [edge for reasons in shared for edge in reasons]
            yield Step(Same(thing, other), (*first, *second, *edges), claim, Move.INFERRED)


def _shared_value(known: Knowledge, one: Thing, other: Thing, prop: Property) -> Reasons:
    for value, edge in known.values_of(one, prop):
        if is_data(value) or isinstance(value, owl.Individual):
            for candidate, second in known.values_of(other, prop):
                if isinstance(value, owl.Literal) and isinstance(candidate, owl.Literal):
                    if known.holds(candidate, owl.OneOf((value,))) is not None:
                        return edge, second
                elif candidate == value:
                    return edge, second
    return ()
