"""Tells an ontology that denies nothing, as many large taxonomies do. It needs no search.

Take one element, let it be every individual and in every class, and relate it to itself by every
object property. If that is a model, the ontology is consistent and no class is empty.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import assert_never

from owltally_reasoner import owl

_UNTRUE_OF_A_LOOP = (owl.Trait.IRREFLEXIVE, owl.Trait.ASYMMETRIC)


def has_one_element_model(axioms: Sequence[owl.Axiom]) -> bool:
    likely_to_fail = [axiom for axiom in axioms if type(axiom) is not owl.SubClassOf]
    return (
        not any(type(axiom) is owl.DisjointClasses for axiom in likely_to_fail)
        and all(map(_holds, likely_to_fail))
        and all(has_the_element(a.sup) or _holds(a) for a in axioms if type(a) is owl.SubClassOf)
    )


def has_the_element(expression: owl.Expression) -> bool | None:
    """None, which counts as neither answer, where that depends on the top data property."""
    if isinstance(expression, owl.Class):
        return expression.iri != owl.NOTHING.iri
    if isinstance(expression, owl.And | owl.Or):
        parts = [has_the_element(operand) for operand in expression.operands]
        return None if None in parts else (all if isinstance(expression, owl.And) else any)(parts)
    if isinstance(expression, owl.Not):
        inner = has_the_element(expression.operand)
        return None if inner is None else not inner
    if isinstance(expression, owl.OneOf):
        return bool(expression.members)
    if isinstance(expression, owl.Datatype | owl.Restricted):
        return None
    if expression.property == owl.TOP_DATA_PROPERTY:
        return None
    loops = _loops(expression.property)
    if isinstance(expression, owl.Value | owl.HasSelf):
        return loops
    inside = loops and has_the_element(expression.filler)
    if inside is None:
        return None
    if isinstance(expression, owl.Some):
        return inside
    if isinstance(expression, owl.Only):
        return inside or not loops
    if isinstance(expression, owl.Min):
        return inside >= expression.count
    return (
        inside <= expression.count
        if isinstance(expression, owl.Max)
        else inside == expression.count
    )


def _loops(name: owl.Property) -> bool:
    """Data properties are empty."""
    name = name.property if isinstance(name, owl.Inverse) else name
    return isinstance(name, owl.ObjectProperty) and name.iri != owl.BOTTOM_OBJECT_PROPERTY.iri


def _holds(axiom: owl.Axiom) -> bool:
    """False is always safe."""
    match axiom:
        case owl.SubClassOf(sub, sup):
            return has_the_element(sup) or has_the_element(sub) is False
        case owl.EquivalentClasses(operands):
            return set(map(has_the_element, operands)) in ({True}, {False})
        case owl.ClassAssertion(_, expression):
            return bool(has_the_element(expression))
        case owl.PropertyAssertion(_, name, _, negative):
            return _loops(name) and not negative
        case owl.SameIndividual() | owl.HasKey():
            return True
        case (
            owl.DisjointClasses()
            | owl.DisjointUnion()
            | owl.DisjointProperties()
            | owl.DifferentIndividuals()
            | owl.DatatypeDefinition()
            | owl.Rule()
        ):
            return False
        case owl.Domain(name, expression) | owl.Range(name, expression):
            return _is_ordinary(axiom) and (not _loops(name) or bool(has_the_element(expression)))
        case owl.Characteristic(_, trait):
            return _is_ordinary(axiom) and trait not in _UNTRUE_OF_A_LOOP
        case (
            owl.SubPropertyOf()
            | owl.SubPropertyChain()
            | owl.EquivalentProperties()
            | owl.InverseProperties()
        ):
            return _is_ordinary(axiom)
    assert_never(axiom)


def _is_ordinary(axiom: owl.PropertyAxiom) -> bool:
    names = [part for part in owl.parts(axiom) if isinstance(part, owl.Property)]
    return owl.TOP_DATA_PROPERTY not in names and not any(map(_is_bottom, names))


def _is_bottom(name: owl.Property) -> bool:
    return not isinstance(name, owl.DataProperty) and not _loops(name)
