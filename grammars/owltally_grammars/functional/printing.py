"""Terms to text in functional syntax."""

from __future__ import annotations

from owltally_reasoner import owl
from owltally_reasoner.owl import Entity, Term, parts

from owltally_grammars.names import Names
from owltally_grammars.text.prefixes import abbreviate
from owltally_grammars.text.quoting import double_quoted

# `{}` stands for "Object" or "Data".
_CONSTRUCTORS: dict[type, str] = {
    owl.Inverse: "ObjectInverseOf",
    owl.And: "{}IntersectionOf",
    owl.Or: "{}UnionOf",
    owl.Not: "{}ComplementOf",
    owl.OneOf: "{}OneOf",
    owl.Some: "{}SomeValuesFrom",
    owl.Only: "{}AllValuesFrom",
    owl.Value: "{}HasValue",
    owl.HasSelf: "ObjectHasSelf",
    owl.Min: "{}MinCardinality",
    owl.Max: "{}MaxCardinality",
    owl.Exactly: "{}ExactCardinality",
    owl.Restricted: "DatatypeRestriction",
    owl.SubPropertyOf: "Sub{}PropertyOf",
    owl.SubPropertyChain: "SubObjectPropertyOf",
    owl.EquivalentProperties: "Equivalent{}Properties",
    owl.DisjointProperties: "Disjoint{}Properties",
    owl.InverseProperties: "InverseObjectProperties",
    owl.Domain: "{}PropertyDomain",
    owl.Range: "{}PropertyRange",
    owl.PropertyAssertion: "{}PropertyAssertion",
    owl.Rule: "DLSafeRule",
    owl.PropertyAtom: "{}PropertyAtom",
    owl.SameAtom: "SameIndividualAtom",
    owl.DifferentAtom: "DifferentIndividualsAtom",
}
_CONNECTIVES = (owl.And, owl.Or, owl.Not, owl.OneOf)


def _is_data_range(term: Term) -> bool:
    while isinstance(term, _CONNECTIVES) and (inner := parts(term)):
        term = inner[0]
    return isinstance(term, owl.Datatype | owl.Restricted | owl.Literal)


class FunctionalPrinter:
    def __init__(self, names: Names) -> None:
        self._names = names

    def _name(self, iri: str) -> str:
        names = self._names
        return names.display(iri) if names.is_for_reading else abbreviate(iri, names.prefixes)

    def declaration(self, entity: Entity) -> str:
        kind = "NamedIndividual" if isinstance(entity, owl.Individual) else type(entity).__name__
        return f"Declaration({kind}({self.term(entity)}))"

    def term(self, term: Term) -> str:
        if isinstance(term, owl.Entity):
            return self._name(term.iri)
        if isinstance(term, owl.Literal):
            return self._literal(term)
        inner = parts(term)
        if isinstance(term, owl.And | owl.Or) and len(inner) == 1:
            return self.term(inner[0])
        shown = [self.term(part) for part in inner]
        data = _is_data_range(term) or any(type(part) is owl.DataProperty for part in inner[:2])
        constructor = _CONSTRUCTORS.get(type(term), type(term).__name__)
        match term:
            case owl.Facet(iri):
                return f"{self._name(iri)} {shown[0]}"
            case owl.Min(count) | owl.Max(count) | owl.Exactly(count):
                unqualified = term.filler in (owl.THING, owl.ANY_LITERAL)
                shown = [str(count), *(shown[:1] if unqualified else shown)]
            case owl.SubPropertyChain():
                shown = [f"ObjectPropertyChain({' '.join(shown[:-1])})", shown[-1]]
            case owl.Characteristic(_, trait):
                constructor = trait.value + "{}Property"
            case owl.HasKey(_, properties):
                groups: tuple[list[str], list[str]] = [], []
                for prop, name in zip(properties, shown[1:], strict=True):
                    groups[type(prop) is owl.DataProperty].append(name)
                shown = [shown[0], *(f"({' '.join(group)})" for group in groups)]
            case owl.Rule(body):
                before, after = " ".join(shown[: len(body)]), " ".join(shown[len(body) :])
                shown = [f"Body({before})", f"Head({after})"]
            case owl.Variable(iri) | owl.BuiltInAtom(iri):
                shown.insert(0, self._name(iri))
            case owl.ClassAssertion():
                shown.reverse()
            case owl.PropertyAssertion(negative=negative):
                shown[:2] = shown[1], shown[0]
                constructor = "Negative" * negative + constructor
        return f"{constructor.format('Data' if data else 'Object')}({' '.join(shown)})"

    def _literal(self, literal: owl.Literal) -> str:
        if literal.language:
            return f"{double_quoted(literal.lexical)}@{literal.language}"
        return f"{double_quoted(literal.lexical)}^^{self._name(literal.datatype)}"
