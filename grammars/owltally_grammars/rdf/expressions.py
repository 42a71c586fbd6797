"""From nodes to class expressions, data ranges, properties and individuals.

Follows section 3.2.4 of "OWL 2 Mapping to RDF Graphs". Where that needs a declaration or a typing
triple, the place of a node is enough here.
"""

from __future__ import annotations

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import OWL, RDFS

from owltally_grammars.document import Span
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.graph import Graph, Term, Triple, Unmapped, is_blank
from owltally_grammars.rdf.kinds import Kinds
from owltally_grammars.rdf.vocabulary import short
from owltally_grammars.text import limits

_NOWHERE = Span(0, 0)
_RESTRICTION = "A restriction"


class Expressions:
    def __init__(self, graph: Graph, kinds: Kinds, budget: Budget) -> None:
        self._graph = graph
        self._kinds = kinds
        self._budget = budget
        self._path: list[Term] = []
        self._room = 0

    def begin_axiom(self) -> None:
        # Blank nodes that share their parts can spell an expression of exponential size.
        self._path, self._room = [], 2 * len(self._graph.triples) + 10_000

    def expression(self, term: Term, is_data: bool = False) -> owl.Expression:
        self._room -= 1
        if is_blank(term):
            return self._anonymous(term, is_data)
        return self.datatype(term) if is_data else self.named_class(term)

    def named_class(self, term: Term) -> owl.Class:
        if not isinstance(term, str) or is_blank(term):
            raise Unmapped(f"A class name is needed where {short(term)} stands.")
        if not self._kinds.has(term, owl.Class) and self._kinds.is_data(term):
            raise Unmapped(f"{short(term)} is a datatype, but a class is needed here.")
        return owl.THING if term == RDFS + "Resource" else owl.Class(term)

    def datatype(self, term: Term) -> owl.Datatype:
        if not isinstance(term, str) or is_blank(term):
            raise Unmapped(f"A datatype is needed where {short(term)} stands.")
        if self._kinds.has(term, owl.Class) and not self._kinds.is_data(term):
            raise Unmapped(f"{short(term)} is a class, but a data property needs a datatype.")
        return owl.ANY_LITERAL if term == RDFS + "Resource" else owl.Datatype(term)

    def individual(self, term: Term) -> owl.Individual:
        if not isinstance(term, str):
            raise Unmapped(f"An individual is needed where {short(term)} stands.")
        if is_blank(term) and not v.PARTS.isdisjoint(self._graph.about(term)):
            raise Unmapped("An individual is needed where an expression or a list stands.")
        return owl.Individual(term)

    def value(self, term: Term, property: owl.Property) -> owl.Individual | owl.Literal:
        if isinstance(property, owl.DataProperty):
            if isinstance(term, str):
                raise Unmapped(
                    f"{short(property.iri)} is a data property, so its value must be a literal."
                )
            return term
        if isinstance(property, owl.ObjectProperty) and not isinstance(term, str):
            raise Unmapped(
                f"{short(property.iri)} is an object property, so its value cannot be a literal."
            )
        return self.individual(term)

    def property(self, term: Term, prefers_data: bool = False) -> owl.Property:
        """`prefers_data` settles it for an IRI that is declared as both kinds."""
        if not isinstance(term, str):
            raise Unmapped(f"A property is needed where {short(term)} stands.")
        if is_blank(term):
            inverted = self._graph.about(term).get(v.INVERSE_OF)
            if not inverted or is_blank(inverted[0].object):
                raise Unmapped("A blank node used as a property needs owl:inverseOf and a name.")
            inverted[0].is_used = True
            return owl.inverse_of(self.role(inverted[0].object))
        kinds = self._kinds
        if kinds.is_only_annotation(term):
            raise Unmapped(f"{short(term)} is an annotation property, which logic cannot use.")
        if kinds.has(term, owl.DataProperty) and (
            prefers_data or not kinds.has(term, owl.ObjectProperty)
        ):
            return owl.DataProperty(term)
        return owl.ObjectProperty(term)

    def role(self, term: Term) -> owl.Role:
        property = self.property(term)
        if isinstance(property, owl.DataProperty):
            raise Unmapped(f"{short(term)} is a data property, but this needs an object property.")
        return property

    def definition(self, triple: Triple, is_data: bool) -> owl.Expression:
        """What a triple with one of the `DEFINERS` says that its subject is."""
        triple.is_used = True
        name, value = triple.predicate.removeprefix(OWL), triple.object
        if triple.predicate in v.CONSTRAINTS:
            if is_data:
                raise Unmapped("A restriction is a class, but a data range is needed here.")
            return self._restriction(triple)
        if name in ("onDatatype", "datatypeComplementOf") and not is_data:
            raise Unmapped(f"owl:{name} makes a data range, but a class is needed here.")
        if name == "onDatatype":
            listed = self._graph.take(triple.subject, OWL + "withRestrictions", "A data range")
            facets = tuple(map(self._facet, self._graph.take_list(listed)))
            return owl.Restricted(self.datatype(value), facets) if facets else self.datatype(value)
        if name in ("complementOf", "datatypeComplementOf"):
            return owl.Not(self.expression(value, is_data))
        members = self._graph.take_list(value)
        self._room -= len(members)
        if not members:
            if name == "intersectionOf":
                return owl.ANY_LITERAL if is_data else owl.THING
            return owl.Not(owl.ANY_LITERAL) if is_data else owl.NOTHING
        if name == "oneOf":
            return owl.OneOf(tuple(map(self._literal if is_data else self.individual, members)))
        operands = tuple([self.expression(member, is_data) for member in members])
        if len(operands) == 1:
            return operands[0]
        return owl.And(operands) if name == "intersectionOf" else owl.Or(operands)

    def _anonymous(self, node: Term, is_data: bool) -> owl.Expression:
        self._budget.check()
        if node in self._path:
            raise Unmapped("An expression contains itself.")
        if len(self._path) >= limits.MAX_NESTING:
            raise Unmapped(limits.too_deep(_NOWHERE).message, limits.CODE)
        if self._room < 0:
            message = "This repeats its blank nodes too often to be written out. Give some a name."
            raise Unmapped(message, limits.CODE)
        about = self._graph.about(node)
        definers = [each for key, triples in about.items() if key in v.DEFINERS for each in triples]
        if len(definers) != 1:
            raise Unmapped(_fault_of(about, definers))
        self._path.append(node)
        expression = self.definition(definers[0], is_data)
        self._path.pop()
        return expression

    def _restriction(self, triple: Triple) -> owl.Expression:
        node, predicate, value = triple.subject, triple.predicate, triple.object
        about = self._graph.about(node)
        if OWL + "onProperties" in about:
            raise Unmapped("owl:onProperties needs an n-ary datatype, and OWL 2 defines none.")
        restricted = self._graph.take(node, v.ON_PROPERTY, _RESTRICTION)
        qualifiers = [qualifier for qualifier in v.QUALIFIERS if qualifier in about]
        if len(qualifiers) != (predicate in v.QUALIFIED_CARDINALITIES):
            raise Unmapped(
                "A qualified cardinality needs one owl:onClass or owl:onDataRange."
                if predicate in v.QUALIFIED_CARDINALITIES
                else f"{short(qualifiers[0])} does not go with {short(predicate)}. Use a qualified "
                "cardinality."
            )
        if predicate == OWL + "hasSelf":
            if isinstance(value, str) or value.lexical.strip() not in ("true", "1"):
                raise Unmapped("The value of owl:hasSelf must be true.")
            return owl.HasSelf(self.role(restricted))
        if predicate == OWL + "hasValue":
            property = self.property(restricted, not isinstance(value, str))
            return owl.Value(property, self.value(value, property))
        filler = value if predicate in v.QUANTIFIERS else None
        if qualifiers:
            filler = self._graph.take(node, qualifiers[0], _RESTRICTION)
        property = self.property(restricted, self._kinds.is_data(filler))
        is_data = isinstance(property, owl.DataProperty)
        built = self.expression(RDFS + "Resource" if filler is None else filler, is_data)
        if predicate in v.QUANTIFIERS:
            return v.QUANTIFIERS[predicate](property, built)
        make = v.CARDINALITIES.get(predicate) or v.QUALIFIED_CARDINALITIES[predicate]
        return make(_count(value), property, built)

    def _facet(self, node: Term) -> owl.Facet:
        predicates = [predicate for predicate in self._graph.about(node) if predicate != v.TYPE]
        if len(predicates) != 1:
            raise Unmapped("Each member of owl:withRestrictions needs one facet with its value.")
        value = self._graph.take(node, predicates[0], "A facet")
        return owl.Facet(predicates[0], self._literal(value))

    def _literal(self, term: Term) -> owl.Literal:
        if isinstance(term, str):
            raise Unmapped(f"A literal is needed where {short(term)} stands.")
        return term


def _count(term: Term) -> int:
    digits = "" if isinstance(term, str) else term.lexical.strip().removeprefix("+")
    if not (digits.isascii() and digits.isdigit()):
        raise Unmapped(f"A cardinality is a whole number, 0 or more, not {short(term)}.")
    count = limits.cardinality(digits)
    if count is None:
        raise Unmapped(limits.too_many(_NOWHERE).message, limits.CODE)
    return count


def _fault_of(about: dict[str, list[Triple]], definers: list[Triple]) -> str:
    if definers:
        first, second = (short(triple.predicate) for triple in definers[:2])
        return f"One blank node has both {first} and {second}. Give each a node of its own."
    if v.ON_PROPERTY in about:
        return "A restriction has no filler, value or cardinality, such as owl:someValuesFrom."
    if v.FIRST in about:
        return "A list stands where one expression is needed."
    return "A blank node is used as an expression, but nothing says which expression it is."
