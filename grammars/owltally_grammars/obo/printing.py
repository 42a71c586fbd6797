"""Axioms to the lines of a stanza. OBO has lines for only a few shapes of axiom."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity, Term

from owltally_grammars.notation import Inexpressible
from owltally_grammars.obo import tags
from owltally_grammars.obo.identifiers import Identifiers

_TRAIT_TAGS = {trait: tag for tag, trait in tags.TRAITS.items()}
_COUNTS = {owl.Exactly: "cardinality", owl.Min: "minCardinality", owl.Max: "maxCardinality"}
_HEADS = {
    owl.Class: tags.TERM,
    owl.ObjectProperty: tags.TYPEDEF,
    owl.AnnotationProperty: tags.TYPEDEF,
    owl.Individual: tags.INSTANCE,
}
_SYMMETRIC = {
    owl.EquivalentClasses: "equivalent_to",
    owl.EquivalentProperties: "equivalent_to",
    owl.DisjointClasses: "disjoint_from",
    owl.DisjointProperties: "disjoint_from",
    owl.InverseProperties: "inverse_of",
}
_NOT_IN_OBO = "OBO has no line for this axiom"


class Line(NamedTuple):
    tag: str
    values: tuple[Entity | str, ...]
    qualifiers: Mapping[str, str] = {}


class Printer:
    def __init__(self, identifiers: Identifiers) -> None:
        self._identifiers = identifiers

    def id(self, term: Term | str) -> str:
        if isinstance(term, str):
            return term
        id = self._identifiers.id(term.iri) if isinstance(term, Entity) else None
        if id is None or type(term) not in _HEADS:
            raise Inexpressible(_NOT_IN_OBO)
        return id

    def text(self, line: Line, other_qualifiers: Iterable[str] = ()) -> str:
        qualifiers = [f'{name}="{value}"' for name, value in line.qualifiers.items()]
        block = ", ".join((*qualifiers, *other_qualifiers))
        values = " ".join(map(self.id, line.values))
        return f"{line.tag}: {values} {{{block}}}" if block else f"{line.tag}: {values}"

    def head(self, subject: Entity) -> list[str]:
        """The lines that begin the entity's stanza."""
        id = self.id(subject)
        is_metadata = isinstance(subject, owl.AnnotationProperty)
        return [_HEADS[type(subject)], f"id: {id}", *["is_metadata_tag: true"] * is_metadata]

    def lines(self, axiom: Axiom, near: Entity | None = None) -> tuple[Entity, list[Line]]:
        """The subject of the stanza, which is `near` if it can be, and the lines."""
        subject, lines = self._lines(axiom, near)
        condition: dict[str, str] = {}
        match subject:
            case owl.And((owl.Class() as subject, owl.Some(role, filler))) if not any(
                line.tag in ("intersection_of", "union_of") for line in lines
            ):
                condition = dict(zip(tags.CONDITION, (self.id(role), self.id(filler)), strict=True))
        if not isinstance(subject, Entity):
            raise Inexpressible(_NOT_IN_OBO)
        return subject, [
            line._replace(qualifiers={**line.qualifiers, **condition}) for line in lines
        ]

    def _lines(self, axiom: Axiom, near: Entity | None) -> tuple[Term, list[Line]]:
        match axiom:
            case owl.SubClassOf(sub, sup):
                return sub, list(self._parents(sup))
            case owl.EquivalentClasses((owl.Class() as named, owl.And() | owl.Or() as body)):
                tag = "intersection_of" if isinstance(body, owl.And) else "union_of"
                return named, [self._value(tag, each) for each in body.operands]
            case owl.SubPropertyOf(sub, sup):
                return sub, [_line("is_a", sup)]
            case owl.Domain(role, value) | owl.Range(role, value):
                return role, [_line(type(axiom).__name__.lower(), value)]
            case owl.Characteristic(role, trait) if trait in _TRAIT_TAGS:
                return role, [Line(_TRAIT_TAGS[trait], ("true",))]
            case owl.SubPropertyChain((first, second), role):
                if first == role:
                    return role, [_line("transitive_over", second)]
                return role, [_line("holds_over_chain", first, second)]
            case owl.ClassAssertion(individual, named):
                return individual, [_line("instance_of", named)]
            case owl.PropertyAssertion(individual, role, other, False):
                return individual, [_line("relationship", role, other)]
        if type(axiom) in _SYMMETRIC and len(operands := owl.parts(axiom)) == 2:
            first_term, second_term = operands
            if near == second_term or not isinstance(second_term, Entity):
                first_term, second_term = second_term, first_term
            return first_term, [_line(_SYMMETRIC[type(axiom)], second_term)]
        raise Inexpressible(_NOT_IN_OBO)

    def _parents(self, parent: owl.Expression) -> Iterator[Line]:
        if isinstance(parent, owl.And) and _both_bounds(parent) is None:
            for operand in parent.operands:
                yield from self._parents(operand)
        else:
            yield self._value("is_a" if isinstance(parent, owl.Class) else "relationship", parent)

    def _value(self, tag: str, value: owl.Expression) -> Line:
        qualifiers: dict[str, str] | None = {}
        match value:
            case owl.Class():
                return Line(tag, (value,))
            case owl.Some(role, filler):
                pass
            case owl.Only(role, owl.Not(filler)):
                qualifiers = {"cardinality": "0"}
            case owl.Only(role, filler):
                qualifiers = {"all_only": "true"}
            case (
                owl.Min(count, role, filler)
                | owl.Max(count, role, filler)
                | owl.Exactly(count, role, filler)
            ):
                qualifiers = {_COUNTS[type(value)]: str(count)}
            case owl.And((owl.Min(_, role, filler) | owl.Some(role, filler), _)):
                qualifiers = _both_bounds(value)
            case _:
                raise Inexpressible(_NOT_IN_OBO)
        if qualifiers is None:
            raise Inexpressible(_NOT_IN_OBO)
        return _line(tag, role, filler)._replace(qualifiers=qualifiers)


def _line(tag: str, *values: Term) -> Line:
    named = tuple(each for each in values if isinstance(each, Entity))
    if len(named) < len(values):
        raise Inexpressible(_NOT_IN_OBO)
    return Line(tag, named)


def _both_bounds(both: owl.And) -> dict[str, str] | None:
    """The qualifiers of the two intersections that fit on one line."""
    if len(both.operands) == 2 and owl.parts(both.operands[0]) == owl.parts(both.operands[1]):
        match both.operands:
            case owl.Min(least), owl.Max(most):
                return {"minCardinality": str(least), "maxCardinality": str(most)}
            case owl.Some(), owl.Only():
                return {"all_some": "true", "all_only": "true"}
    return None
