"""Terms to text in Manchester syntax."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.owl import XSD, Axiom, Term

from owltally_grammars.manchester.keywords import FACETS, FRAME_OF, VARIABLES
from owltally_grammars.manchester.prefixes import namer
from owltally_grammars.names import Names
from owltally_grammars.text.quoting import double_quoted
from owltally_grammars.vocabulary import local_name

KEYWORDS: dict[type, str] = {
    owl.And: "and",
    owl.Or: "or",
    owl.Some: "some",
    owl.Only: "only",
    owl.Value: "value",
    owl.Min: "min",
    owl.Max: "max",
    owl.Exactly: "exactly",
}
# For an axiom of two parts, the section of the first part's frame.
_SECTIONS: dict[type, str] = {
    owl.SubClassOf: "SubClassOf",
    owl.EquivalentClasses: "EquivalentTo",
    owl.DisjointClasses: "DisjointWith",
    owl.SubPropertyOf: "SubPropertyOf",
    owl.EquivalentProperties: "EquivalentTo",
    owl.DisjointProperties: "DisjointWith",
    owl.InverseProperties: "InverseOf",
    owl.Domain: "Domain",
    owl.Range: "Range",
    owl.DatatypeDefinition: "EquivalentTo",
    owl.ClassAssertion: "Types",
    owl.SameIndividual: "SameAs",
    owl.DifferentIndividuals: "DifferentFrom",
}
_LISTS = (
    owl.EquivalentClasses,
    owl.DisjointClasses,
    owl.EquivalentProperties,
    owl.DisjointProperties,
    owl.SameIndividual,
    owl.DifferentIndividuals,
)
_RESTRICTIONS = (owl.Some, owl.Only, owl.Value, owl.HasSelf, owl.Min, owl.Max, owl.Exactly)
_FACET_NAMES = {iri: name for name, iri in reversed(FACETS.items())}
_BARE = {
    XSD + "integer": re.compile(r"[-+]?[0-9]{1,100}"),
    XSD + "decimal": re.compile(r"[-+]?[0-9]{1,100}\.[0-9]{1,100}"),
    XSD + "float": re.compile(r"[-+]?[0-9]{1,100}(?:\.[0-9]{1,100})?(?:[eE][-+]?[0-9]{1,9})?"),
    XSD + "boolean": re.compile("true|false"),
}


class Entry(NamedTuple):
    """An axiom's place in a file. One that is a frame of its own has no subject."""

    subject: Term | None
    keyword: str  # without the colon
    item: str


class ManchesterPrinter:
    def __init__(self, names: Names) -> None:
        self._is_for_reading = names.is_for_reading
        self._name = names.display if names.is_for_reading else namer(names)

    def term(self, term: Term, inside: Term | None = None) -> str:
        if isinstance(term, owl.Entity):
            return self._name(term.iri)
        if isinstance(term, Axiom):
            return self._line(term)
        text = self._expression(term)
        # Brackets that precedence would allow to go are kept around restrictions, as in Protégé.
        compound = isinstance(term, (owl.And, owl.Or, *_RESTRICTIONS))
        if compound and isinstance(inside, (owl.And, owl.Or, owl.Not, *_RESTRICTIONS)):
            return f"({text})"
        if isinstance(term, owl.Not) and isinstance(inside, (owl.Not, *_RESTRICTIONS)):
            return f"({text})"
        return text

    def _expression(self, term: Term) -> str:
        match term:
            case owl.Literal():
                return self._literal(term)
            case owl.Inverse(prop):
                return f"inverse {self.term(prop)}"
            case owl.And(operands) | owl.Or(operands):
                shown = [self.term(operand, term) for operand in operands]
                return f" {KEYWORDS[type(term)]} ".join(shown)
            case owl.Not(operand):
                return f"not {self.term(operand, term)}"
            case owl.OneOf(members):
                return f"{{{self._list(members)}}}"
            case owl.HasSelf(role):
                return f"{self.term(role)} Self"
            case owl.Min(count, prop, filler) | owl.Max(count, prop, filler):
                return self._cardinality(term, count, prop, filler)
            case owl.Exactly(count, prop, filler):
                return self._cardinality(term, count, prop, filler)
            case owl.Restricted(datatype, facets):
                # There a bare number would be read as one of the datatype's own.
                bare = datatype.iri not in (XSD + "float", XSD + "double")
                shown = [
                    self._facet(facet, bare or facet.value.datatype == datatype.iri)
                    for facet in facets
                ]
                return f"{self.term(datatype)}[{', '.join(shown)}]"
            case owl.Facet():
                return self._facet(term, True)
            case owl.Variable(iri):
                return self._variable(iri)
        if isinstance(term, owl.Atom):
            return self._atom(term)
        first, second = owl.parts(term)
        return f"{self.term(first)} {KEYWORDS[type(term)]} {self.term(second, term)}"

    def _variable(self, iri: str) -> str:
        name = local_name(iri)
        is_short = self._is_for_reading or (iri == VARIABLES + name and name.isidentifier())
        return f"?{name}" if is_short else f"?<{iri}>"

    def _atom(self, atom: owl.Atom) -> str:
        if isinstance(atom, owl.BuiltInAtom):
            predicate = self._name(atom.iri)
        elif isinstance(atom, owl.SameAtom | owl.DifferentAtom):
            predicate = "SameAs" if isinstance(atom, owl.SameAtom) else "DifferentFrom"
        elif isinstance(first := owl.parts(atom)[0], owl.Inverse):
            predicate = f"inverse ({self.term(first.property)})"
        else:
            is_atomic = isinstance(first, owl.Entity | owl.OneOf | owl.Restricted)
            predicate = self.term(first) if is_atomic else f"({self.term(first)})"
        return f"{predicate}({self._list(owl.arguments_of(atom))})"

    def _cardinality(self, term: Term, count: int, prop: Term, filler: Term) -> str:
        text = f"{self.term(prop)} {KEYWORDS[type(term)]} {count}"
        unqualified = filler in (owl.THING, owl.ANY_LITERAL)
        return text if unqualified else f"{text} {self.term(filler, term)}"

    def _facet(self, facet: owl.Facet, bare: bool) -> str:
        name = _FACET_NAMES.get(facet.iri) or self._name(facet.iri)
        bare = bare and facet.value.datatype != XSD + "boolean"
        return f"{name} {self._literal(facet.value, bare)}"

    def _literal(self, literal: owl.Literal, bare: bool = True) -> str:
        lexical, datatype = literal.lexical, literal.datatype
        if literal.language:
            return f"{double_quoted(lexical)}@{literal.language}"
        if datatype == XSD + "string":
            return double_quoted(lexical)
        if bare and datatype in _BARE and _BARE[datatype].fullmatch(lexical):
            return lexical + "f" * (datatype == XSD + "float")
        return f"{double_quoted(lexical)}^^{self._name(datatype)}"

    def _list(self, terms: Iterable[Term], separator: str = ", ") -> str:
        return separator.join([self.term(term) for term in terms])

    def entry(self, axiom: Axiom) -> Entry:
        match axiom:
            case owl.Rule(body, head):
                return Entry(None, "Rule", f"{self._list(body)} -> {self._list(head)}".strip())
            case owl.Characteristic(prop, trait):
                return Entry(prop, "Characteristics", trait.value)
            case owl.SubPropertyChain(chain, role):
                return Entry(role, "SubPropertyChain", self._list(chain, " o "))
            case owl.DisjointUnion(whole, operands):
                return Entry(whole, "DisjointUnionOf", self._list(operands))
            case owl.HasKey(subject, properties):
                return Entry(subject, "HasKey", self._list(properties, " "))
            case owl.PropertyAssertion(individual, prop, value, negative):
                return Entry(
                    individual, "Facts", "not " * negative + self._list((prop, value), " ")
                )
        inner = owl.parts(axiom)
        if isinstance(axiom, _LISTS) and (len(inner) != 2 or not isinstance(inner[0], owl.Entity)):
            return Entry(None, type(axiom).__name__, self._list(inner))
        return Entry(inner[0], _SECTIONS[type(axiom)], self.term(inner[1]))

    def head(self, subject: Term) -> str:
        other = "ObjectProperty:" if isinstance(subject, owl.Inverse) else "Class:"
        keyword = FRAME_OF[type(subject)] if isinstance(subject, owl.Entity) else other
        return f"{keyword} {self.term(subject)}"

    def frame(self, axiom: Axiom) -> str:
        subject, keyword, item = self.entry(axiom)
        section = f"{keyword}: {item}"
        return section if subject is None else f"{self.head(subject)}\n    {section}"

    def _line(self, axiom: Axiom) -> str:
        subject, keyword, item = self.entry(axiom)
        if subject is None:
            return f"{keyword}: {item}"
        shown = self.term(subject)
        match axiom:
            case owl.Characteristic():
                return f"{item}: {shown}"
            case owl.SubPropertyChain():
                return f"{item} SubPropertyOf {shown}"
            case owl.PropertyAssertion(_, prop, value, negative):
                fact = f"{shown} {self._list((prop, value), ' ')}"
                return f"not ({fact})" if negative else fact
            case owl.ClassAssertion():
                return f"{shown} Type {item}"
        return f"{shown} {keyword} {item}"
