"""When an axiom says something about a set of names (syntactic ⊥-locality).

Read every class and property outside the set as empty. An axiom that then holds whatever the other
names mean is local, and no conclusion about the set needs it. `trigger` gives the condition on the
set under which an axiom is not local. Names are IRIs, so punning only makes modules larger.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Iterable, Iterator
from typing import NamedTuple, TypeAlias, assert_never

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Class, DataProperty, Expression, Property


class AtLeast(NamedTuple):
    needed: int
    conditions: tuple[Condition, ...]


# An IRI holds when it is in the set.
Condition: TypeAlias = bool | str | AtLeast

_CONSTANTS: dict[str, Condition] = {
    owl.THING.iri: True,
    owl.TOP_OBJECT_PROPERTY.iri: True,
    owl.TOP_DATA_PROPERTY.iri: True,
    owl.NOTHING.iri: False,
    owl.BOTTOM_OBJECT_PROPERTY.iri: False,
    owl.BOTTOM_DATA_PROPERTY.iri: False,
}


def holds(condition: Condition, names: Container[str]) -> bool:
    if isinstance(condition, str):
        return condition in names
    if isinstance(condition, bool):
        return condition
    missing = condition.needed
    for inner in condition.conditions:
        if holds(inner, names):
            missing -= 1
            if not missing:
                return True
    return False


def watched(condition: Condition) -> Iterator[str]:
    if isinstance(condition, str):
        yield condition
    elif not isinstance(condition, bool):
        for inner in condition.conditions:
            yield from watched(inner)


def cut(condition: Condition, cost: Callable[[str], int]) -> Collection[str]:
    """IRIs without which the condition fails, as cheap as we can find."""
    if isinstance(condition, bool):
        return ()
    if isinstance(condition, str):
        return (condition,)
    cuts = [cut(inner, cost) for inner in condition.conditions]
    cuts.sort(key=lambda iris: sum(map(cost, iris)))
    return {iri for iris in cuts[: len(cuts) - condition.needed + 1] for iri in iris}


def _at_least(needed: int, conditions: Iterable[Condition]) -> Condition:
    unsettled = []
    for condition in conditions:
        if condition is True:
            needed -= 1
        elif condition is not False:
            unsettled.append(condition)
    if needed <= 0 or needed > len(unsettled):
        return needed <= 0
    return unsettled[0] if len(unsettled) == 1 else AtLeast(needed, tuple(unsettled))


def _all(*conditions: Condition) -> Condition:
    return _at_least(len(conditions), conditions)


def _any(*conditions: Condition) -> Condition:
    return _at_least(1, conditions)


def _relates(role: Property) -> Condition:
    iri = role.property.iri if isinstance(role, owl.Inverse) else role.iri
    return _CONSTANTS.get(iri, iri)


def _has_value(role: Property, filler: Expression, inside: bool) -> Condition:
    if isinstance(role, DataProperty):
        return _relates(role)
    return _all(_relates(role), _inhabited(filler, inside))


def _inhabited(expression: Expression, inside: bool = True) -> Condition:
    """When something may be inside the expression, or outside it."""
    match expression:
        case Class(iri):
            return _CONSTANTS.get(iri, iri) if inside else iri != owl.THING.iri
        case owl.And(operands) | owl.Or(operands):
            join = _all if inside == isinstance(expression, owl.And) else _any
            return join(*[_inhabited(operand, inside) for operand in operands])
        case owl.Not(operand):
            return _inhabited(operand, not inside)
        case owl.Min(0):
            return inside
        case owl.Some(role, filler) | owl.Min(_, role, filler):
            return _has_value(role, filler, True) if inside else True
        case owl.Max(_, role, filler) | owl.Exactly(0, role, filler):
            return True if inside else _has_value(role, filler, True)
        case owl.Exactly(_, role, filler):
            return _has_value(role, filler, True) if inside else True
        case owl.Only(role, filler):
            return True if inside else _has_value(role, filler, False)
        case owl.Value(role) | owl.HasSelf(role):
            return _relates(role) if inside else True
    return True


def _may_hold(atom: owl.Atom) -> Condition:
    if isinstance(atom, owl.ClassAtom):
        return _inhabited(atom.type)
    return _relates(atom.property) if isinstance(atom, owl.PropertyAtom) else True


def trigger(axiom: Axiom) -> Condition:
    match axiom:
        # Most axioms of a large ontology have one of the first three shapes.
        case owl.PropertyAssertion():
            return _relates(axiom.property) if axiom.negative else True
        case owl.SubClassOf(Class(iri), Class()) if iri not in _CONSTANTS:
            return iri
        case owl.DisjointClasses((Class(one), Class(other))) if (
            one not in _CONSTANTS and other not in _CONSTANTS
        ):
            return AtLeast(2, (one, other))
        case owl.SubClassOf(sub, sup):
            return _all(_inhabited(sub), _inhabited(sup, False))
        case owl.DisjointClasses(operands):
            return _at_least(2, map(_inhabited, operands))
        case owl.EquivalentClasses(operands):
            outside = _any(*[_inhabited(operand, False) for operand in operands])
            return _all(_any(*map(_inhabited, operands)), outside)
        case owl.DisjointUnion(whole, operands):
            return _any(*map(_inhabited, (whole, *operands)))
        case owl.Characteristic(_, owl.Trait.REFLEXIVE):
            return True
        case owl.SubPropertyOf(role) | owl.Characteristic(role):
            return _relates(role)
        case owl.Domain(role) | owl.Range(role):
            return _relates(role)
        case owl.SubPropertyChain(chain):
            return _all(*map(_relates, chain))
        case owl.EquivalentProperties(roles):
            return _any(*map(_relates, roles))
        case owl.InverseProperties(first, second):
            return _any(_relates(first), _relates(second))
        case owl.DisjointProperties(roles):
            return _at_least(2, map(_relates, roles))
        case owl.HasKey(subject, roles):
            return _all(_inhabited(subject), *map(_relates, roles))
        case owl.Rule(body):
            return _all(*map(_may_hold, body))
        case owl.ClassAssertion(_, expression):
            return _inhabited(expression, False)
        case owl.SameIndividual() | owl.DifferentIndividuals() | owl.DatatypeDefinition():
            return True
    assert_never(axiom)
