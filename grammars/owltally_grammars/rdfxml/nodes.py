"""The grammar of RDF/XML: from one top-level node element to its triples."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from enum import Enum, auto
from itertools import count
from sys import intern
from typing import NamedTuple, TypeAlias

from owltally_reasoner.owl import RDF, XSD, Literal

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.rdf.triples import UNLABELLED, Term, is_blank
from owltally_grammars.rdfxml import mistakes
from owltally_grammars.rdfxml.literals import xml_literal
from owltally_grammars.rdfxml.scope import Scope
from owltally_grammars.text import iri_slips
from owltally_grammars.text.iris import resolve
from owltally_grammars.text.pieces import Misread, replacement
from owltally_grammars.xml.attributes import attribute_value
from owltally_grammars.xml.elements import Element

TYPE, FIRST, REST, NIL = (intern(RDF + name) for name in ("type", "first", "rest", "nil"))
DESCRIPTION = RDF + "Description"
_SYNTAX = {
    RDF + name: name
    for name in ("about", "ID", "nodeID", "resource", "datatype", "parseType", "bagID", "RDF")
}
_OF_NODES = ("about", "ID", "nodeID")

# Work on an element that goes on when the work that it yields is done. A list that is written
# with rdf:rest is as deep as it is long, so this is not left to recursion.
_Work: TypeAlias = Iterator["_Work"]


class Written(NamedTuple):
    """An element, or one of its attributes."""

    element: Element
    attribute: str | None = None
    is_name: bool = False  # the attribute's name is meant, and not its value


class Form(Enum):
    """How a triple is written."""

    ELEMENT = auto()  # as a property element
    ATTRIBUTE = auto()
    TYPING = auto()  # as the name of a node element
    CELL = auto()  # not at all: it links a member of a collection


class Origin(NamedTuple):
    """Where a triple comes from. The cells of a collection have their member as `statement`."""

    subject: Written
    statement: Written  # the property element or attribute; for a type, perhaps the node itself
    object: Written | None  # None for the text of the property element, or a collection
    scope: Scope  # inside the statement's element
    form: Form = Form.ELEMENT


class Triples:
    """`text` is what the elements were parsed from, and `entities` are the document's."""

    def __init__(self, text: str, entities: Mapping[str, str]) -> None:
        self.terms: list[Term] = []
        self.origins: list[Origin] = []
        self.names: list[tuple[str, Written, Scope]] = []
        self.roots: list[Element] = []
        self.nodes: list[Element] = []  # all the node elements
        self.problems: list[Problem] = []
        self._text = text
        self._entities = entities
        self._blanks = count()
        self._errors = 0

    def read(self, node: Element, scope: Scope) -> None:
        """An error costs one property of a node with a name, and the whole of one without."""
        size, errors = len(self.origins), self._errors
        self.roots.append(node)
        waiting = [self._top(node, scope)]
        while waiting:
            try:
                inner = next(waiting[-1], None)
            except Misread as misread:
                self._refuse(misread)
                inner = None
            if inner is None:
                waiting.pop()
            else:
                waiting.append(inner)
        if self._errors > errors:
            self._truncate(size)

    def _top(self, node: Element, scope: Scope) -> _Work:
        subject, written, scope, attributes = self._identify(node, scope)
        yield self._describe(node, subject, written, scope, attributes, not is_blank(subject))

    def _refuse(self, misread: Misread) -> None:
        self.problems.append(misread.problem)
        self._errors += misread.problem.effect is Effect.INVALID

    def _truncate(self, size: int) -> None:
        del self.origins[size:], self.terms[3 * size :]

    def _add(self, subject: str, predicate: str, value: Term, origin: Origin) -> None:
        self.terms += subject, predicate, value
        self.origins.append(origin)

    def _blank(self) -> str:
        return intern(f"{UNLABELLED}{next(self._blanks)}")

    def _sorted(
        self, element: Element, scope: Scope
    ) -> tuple[Scope, dict[str, str], list[tuple[str, str]]]:
        """The scope inside; the names of RDF's own attributes; the others with their IRIs."""
        own: dict[str, str] = {}
        others: list[tuple[str, str]] = []
        names = [name for name in element.attributes if name[:3].lower() != "xml"]
        if len(names) < len(element.attributes):
            scope = scope.inside(element)
        for name in names:
            iri = scope.attribute(name)
            if iri is None:
                span = element.attribute_span(name, self._text)
                raise mistakes.no_namespace(name, span.start, scope)
            if iri in _SYNTAX:
                own[_SYNTAX[iri]] = name
            else:
                others.append((name, iri))
        return scope, own, others

    def _name(self, element: Element, scope: Scope) -> str:
        iri = scope.name(element.name)
        if iri is None:
            raise mistakes.no_namespace(element.name, element.start + 1, scope)
        if iri in _SYNTAX:
            raise mistakes.not_rdf_xml(f"<{element.name}> cannot be an element here", element)
        self.names.append((iri, Written(element), scope))
        return iri

    def _iri(self, written: Written, scope: Scope, start: str = "") -> str:
        element, attribute, _ = written
        assert attribute is not None
        value = start + element.attributes[attribute]
        iri = scope.plain_iris.get(value)
        if iri is None:
            iri = intern(resolve(scope.base, value))
            if iri[:2] == "_:":
                raise mistakes.not_rdf_xml("a blank node is named by rdf:nodeID", element)
            if problem := self._slip(value, written, scope):
                self.problems.append(problem)
            else:
                scope.plain_iris[value] = iri
        self.names.append((iri, written, scope))
        return iri

    def _slip(self, value: str, written: Written, scope: Scope) -> Problem | None:
        meant = iri_slips.meant_by_prefix(value, scope.namespaces)
        if meant is None and value.split() in ([value], []) and not value.isspace():
            return None
        span = written.element.span_of(written.attribute or "", self._text)
        if meant is None:
            return iri_slips.spaced(value, span, self._text)
        full = attribute_value(meant, self._entities)
        fix = replacement(f"Change to '{full}'", *span, full)
        return iri_slips.prefixed_name(value, span, "An XML attribute", fix)

    def _labelled(self, element: Element, attribute: str) -> str:
        # Some versions of OWL API write the `_:` too.
        label = element.attributes[attribute].removeprefix("_:")
        if not label or "#" in label:
            raise mistakes.not_rdf_xml(f"the value of {attribute} has to be a name", element)
        return f"_:{label}"

    def _identify(
        self, node: Element, scope: Scope
    ) -> tuple[str, Written, Scope, list[tuple[str, str]]]:
        scope, own, others = self._sorted(node, scope)
        own.pop("bagID", None)
        if not own:
            return self._blank(), Written(node), scope, others
        kind, attribute = own.popitem()
        if own or kind not in _OF_NODES:
            raise mistakes.node_attributes(node, own | {kind: attribute}, self._text)
        written = Written(node, attribute)
        if kind == "nodeID":
            return self._labelled(node, attribute), Written(node), scope, others
        # Protégé reads an rdf:ID that is repeated or is no XML name, so neither is checked.
        return self._iri(written, scope, "#" * (kind == "ID")), written, scope, others

    def _describe(
        self,
        node: Element,
        subject: str,
        written: Written,
        scope: Scope,
        attributes: list[tuple[str, str]],
        is_lenient: bool = False,
    ) -> _Work:
        type = self._name(node, scope)
        self.nodes.append(node)
        if node.text and not node.text.isspace():
            raise mistakes.stray_text(node)
        if type != DESCRIPTION:
            self._add(
                subject,
                TYPE,
                type,
                Origin(written, Written(node), Written(node), scope, Form.TYPING),
            )
        if attributes:
            self._attributes(node, subject, written, scope, attributes)
        items = count(1)
        for child in node.children:
            size, errors = len(self.origins), self._errors
            yield self._property(child, subject, written, scope, items)
            if is_lenient and self._errors > errors:
                self._truncate(size)
                self._errors = errors

    def _attributes(
        self,
        element: Element,
        subject: str,
        written: Written,
        scope: Scope,
        attributes: list[tuple[str, str]],
    ) -> None:
        for name, predicate in attributes:
            place = Written(element, name)
            self.names.append((predicate, Written(element, name, True), scope))
            text = element.attributes[name]
            value = self._iri(place, scope) if predicate == TYPE else _plain(text, scope)
            self._add(
                subject, predicate, value, Origin(written, place, place, scope, Form.ATTRIBUTE)
            )

    def _property(
        self, element: Element, subject: str, written: Written, scope: Scope, items: Iterator[int]
    ) -> _Work:
        scope, own, attributes = self._sorted(element, scope)
        predicate = self._name(element, scope)
        if predicate == RDF + "li":
            predicate = f"{RDF}_{next(items)}"
        own.pop("ID", None)  # it names the triple, which has no meaning in OWL
        own.pop("bagID", None)
        origin = Origin(written, Written(element), None, scope)
        has_text = bool(element.text) and not element.text.isspace()
        form, attribute = own.popitem() if own else ("", "")
        is_empty = not (element.children or has_text)
        if predicate == DESCRIPTION:
            raise mistakes.node_for_property(element)
        if own or form in ("about", "RDF"):
            raise mistakes.property_attributes(element, own | {form: attribute}, self._text)
        if form in ("resource", "nodeID") or attributes:
            if not is_empty or form in ("datatype", "parseType"):
                raise mistakes.not_empty(element, attribute or attributes[0][0])
            place = Written(element, attribute) if form == "resource" else Written(element)
            if form == "resource":
                value = self._iri(place, scope)
            else:
                value = self._labelled(element, attribute) if form else self._blank()
            self._add(subject, predicate, value, Origin(written, origin.statement, place, scope))
            if attributes:
                self._attributes(element, value, place, scope, attributes)
        elif form == "parseType":
            yield self._parsed(element, element.attributes[attribute], subject, predicate, origin)
        elif not element.children:
            datatype = self._iri(Written(element, attribute), scope) if form else None
            literal = Literal(element.text, datatype) if datatype else _plain(element.text, scope)
            self._add(subject, predicate, literal, origin)
        elif has_text or form:
            raise (
                mistakes.stray_text(element) if has_text else mistakes.not_empty(element, attribute)
            )
        elif len(element.children) > 1:
            raise mistakes.several_nodes(element, scope)
        else:
            [node] = element.children
            value, place, inner, attributes = self._identify(node, scope)
            self._add(subject, predicate, value, Origin(written, origin.statement, place, scope))
            yield self._describe(node, value, place, inner, attributes)

    def _parsed(
        self, element: Element, parse_type: str, subject: str, predicate: str, origin: Origin
    ) -> _Work:
        scope, place = origin.scope, Written(element)
        if parse_type not in ("Collection", "Resource"):
            mistakes.check_parse_type(element, parse_type, self._text)
            markup = self._text[slice(*element.content_span(self._text))]
            self._add(subject, predicate, xml_literal(markup, scope, self._entities), origin)
            return
        if element.text and not element.text.isspace():
            raise mistakes.stray_text(element)
        if parse_type == "Resource":
            node, items = self._blank(), count(1)
            self._add(subject, predicate, node, origin._replace(object=place))
            for child in element.children:
                yield self._property(child, node, place, scope, items)
            return
        cells = [*(self._blank() for _ in element.children), NIL]
        self._add(subject, predicate, cells[0], origin)
        for index, member in enumerate(element.children):
            yield self._member(member, cells[index], cells[index + 1], scope)

    def _member(self, node: Element, cell: str, rest: str, scope: Scope) -> _Work:
        value, place, inner, attributes = self._identify(node, scope)
        whole = Written(node)
        self._add(cell, FIRST, value, Origin(whole, whole, place, scope, Form.CELL))
        yield self._describe(node, value, place, inner, attributes)
        self._add(cell, REST, rest, Origin(whole, whole, whole, scope, Form.CELL))


def _plain(text: str, scope: Scope) -> Literal:
    if scope.language:
        return Literal(text, RDF + "PlainLiteral", scope.language)
    return Literal(text, XSD + "string")


def span_of(written: Written, text: str) -> Span:
    element, attribute, _ = written
    return element.span_of(attribute, text) if attribute else element.span


def name_span(written: Written, text: str) -> Span:
    """Where one of `Triples.names` is spelt."""
    element, attribute, is_name = written
    if attribute and is_name:
        start = element.attribute_span(attribute, text).start
        return Span(start, start + len(attribute))
    return element.span_of(attribute, text) if attribute else element.name_span
