"""Ways in which axioms say something other than their author is likely to have meant."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Expression, Path, Property

_NOT_FLOATING = ("decimal", "integer", "int", "long", "short", "byte")
_FAMILIES = {
    **{owl.XSD + name: "decimal" for name in _NOT_FLOATING},
    **{owl.XSD + name: name for name in ("float", "double", "string", "boolean", "anyURI")},
}


class Confinement(NamedTuple):
    """A domain or a range, however it is put."""

    axiom: Axiom
    side: str  # "domain" or "range"
    property: Property
    kind: Expression
    path: Path  # of `kind` in the axiom


def confinement(axiom: Axiom) -> Confinement | None:
    match axiom:
        case owl.Domain(prop, kind) | owl.SubClassOf(owl.Some(prop, owl.THING), kind):
            return Confinement(axiom, "domain", prop, kind, (1,))
        case owl.Range(prop, kind):
            return Confinement(axiom, "range", prop, kind, (1,))
        case owl.SubClassOf(owl.THING, owl.Only(prop, kind)):
            return Confinement(axiom, "range", prop, kind, (1, 1))
    return None


def several_onlys(axioms: Iterable[Axiom]) -> list[list[owl.SubClassOf]]:
    """Those of one class on one property, which all hold."""
    groups: dict[Hashable, list[owl.SubClassOf]] = {}
    for axiom in axioms:
        match axiom:
            case owl.SubClassOf(owl.Class() as kind, owl.Only(prop)) if kind != owl.THING:
                groups.setdefault((kind, prop), []).append(axiom)
    return [group for group in groups.values() if group[1:]]


def several_definitions(axioms: Iterable[Axiom]) -> list[list[owl.EquivalentClasses]]:
    """Those of one class, as a comma makes them where `and` was meant."""
    groups: dict[owl.Class, list[owl.EquivalentClasses]] = {}
    for axiom in axioms:
        match axiom:
            case owl.EquivalentClasses((owl.Class() as kind, _)):
                groups.setdefault(kind, []).append(axiom)
    return [group for group in groups.values() if group[1:]]


def only_conditions(axiom: Axiom) -> Iterator[tuple[Path, owl.Only]]:
    """Each `only` among the conditions of an inclusion. What has no value at all meets it."""
    match axiom:
        case owl.SubClassOf(owl.Only() as only):
            yield (0,), only
        case owl.SubClassOf(owl.And(operands)):
            yield from (((0, n), e) for n, e in enumerate(operands) if isinstance(e, owl.Only))


def met_by_no_value(axiom: Axiom, path: Path, only: owl.Only) -> Axiom:
    """The axiom as far as it speaks of things that have no such value."""
    is_data = isinstance(only.property, owl.DataProperty)
    nothing = owl.Not(owl.ANY_LITERAL) if is_data else owl.NOTHING
    return owl.replace_at(axiom, path, replace(only, filler=nothing))


def mistyped(axioms: Iterable[Axiom]) -> Iterator[tuple[owl.Literal, owl.Datatype]]:
    """Values, each with a datatype beside it that no value written that way can be in."""
    values: dict[owl.Literal, None] = {}
    datatypes: dict[owl.Datatype, None] = {}
    for axiom in axioms:
        for _, term in owl.walk(axiom):
            match term:
                case owl.PropertyAssertion(_, _, owl.Literal() as value) | owl.Value(
                    _, owl.Literal() as value
                ):
                    values[value] = None
                case owl.Datatype() if _family(term.iri):
                    datatypes[term] = None
    for value in values:
        own = "tagged" if value.language else _family(value.datatype)
        yield from ((value, each) for each in datatypes if own not in (None, _family(each.iri)))


def _family(iri: str) -> str | None:
    return "decimal" if iri.startswith(owl.XSD) and iri.endswith("Integer") else _FAMILIES.get(iri)
