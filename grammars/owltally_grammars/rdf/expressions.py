"""From nodes to class expressions and data ranges.

Follows section 3.2.4 of "OWL 2 Mapping to RDF Graphs". Where that needs a declaration or a typing
triple, the place of a node is enough here.
"""

from __future__ import annotations

from typing import Any

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import OWL, XSD

from owltally_grammars.document import Span
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.entities import Entities
from owltally_grammars.rdf.graph import (
    WHOLE,
    Fault,
    Site,
    Triple,
    Unmapped,
    unlisted,
    unmapped,
)
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, Term, is_blank
from owltally_grammars.rdf.vocabulary import short
from owltally_grammars.text import limits

_NOWHERE = Span(0, 0)
_RESTRICTION = "A restriction"


class Expressions(Entities):
    def __init__(self, kinds: k.Kinds, budget: Budget, traces: bool) -> None:
        super().__init__(kinds, traces)
        self._budget = budget
        self._path: list[Term] = []
        self._room = 0

    def expression(
        self, triple: Triple, slot: int = OBJECT, is_data: bool = False
    ) -> owl.Expression:
        if is_blank(triple[slot]):  # type: ignore[arg-type]
            return self.noted(self._anonymous(triple, slot, is_data), triple, slot)
        return self.datatype(triple, slot) if is_data else self.named_class(triple, slot)

    def definition(self, triple: Triple, is_data: bool, within: Site) -> owl.Expression:
        """What a triple with one of the `DEFINERS` says that its subject is."""
        graph, name = self.graph, triple.predicate.removeprefix(OWL)
        graph.used[triple.number] = True
        if triple.predicate in v.CONSTRAINTS:
            if is_data:
                message = "A restriction is a class, but a data range is needed here."
                raise Unmapped(Fault(message, within))
            return self._restriction(triple, within)
        if name in ("onDatatype", "datatypeComplementOf") and not is_data:
            message = f"owl:{name} makes a data range, but a class is needed here."
            raise Unmapped(Fault(message, within))
        if name == "onDatatype":
            listed = graph.take(triple.subject, OWL + "withRestrictions", "A data range", within)
            facets = tuple([each for one in graph.take_list(listed) for each in self._facets(one)])
            return (
                owl.Restricted(self.datatype(triple), facets) if facets else self.datatype(triple)
            )
        if name in ("complementOf", "datatypeComplementOf"):
            return owl.Not(self.expression(triple, OBJECT, is_data))
        members = graph.take_list(triple)
        self._room -= len(members)
        if not members:
            if name == "intersectionOf":
                return owl.ANY_LITERAL if is_data else owl.THING
            return owl.Not(owl.ANY_LITERAL) if is_data else owl.NOTHING
        if name == "oneOf":
            return owl.OneOf(tuple(map(self.literal if is_data else self.individual, members)))
        operands = tuple([self.expression(member, OBJECT, is_data) for member in members])
        if len(operands) == 1:
            return operands[0]
        return owl.And(operands) if name == "intersectionOf" else owl.Or(operands)

    def _anonymous(self, holder: Triple, slot: int, is_data: bool) -> owl.Expression:
        node: Any = holder[slot]
        within, path = Site(holder, slot), self._path
        # Blank nodes that share their parts can spell an expression of exponential size.
        self._room = self._room - 1 if path else 2 * len(self.graph.triples) + 10_000
        self._budget.check(0)
        if node in path:
            raise Unmapped(Fault("An expression contains itself.", within))
        if len(path) >= limits.MAX_NESTING:
            raise Unmapped(Fault(limits.too_deep(_NOWHERE).message, code=limits.CODE))
        if self._room < 0:
            message = "This repeats its blank nodes too often to be written out. Give some a name."
            raise Unmapped(Fault(message, code=limits.CODE))
        about = self.graph.about(node)
        definers = [each for key, triples in about.items() if key in v.DEFINERS for each in triples]
        if len(definers) != 1:
            if len({each[1:3] for each in definers}) != 1:
                raise self._ill_defined(node, definers, within)
            for repeated in definers:
                self.graph.used[repeated.number] = True
        path.append(node)
        try:
            return self.definition(definers[0], is_data, within)
        finally:
            path.pop()

    def _ill_defined(self, node: str, definers: list[Triple], within: Site) -> Unmapped:
        about = self.graph.about(node)
        if definers:
            first = definers[0]
            second = next(each for each in definers if each[1:3] != first[1:3])
            one, other = short(first.predicate), short(second.predicate)
            if one != other:
                message = f"One blank node has both {one} and {other}. Give each a node of its own."
                return unmapped(message, second, PREDICATE)
            if first.predicate in v.LISTING and v.FIRST not in self.graph.about(first.object):
                return unlisted(about[first.predicate])
            message = f"One blank node has {one} twice. Give each a node of its own."
            return unmapped(message, second, WHOLE)
        if v.ON_PROPERTY in about:
            message = (
                "A restriction has no filler, value or cardinality, such as owl:someValuesFrom."
            )
        elif v.FIRST in about:
            message = (
                "A list stands where one expression is needed. Join its members with "
                "owl:unionOf or owl:intersectionOf, or state each by itself."
            )
        else:
            message = "A blank node is used as an expression, but nothing says which one it is."
        return Unmapped(Fault(message, within), node)

    def _restriction(self, triple: Triple, within: Site) -> owl.Expression:
        graph, (node, predicate, value, _) = self.graph, triple
        about = graph.about(node)
        if OWL + "onProperties" in about:
            message = "owl:onProperties needs an n-ary datatype, and OWL 2 defines none."
            raise unmapped(message, about[OWL + "onProperties"][0], PREDICATE)
        restricted = graph.take(node, v.ON_PROPERTY, _RESTRICTION, within)
        qualifiers = [qualifier for qualifier in v.QUALIFIERS if qualifier in about]
        if len(qualifiers) != (predicate in v.QUALIFIED_CARDINALITIES):
            raise _misqualified(triple, about, qualifiers)
        if predicate == OWL + "hasSelf":
            if isinstance(value, str) or value.lexical.strip() not in ("true", "1"):
                raise unmapped("The value of owl:hasSelf must be true.", triple)
            return owl.HasSelf(self.role(restricted))
        if predicate == OWL + "hasValue":
            property = self.property(restricted, OBJECT, not isinstance(value, str))
            return owl.Value(property, self.value(triple, property))
        filler = triple if predicate in v.QUANTIFIERS else None
        if qualifiers:
            filler = graph.take(node, qualifiers[0], _RESTRICTION, within)
        is_punned = self.kinds.get(restricted.object, 0) & k.DATA
        prefers_data = bool(is_punned and filler and self.is_data(filler.object))
        property = self.property(restricted, OBJECT, prefers_data)
        is_data = isinstance(property, owl.DataProperty)
        built: owl.Expression = owl.ANY_LITERAL if is_data else owl.THING
        if filler is not None:
            built = self.expression(filler, OBJECT, is_data)
        if predicate in v.QUANTIFIERS:
            return v.QUANTIFIERS[predicate](property, built)
        make = v.CARDINALITIES.get(predicate) or v.QUALIFIED_CARDINALITIES[predicate]
        return make(_count(triple), property, built)

    def _facets(self, member: Triple) -> list[owl.Facet]:
        graph = self.graph
        described = [each for triples in graph.about(member.object).values() for each in triples]
        facets = [
            each for each in described if each.predicate.startswith(XSD) or graph.is_part(each)
        ]
        if not facets:
            message = "Each member of owl:withRestrictions needs a facet with its value."
            raise Unmapped(Fault(message, Site(member, OBJECT)), member.object)
        if len(facets) > 1:
            message = (
                "Each facet needs a node of its own in owl:withRestrictions. All are read here, "
                "but other tools may take only one."
            )
            graph.warn(message, Site(facets[1], PREDICATE), "nonstandard")
        for triple in facets:
            graph.used[triple.number] = True
        sites = [Site(member, OBJECT)] if len(facets) == 1 else map(Site, facets)
        return [
            self.noted(owl.Facet(triple.predicate, self.literal(triple)), *site)
            for triple, site in zip(facets, sites, strict=True)
        ]


def _misqualified(
    triple: Triple, about: dict[str, list[Triple]], qualifiers: list[str]
) -> Unmapped:
    predicate, site = triple.predicate, Site(triple, PREDICATE)
    if predicate in v.QUALIFIED_CARDINALITIES:
        message = f"{short(predicate)} needs one owl:onClass or owl:onDataRange."
        return Unmapped(Fault(message, site), triple.subject)
    message = f"{short(qualifiers[0])} does not go with {short(predicate)}."
    if predicate not in v.CARDINALITIES:
        return unmapped(message, about[qualifiers[0]][0], PREDICATE)
    make = v.CARDINALITIES[predicate]
    meant = next(word for word, kind in v.QUALIFIED_CARDINALITIES.items() if kind is make)
    return Unmapped(Fault(f"{message} Did you mean {short(meant)}?", site, meant=meant))


def _count(triple: Triple) -> int:
    term = triple.object
    digits = "" if isinstance(term, str) else term.lexical.strip().removeprefix("+")
    if not (digits.isascii() and digits.isdigit()):
        raise unmapped(f"A cardinality is a whole number, 0 or more, not {short(term)}.", triple)
    count = limits.cardinality(digits)
    if count is None:
        message = limits.too_many(_NOWHERE).message
        raise Unmapped(Fault(message, Site(triple, OBJECT), code=limits.CODE))
    return count
