"""Messages for XML that is well-formed, but is not RDF/XML."""

from __future__ import annotations

from collections.abc import Mapping

from owltally_reasoner.owl import RDF

from owltally_grammars.document import Span
from owltally_grammars.rdfxml.scope import Scope
from owltally_grammars.text.hints import quoted, undeclared_prefix
from owltally_grammars.text.pieces import Misread, replacement
from owltally_grammars.text.spelling import nearest
from owltally_grammars.xml.elements import Element

_PARSE_TYPES = ("Collection", "Resource", "Literal")


def not_rdf_xml(reason: str, element: Element) -> Misread:
    return Misread(f"This is not RDF/XML: {reason}.", *element.tag_span)


def no_namespace(name: str, start: int, scope: Scope) -> Misread:
    prefix, colon, _ = name.partition(":")
    if not colon:
        message = f"{quoted(name)} needs a prefix, since it is in no namespace."
        return Misread(message, start, start + len(name))
    span = Span(start, start + len(prefix) + 1)
    problem = undeclared_prefix(prefix, span, scope.namespaces, None)
    return Misread(problem.message, *span, code=problem.code)


def stray_text(element: Element) -> Misread:
    message = (
        f"<{element.name}> holds the text {quoted(element.text.strip())}, which has no place here."
    )
    return Misread(message, *element.tag_span)


def node_attributes(node: Element, own: Mapping[str, str], text: str) -> Misread:
    """`own` are the attributes of RDF that it has, by their local names."""
    if own.keys() == {"resource"}:
        return _swapped(node, own["resource"], "about", text)
    return not_rdf_xml(f"<{node.name}> takes one of rdf:about, rdf:ID and rdf:nodeID", node)


def property_attributes(element: Element, own: Mapping[str, str], text: str) -> Misread:
    if own.keys() == {"about"} and not element.children:
        return _swapped(element, own["about"], "resource", text)
    if "about" in own:
        return node_for_property(element)
    return not_rdf_xml(f"{' and '.join(own.values())} cannot stand together", element)


def _swapped(element: Element, attribute: str, local: str, text: str) -> Misread:
    prefix, colon, _ = attribute.rpartition(":")
    meant, start = prefix + colon + local, element.attribute_span(attribute, text).start
    end = start + len(attribute)
    message = f"Here <{element.name}> takes {meant}, not {attribute}."
    return Misread(message, start, end, replacement(f"Change to '{meant}'", start, end, meant))


def node_for_property(element: Element) -> Misread:
    message = (
        f"A property is expected here, but <{element.name}> describes a node. Nodes and properties "
        "take turns: is one missing around it, or an end tag before it?"
    )
    return Misread(message, *element.tag_span)


def not_empty(element: Element, attribute: str) -> Misread:
    message = f"<{element.name}> has {attribute}, which does not go with the rest of it."
    return Misread(message, *element.tag_span)


def several_nodes(element: Element, scope: Scope) -> Misread:
    attribute = f'{scope.prefix_of(RDF) or "rdf"}:parseType="Collection"'
    end = element.name_span.end
    message = f"<{element.name}> holds more than one node. For a list, add {attribute}."
    fix = replacement(f"Add {attribute}", end, end, f" {attribute}")
    return Misread(message, *element.tag_span, fix)


def check_parse_type(element: Element, written: str, text: str) -> None:
    """The standard reads any other value as `Literal`, which would hide a misspelt list."""
    meant = nearest(written.removeprefix("daml:"), _PARSE_TYPES)
    if meant is not None and meant != "Literal":
        attribute = next(name for name in element.attributes if name.endswith("parseType"))
        span = element.span_of(attribute, text)
        message = f"{quoted(written)} is not a parse type. Did you mean '{meant}'?"
        raise Misread(message, *span, replacement(f"Change to '{meant}'", *span, meant))
