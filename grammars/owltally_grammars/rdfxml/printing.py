"""Nested triples to the elements of RDF/XML."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from owltally_reasoner.owl import RDF, XSD, Literal

from owltally_grammars.contents import Contents
from owltally_grammars.notation import Inexpressible
from owltally_grammars.rdf.describing import Blank, Description, Listed, Node, Pair, descriptions_of
from owltally_grammars.rdf.triples import is_blank
from owltally_grammars.rdfxml.nodes import DESCRIPTION, FIRST, NIL, REST, TYPE
from owltally_grammars.rdfxml.scope import Scope
from owltally_grammars.rdfxml.spelling import qualified, reference
from owltally_grammars.text.hints import quoted
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES
from owltally_grammars.xml.attributes import attribute_value
from owltally_grammars.xml.layout import Markup, Tag, XmlLayout

_NAME = re.compile(r"[^\W\d][\w.-]*")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A longer list of values is written without indenting each further than the last.
_MOST_NESTED = 20


class Printer:
    def __init__(self, scope: Scope, entities: Mapping[str, str], is_relative: bool) -> None:
        """If `is_relative`, a name of the base's own is written as `#Name`."""
        self._scope = scope
        self._entities = entities
        self._is_relative = is_relative

    def tag(self, iri: str, children: Sequence[Markup] = (), **own: str) -> Tag:
        """`own` are the attributes of RDF, by their local names, escaped."""
        name, attributes = qualified(iri, self._scope)
        scope = self._scope
        for local, value in own.items():
            if attributes:  # so that a second new prefix is not the same as the first
                added = {key[6:]: each for key, each in attributes.items() if key[:6] == "xmlns:"}
                scope = Scope(scope.base, {**scope.namespaces, **added})
            key, declared = qualified(RDF + local, scope, is_attribute=True)
            attributes |= declared | {key: value}
        return Tag(name, attributes, children)

    def reference(self, iri: str) -> str:
        return reference(iri, self._scope, self._entities, self._is_relative)

    def description(self, description: Description) -> Tag:
        subject, pairs = description
        if isinstance(subject, Blank):
            return self._node({}, (*subject.pairs, *pairs))
        if not isinstance(subject, str):
            raise Inexpressible("RDF/XML has no way to describe a list or a value")
        return self._node(self._naming(subject, "about"), pairs)

    def node(self, node: Node) -> Tag:
        return self.description(Description(node))

    def property(self, predicate: str, value: Node) -> Tag:
        if isinstance(value, Literal):
            return self._literal(predicate, value)
        if isinstance(value, str):
            return self.tag(predicate, (), **self._naming(value, "resource"))
        if isinstance(value, Blank):
            return self.tag(predicate, [self.node(value)])
        if not value.members:
            return self.property(predicate, NIL)
        if any(isinstance(each, Literal | Listed) for each in value.members):
            return self.tag(predicate, self._cells(value.members))
        return self.tag(predicate, [*map(self.node, value.members)], parseType="Collection")

    def _naming(self, node: str, attribute: str) -> dict[str, str]:
        if not is_blank(node):
            return {attribute: self.reference(node)}
        label = node[2:]
        return {"nodeID": label if _NAME.fullmatch(label) else f"n{label.encode().hex()}"}

    def _node(self, naming: Mapping[str, str], pairs: Sequence[Pair]) -> Tag:
        """Its first type names the element, if that needs no new prefix."""
        typing = next((each for each in pairs if each[0] == TYPE), None)
        name = DESCRIPTION
        if typing and isinstance(type := typing[1], str) and self._is_short(type):
            name, pairs = type, [each for each in pairs if each is not typing]
        return self.tag(name, [self.property(*each) for each in pairs], **naming)

    def _is_short(self, iri: str) -> bool:
        namespaces = filter(None, self._scope.namespaces.values())
        return any(iri.startswith(each) and _NAME.fullmatch(iri, len(each)) for each in namespaces)

    def _literal(self, predicate: str, literal: Literal) -> Tag:
        if _NOT_IN_XML.search(literal.lexical):
            raise Inexpressible(f"XML cannot hold a character of {quoted(literal.lexical)}")
        if literal.language or (literal.datatype == XSD + "string" and not self._scope.language):
            tag = self.tag(predicate)
            language = {"xml:lang": attribute_value(literal.language)} if literal.language else {}
            return Tag(tag.name, {**tag.attributes, **language}, text=literal.lexical)
        tag = self.tag(predicate, datatype=self.reference(literal.datatype))
        return tag._replace(text=literal.lexical)

    def _cells(self, members: Sequence[Node]) -> list[Markup]:
        """`rdf:parseType="Collection"` cannot hold values."""
        if len(members) > _MOST_NESTED:
            return list(self._flat_cells(members))
        rest = self.property(REST, Listed(tuple(members[1:])))
        return [self.tag(DESCRIPTION, [self.property(FIRST, members[0]), rest])]

    def _flat_cells(self, members: Sequence[Node]) -> Iterator[Markup]:
        cell, rest = self.tag(DESCRIPTION), self.tag(REST)
        for number, member in enumerate(members):
            yield f"<{rest.start}>" * (number > 0) + f"<{cell.start}>"
            yield self.property(FIRST, member)
        yield self.property(REST, NIL)
        yield f"</{cell.name}></{rest.name}>" * (len(members) - 1) + f"</{cell.name}>"


def write(contents: Contents) -> str:
    descriptions = descriptions_of(contents)
    namespaces = {
        prefix: namespace
        for prefix, namespace in sorted((dict(contents.prefixes) | STANDARD_PREFIXES).items())
        if namespace and (not prefix or _NAME.fullmatch(prefix)) and prefix[:3].lower() != "xml"
    }
    for predicate in dict.fromkeys(_predicates(descriptions)):
        for key, namespace in qualified(predicate, Scope("", namespaces))[1].items():
            usual = (name for name, each in WELL_KNOWN_PREFIXES.items() if each == namespace)
            prefix = next((each for each in usual if each not in namespaces), key[6:])
            namespaces[prefix] = predicate[: len(predicate) - _local_length(predicate, namespaces)]
    printer, layout = Printer(Scope("", namespaces), {}, False), XmlLayout("")
    declarations = "\n        ".join(
        f' xmlns{":" * bool(prefix)}{prefix}="{attribute_value(namespace)}"'
        for prefix, namespace in namespaces.items()
    )
    step = layout.step
    nodes = "".join(
        f"\n{step}{layout.written(printer.description(each), step)}\n" for each in descriptions
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{declarations}>\n{nodes}</rdf:RDF>\n'


def _local_length(iri: str, namespaces: Mapping[str, str]) -> int:
    return len(qualified(iri, Scope("", namespaces))[0].partition(":")[2])


def _predicates(descriptions: Iterable[Description]) -> Iterator[str]:
    waiting: list[Node] = [Blank((("", each.subject), *each.pairs)) for each in descriptions]
    for node in waiting:
        if isinstance(node, Blank):
            yield from (predicate for predicate, _ in node.pairs if predicate)
            waiting += (value for _, value in node.pairs if isinstance(value, Blank | Listed))
        elif isinstance(node, Listed):
            waiting += node.members
