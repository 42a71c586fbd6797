"""Terms to the elements of OWL/XML, with names spelt as the document spells them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity, Term

from owltally_grammars.notation import to_functional
from owltally_grammars.text.prefixes import abbreviate
from owltally_grammars.vocabulary import STANDARD_PREFIXES
from owltally_grammars.writing import entities_to_declare
from owltally_grammars.xml.attributes import attribute_value
from owltally_grammars.xml.layout import Markup, Tag, XmlLayout


class Printer:
    def __init__(
        self, prefixes: Mapping[str, str], base: str = "", text: str = "", tag_prefix: str = ""
    ) -> None:
        """`text` shows the habits to follow, and `tag_prefix` is that of OWL's elements."""
        self._prefixes = prefixes
        self._base = base
        self._text = text
        self._tag_prefix = tag_prefix

    def tag(self, name: str, children: Sequence[Markup] = (), **attributes: str) -> Tag:
        return Tag(self._tag_prefix + name, attributes, children)

    def relative(self, iri: str) -> str:
        """Only where OWL API and RFC 3986 agree, or the document has the same already."""
        rest = iri.removeprefix(self._base)
        is_plain = rest[:1] == "#" and "#" not in self._base
        return attribute_value(rest if is_plain or f' IRI="{rest}"' in self._text else iri)

    def abbreviated(self, iri: str) -> str | None:
        name = abbreviate(iri, self._prefixes)
        return None if name[0] == "<" else name

    def _named(self, name: str, iri: str) -> Tag:
        relative, abbreviated = self.relative(iri), self.abbreviated(iri)
        is_habit = f' IRI="{relative}"' in self._text or (
            relative[0] == "#" and f'"{abbreviated}"' not in self._text
        )
        if abbreviated is None or is_habit:
            return self.tag(name, IRI=relative)
        return self.tag(name, abbreviatedIRI=abbreviated)

    def declaration(self, entity: Entity) -> Tag:
        return self.tag("Declaration", [self.term(entity)])

    def keyword(self, term: Term) -> str:
        return self._tag_prefix + to_functional(term).partition("(")[0]

    def term(self, term: Term) -> Tag:
        match term:
            case owl.Individual(iri) if term.is_anonymous:
                return self.tag("AnonymousIndividual", nodeID=attribute_value(iri[2:]))
            case owl.Individual(iri):
                return self._named("NamedIndividual", iri)
            case owl.Literal():
                return self._literal(term)
        if isinstance(term, Entity | owl.Variable):
            return self._named(type(term).__name__, term.iri)
        parts = [self.term(part) for part in owl.parts(term)]
        attributes = {}
        match term:
            case owl.And() | owl.Or() if len(parts) == 1:
                return parts[0]
            case owl.Facet(iri):
                return self.tag("FacetRestriction", parts, facet=attribute_value(iri))
            case owl.Rule(body):
                halves = self.tag("Body", parts[: len(body)]), self.tag("Head", parts[len(body) :])
                return self.tag("DLSafeRule", halves)
            case owl.BuiltInAtom(iri):
                return self.tag("BuiltInAtom", parts, IRI=attribute_value(iri))
            case owl.Min(count) | owl.Max(count) | owl.Exactly(count):
                attributes["cardinality"] = str(count)
                parts = parts[:1] if term.filler in (owl.THING, owl.ANY_LITERAL) else parts
            case owl.SubPropertyChain():
                parts[:-1] = [self.tag("ObjectPropertyChain", parts[:-1])]
            case owl.HasKey():
                parts[1:] = sorted(parts[1:], key=lambda each: each.name.endswith("DataProperty"))
            case owl.ClassAssertion() | owl.PropertyAssertion():
                parts[:2] = parts[1], parts[0]
        return Tag(self.keyword(term), attributes, parts)

    def _literal(self, literal: owl.Literal) -> Tag:
        attributes = {}
        if literal.language:
            attributes["xml:lang"] = attribute_value(literal.language)
        elif literal.datatype != owl.XSD + "string":
            attributes["datatypeIRI"] = attribute_value(literal.datatype)
        return Tag(self._tag_prefix + "Literal", attributes, text=literal.lexical)


def write(axioms: list[Axiom], prefixes: Mapping[str, str]) -> str:
    printer = Printer(prefixes)
    children = [
        *(
            Tag("Prefix", {"name": name, "IRI": attribute_value(iri)})
            for name, iri in sorted(prefixes.items())
        ),
        *map(printer.declaration, entities_to_declare(axioms)),
        *map(printer.term, axioms),
    ]
    root = Tag("Ontology", {"xmlns": STANDARD_PREFIXES["owl"]}, children)
    return f'<?xml version="1.0"?>\n{XmlLayout("").written(root, "")}\n'
