"""Tells an ontology that denies nothing, as many large taxonomies do. It needs no search.

Take one element, let it be every individual and in every class, and relate it to itself by every
object property. If that is a model, the ontology is consistent and no class is empty.
"""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl

_DENYING = (owl.DisjointProperties, owl.DifferentIndividuals, owl.DatatypeDefinition)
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
    if isinstance(axiom, owl.SubClassOf):
        return has_the_element(axiom.sup) or has_the_element(axiom.sub) is False
    if isinstance(axiom, owl.EquivalentClasses):
        return set(map(has_the_element, axiom.operands)) in ({True}, {False})
    if isinstance(axiom, owl.ClassAssertion):
        return bool(has_the_element(axiom.type))
    if isinstance(axiom, owl.PropertyAssertion):
        return _loops(axiom.property) and not axiom.negative
    if isinstance(axiom, (*_DENYING, owl.DisjointClasses, owl.DisjointUnion)):
        return False
    if isinstance(axiom, owl.SameIndividual | owl.HasKey):
        return True
    names = [part for part in owl.parts(axiom) if isinstance(part, owl.Property)]
    if owl.TOP_DATA_PROPERTY in names or any(_is_bottom(name) for name in names):
        return False
    if isinstance(axiom, owl.Domain | owl.Range) and _loops(axiom.property):
        return bool(has_the_element(axiom.domain if isinstance(axiom, owl.Domain) else axiom.range))
    return not (isinstance(axiom, owl.Characteristic) and axiom.trait in _UNTRUE_OF_A_LOOP)


def _is_bottom(name: owl.Property) -> bool:
    return not isinstance(name, owl.DataProperty) and not _loops(name)
