"""The triples of RDF/XML. Expat reads the XML, and pyoxigraph gets it again tag by tag.

So pyoxigraph never sees an entity, and the triples that a tag completes are placed on its element.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from enum import Enum, auto

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import RDF, Literal
from pyoxigraph import RdfFormat

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.rdf.feeding import Chunk, Rejected, Triple, parse
from owltally_grammars.text.hints import quoted, undeclared_prefix
from owltally_grammars.text.iris import resolve
from owltally_grammars.text.pieces import Misread
from owltally_grammars.xml.elements import Element, parse_xml

_OWN_PREFIX = "owltally-rdf"
# RDF/XML asks readers to take these without a prefix too, as early files wrote them.
_BARE_ATTRIBUTES = ("about", "ID", "resource", "parseType", "type")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})


class _Role(Enum):
    NODE = auto()
    PROPERTY = auto()
    LITERAL = auto()


class RdfXml:
    def __init__(self, text: str, base: str, budget: Budget) -> None:
        self._text = text
        self._base = base
        self._budget = budget
        self._root, self.problems = parse_xml(text, budget)
        self.prefixes = _namespaces(self._root) if self._root else {}
        self.triples: list[Triple] = []
        self._complete = 0  # how many of the triples are from nodes that were read to their end
        self._is_in_node = False
        if self._root is not None:
            self._read(self._root)

    def _read(self, root: Element) -> None:
        """An error costs the node that it is in; the parser then starts again on the next."""
        is_wrapped = root.local_name == "RDF"
        nodes = root.children if is_wrapped else [root]
        if is_wrapped and root.text.strip():
            self.problems.append(_stray_text(root).problem)
        waiting = iter(nodes)
        while True:
            self._is_in_node = False
            chunks = self._document(root if is_wrapped else None, waiting)
            try:
                for triple in parse(chunks, RdfFormat.RDF_XML, self._base, self._budget):
                    self.triples.append(_with_canonical_xml(triple))
                return
            except Misread as misread:
                self.problems.append(misread.problem)
            except Rejected as rejected:
                self.problems.append(self._explain(rejected))
            del self.triples[self._complete :]
            if not self._is_in_node:
                return

    def _document(self, wrapper: Element | None, nodes: Iterator[Element]) -> Iterator[Chunk]:
        name = f"{_OWN_PREFIX}:RDF"
        attributes = {f"xmlns:{_OWN_PREFIX}": RDF}
        if wrapper is not None:
            attributes |= {
                key: value for key, value in wrapper.attributes.items() if key[:3] == "xml"
            }
        span = wrapper.tag_span if wrapper else Span(0, 1)
        yield Chunk(_start_tag(name, attributes), span)
        for node in nodes:
            self._is_in_node = True
            yield from _chunks(node)
            self._complete, self._is_in_node = len(self.triples), False
        yield Chunk(f"</{name}>", span)

    def _explain(self, rejected: Rejected) -> Problem:
        reason = str(rejected.error.msg)
        start, end = rejected.span
        if reason.startswith("Unknown prefix "):
            prefix = reason.split()[2].strip(":")
            at = self._text.find(f"{prefix}:", start, end)
            if at >= 0:
                span = Span(at, at + len(prefix) + 1)
                problem = undeclared_prefix(prefix, span, self.prefixes, None)
                return Problem(problem.code, problem.message, span, Effect.INVALID)
        if reason.startswith("XML namespaces are required"):
            reason = "each element and attribute needs a prefix, or a default namespace"
        return Problem("syntax", f"This is not RDF/XML: {reason}.", rejected.span, Effect.INVALID)

    def names(self) -> Iterator[tuple[str, Span, bool]]:
        """Each IRI that is written, with its place and whether a description begins there."""
        waiting = [(self._root, self._base, dict[str, str]())] if self._root else []
        while waiting:
            element, base, namespaces = waiting.pop()
            base = resolve(base, element.attributes.get("xml:base", ""))
            if declared := _namespaces(element):
                namespaces = namespaces | declared
            prefix, _, local = element.name.rpartition(":")
            start = element.start + 1
            yield namespaces.get(prefix, "") + local, Span(start, start + len(element.name)), False
            for attribute, value in element.attributes.items():
                kind = attribute.rpartition(":")[2]
                if kind in ("about", "ID", "resource", "datatype"):
                    iri = resolve(base, f"#{value}" if kind == "ID" else value)
                    begins = kind in ("ID", "about") and bool(
                        element.content or local != "Description"
                    )
                    yield iri, element.span_of(attribute, self._text), begins
            waiting += ((child, base, namespaces) for child in reversed(element.children))


def _with_canonical_xml(triple: Triple) -> Triple:
    """pyoxigraph copies every namespace into an XML literal; its value is the canonical form."""
    value = triple.object
    if isinstance(value, Literal) and f"xmlns:{_OWN_PREFIX}=" in value.lexical:
        from xml.etree.ElementTree import ParseError, canonicalize

        with suppress(ParseError):
            lexical = canonicalize(f"<x>{value.lexical}</x>")[len("<x>") : -len("</x>")]
            triple.object = Literal(lexical, value.datatype)
    return triple


def _namespaces(element: Element) -> dict[str, str]:
    return {
        name[6:]: value
        for name, value in element.attributes.items()
        if name == "xmlns" or name.startswith("xmlns:")
    }


def _chunks(node: Element) -> Iterator[Chunk]:
    """Not recursive: a list written with rdf:rest is as deep as it is long."""
    waiting: list[Chunk | tuple[Element, _Role]] = [(node, _Role.NODE)]
    while waiting:
        next_up = waiting.pop()
        if isinstance(next_up, Chunk):
            yield next_up
            continue
        element, role = next_up
        attributes = element.attributes if role is _Role.LITERAL else _attributes(element, role)
        start, end = _start_tag(element.name, attributes), f"</{element.name}>"
        inner, children, text = _inner_role(attributes, role), element.children, element.text
        if inner is _Role.LITERAL:
            yield Chunk(start, element.tag_span)
            waiting.append(Chunk(end, element.span))
            waiting += (
                Chunk(part.translate(_ESCAPES), element.span)
                if isinstance(part, str)
                else (part, inner)
                for part in reversed(element.content)
            )
            continue
        holds_value = role is _Role.PROPERTY and not children and _takes_text(attributes)
        if not holds_value and text.strip():
            raise _stray_text(element)
        if not children:
            yield Chunk(
                start + (text.translate(_ESCAPES) if holds_value else "") + end, element.span
            )
            continue
        if (
            role is _Role.PROPERTY
            and _value_of("parseType", attributes) is None
            and len(children) > 1
        ):
            message = (
                f"<{element.name}> holds more than one node. For a list, add "
                'rdf:parseType="Collection".'
            )
            raise Misread(message, *element.tag_span)
        yield Chunk(start, element.tag_span)
        waiting.append(Chunk(end, element.span))
        waiting += ((child, inner) for child in reversed(children))


def _attributes(element: Element, role: _Role) -> dict[str, str]:
    attributes = {}
    for name, value in element.attributes.items():
        # Protégé reads an rdf:ID that is repeated or is no XML name, so it is spelt as an IRI.
        if role is _Role.NODE and name in ("ID", "rdf:ID"):
            name, value = "about", f"#{value}"
        elif name == "rdf:nodeID":
            value = value.removeprefix("_:")  # as some versions of OWL API write it
        attributes[f"{_OWN_PREFIX}:{name}" if name in _BARE_ATTRIBUTES else name] = value
    return attributes


def _value_of(local_name: str, attributes: dict[str, str]) -> str | None:
    suffix = f":{local_name}"
    for name, value in attributes.items():
        if name.endswith(suffix):
            return value
    return None


def _takes_text(attributes: dict[str, str]) -> bool:
    return all(name.startswith("xml") or name.endswith((":datatype", ":ID")) for name in attributes)


def _inner_role(attributes: dict[str, str], role: _Role) -> _Role:
    if role is not _Role.PROPERTY:
        return _Role.PROPERTY if role is _Role.NODE else role
    parse_type = _value_of("parseType", attributes)
    if parse_type in (None, "Collection"):
        return _Role.NODE
    return _Role.PROPERTY if parse_type == "Resource" else _Role.LITERAL


def _start_tag(name: str, attributes: dict[str, str]) -> str:
    written = "".join(
        [f' {key}="{value.translate(_ESCAPES)}"' for key, value in attributes.items()]
    )
    return f"<{name}{written}>"


def _stray_text(element: Element) -> Misread:
    message = (
        f"<{element.name}> holds the text {quoted(element.text.strip())}, which has no place here."
    )
    return Misread(message, *element.tag_span)
