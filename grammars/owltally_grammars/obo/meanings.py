"""What one clause says in OWL, apart from its subject. Equal lines share one meaning."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from owltally_reasoner import owl

from owltally_grammars.document import Span, SpanTree
from owltally_grammars.obo import tags
from owltally_grammars.obo.clauses import Clause
from owltally_grammars.obo.identifiers import Identifiers, Relation
from owltally_grammars.text import limits
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Misread

Placed: TypeAlias = tuple[Any, SpanTree]
Maker: TypeAlias = Callable[[Any, Any], owl.Axiom]


class Meaning(NamedTuple):
    """`make(subject, value)` is the axiom. A line of a definition has only a value."""

    make: Maker | None = None
    value: Any = None
    tree: SpanTree = SpanTree(0, 0)


def _pair(kind: Callable[[tuple[Any, Any]], owl.Axiom]) -> Maker:
    return lambda subject, value: kind((subject, value))


_OF_TERMS: dict[str, Maker] = {
    "is_a": owl.SubClassOf,
    "relationship": owl.SubClassOf,
    "equivalent_to": _pair(owl.EquivalentClasses),
    "disjoint_from": _pair(owl.DisjointClasses),
}
_OF_RELATIONS: dict[str, Maker] = {
    "is_a": owl.SubPropertyOf,
    "inverse_of": owl.InverseProperties,
    "equivalent_to": _pair(owl.EquivalentProperties),
    "disjoint_from": _pair(owl.DisjointProperties),
    "domain": owl.Domain,
    "range": owl.Range,
}


class Translator:
    """`mentioned`, if it is a list, gathers the entities of the clauses with their places."""

    def __init__(self, identifiers: Identifiers) -> None:
        self.identifiers = identifiers
        self.mentioned: list[tuple[owl.Entity, Span]] | None = None
        self._entities: dict[type, dict[str, Any]] = {
            kind: {}
            for kind in (owl.Class, owl.ObjectProperty, owl.AnnotationProperty, owl.Individual)
        }
        self._metadata = {
            identifiers.iri(id)
            for id, each in identifiers.relations.items()
            if each.is_metadata_tag
        }

    def entity(self, kind: type[owl.Entity], id: str) -> Any:
        interned = self._entities[kind]
        entity = interned.get(id)
        if entity is None:
            is_relation = kind in (owl.ObjectProperty, owl.AnnotationProperty)
            iri = self.identifiers.relation_iri(id) if is_relation else self.identifiers.iri(id)
            entity = interned[id] = kind(iri)
        return entity

    def meaning(self, stanza: str, clause: Clause) -> Meaning:
        if stanza == tags.TYPEDEF:
            return self._of_relation(clause)
        if clause.tag == "relationship" and self._is_metadata(clause.values[0]):
            self._named(owl.AnnotationProperty, clause.values[0])
            self._named(owl.Class, clause.values[1])
            return Meaning()
        return self._of_term(clause) if stanza == tags.TERM else self._of_instance(clause)

    def _is_metadata(self, token: Node) -> bool:
        return bool(self._metadata) and self.identifiers.iri(token.text) in self._metadata

    def _named(self, kind: type[owl.Entity], token: Node) -> Placed:
        entity, start, end = self.entity(kind, token.text), token.start, token.end
        if self.mentioned is not None:
            self.mentioned.append((entity, Span(start, end)))
        return entity, SpanTree(start, end)

    def _of_term(self, clause: Clause) -> Meaning:
        if len(clause.values) == 1:
            value, tree = self._named(owl.Class, clause.values[0])
        else:
            value, tree = self._restriction(clause)
        make = _OF_TERMS.get(clause.tag)
        if make is None:
            return Meaning(None, value, SpanTree(0, clause.end, (tree,)))
        subject = None
        if clause.qualifiers and not clause.qualifiers.keys().isdisjoint(tags.CONDITION):
            condition, subject = self._condition(clause)
            make = partial(_under_condition, make, condition)
        return Meaning(make, value, SpanTree(0, clause.end, (subject, tree)))

    def _condition(self, clause: Clause) -> Placed:
        """`gci_relation` and `gci_filler` narrow the subject, for this line alone."""
        given = [clause.qualifiers[name] for name in tags.CONDITION if name in clause.qualifiers]
        if len(given) == 1:
            raise Misread("'gci_relation' and 'gci_filler' go together.", *given[0].span)
        relation, target = (each.value for each in given)
        role, role_tree = self._named(owl.ObjectProperty, relation)
        filler, filler_tree = self._named(owl.Class, target)
        span = min(each.span.start for each in given), max(each.span.end for each in given)
        tree = SpanTree(*span, (None, SpanTree(*span, (role_tree, filler_tree))))
        return owl.Some(role, filler), tree

    def _restriction(self, clause: Clause) -> Placed:
        relation, target = clause.values
        role, role_tree = self._named(owl.ObjectProperty, relation)
        filler, filler_tree = self._named(owl.Class, target)
        plain = SpanTree(role_tree.start, filler_tree.end, (role_tree, filler_tree))
        whole = plain._replace(end=clause.end)
        both = whole._replace(children=(whole, whole))
        exactly, least, most = (_count(clause, name) for name in tags.COUNTS)
        if exactly:
            return owl.Exactly(exactly, role, filler), whole
        if 0 in (exactly, most):
            negation = filler_tree._replace(children=(filler_tree,))
            return owl.Only(role, owl.Not(filler)), whole._replace(children=(role_tree, negation))
        if least is not None and most is not None:
            return owl.And((owl.Min(least, role, filler), owl.Max(most, role, filler))), both
        if least is not None:
            return owl.Min(least, role, filler), whole
        if most is not None:
            return owl.Max(most, role, filler), whole
        if _is_set(clause, "all_only"):
            if _is_set(clause, "all_some"):
                return owl.And((owl.Some(role, filler), owl.Only(role, filler))), both
            return owl.Only(role, filler), whole
        if self.identifiers.relations.get(relation.text, _ORDINARY).is_class_level:
            return owl.Value(role, owl.Individual(filler.iri)), plain
        return owl.Some(role, filler), plain

    def _of_relation(self, clause: Clause) -> Meaning:
        tag, values = clause.tag, clause.values
        if tag in tags.TRAITS and values[0].text == "true":
            return Meaning(owl.Characteristic, tags.TRAITS[tag], SpanTree(0, clause.end, (None,)))
        if tag.startswith("is_") and tag != "is_a":
            return Meaning()
        kind = owl.Class if tag in ("domain", "range") else owl.ObjectProperty
        terms, trees = zip(*(self._named(kind, each) for each in values), strict=True)
        if tag in _OF_RELATIONS:
            return Meaning(_OF_RELATIONS[tag], terms[0], SpanTree(0, clause.end, (None, *trees)))
        if tag == "transitive_over":
            return Meaning(_over, terms[0], SpanTree(0, clause.end, (None, *trees, None)))
        if tag.endswith("_chain"):
            return Meaning(_chained, terms, SpanTree(0, clause.end, (*trees, None)))
        return Meaning()

    def _of_instance(self, clause: Clause) -> Meaning:
        if clause.tag == "instance_of":
            value, tree = self._named(owl.Class, clause.values[0])
            return Meaning(owl.ClassAssertion, value, SpanTree(0, clause.end, (None, tree)))
        role, role_tree = self._named(owl.ObjectProperty, clause.values[0])
        other, tree = self._named(owl.Individual, clause.values[1])
        return Meaning(_fact, (role, other), SpanTree(0, clause.end, (None, role_tree, tree)))


_ORDINARY = Relation()


def _under_condition(make: Maker, condition: owl.Some, subject: owl.Class, value: Any) -> owl.Axiom:
    return make(owl.And((subject, condition)), value)


def _over(role: owl.Role, other: owl.Role) -> owl.Axiom:
    return owl.SubPropertyChain((role, other), role)


def _chained(role: owl.Role, chain: tuple[owl.Role, ...]) -> owl.Axiom:
    return owl.SubPropertyChain(chain, role)


def _fact(subject: owl.Individual, value: tuple[owl.Role, owl.Individual]) -> owl.Axiom:
    return owl.PropertyAssertion(subject, *value)


def _count(clause: Clause, name: str) -> int | None:
    qualifier = clause.qualifiers.get(name)
    if qualifier is None:
        return None
    digits, span = qualifier.value.text.strip(), qualifier.span
    if not (digits.isascii() and digits.isdigit()):
        raise Misread("A cardinality is a whole number, 0 or more.", *span)
    count = limits.cardinality(digits)
    if count is None:
        raise Misread(limits.too_many(span).message, *span, code=limits.CODE)
    return count


def _is_set(clause: Clause, name: str) -> bool:
    return name in clause.qualifiers and clause.qualifiers[name].value.text.lower() == "true"
