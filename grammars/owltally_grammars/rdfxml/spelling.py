"""Writes IRIs as attribute values and as names of elements, by the habits of a document."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import count

from owltally_grammars.document import Span, TextEdit
from owltally_grammars.notation import Inexpressible
from owltally_grammars.rdfxml.nodes import Triples, Written, name_span
from owltally_grammars.rdfxml.scope import Scope
from owltally_grammars.text.layout import insertion
from owltally_grammars.xml.attributes import attribute_value

_SAMPLE = 200_000
_LOCAL = re.compile(r"[^\W\d][\w.-]*\Z")


def qualified(iri: str, scope: Scope, is_attribute: bool = False) -> tuple[str, dict[str, str]]:
    """A name, and the declaration that it needs if no namespace in the scope fits."""
    names = [
        f"{prefix}{':' * bool(prefix)}{iri[len(namespace) :]}"
        for prefix, namespace in scope.namespaces.items()
        if namespace and iri.startswith(namespace) and _LOCAL.match(iri, len(namespace))
        if prefix or not is_attribute
    ]
    if names:
        return min(names, key=len), {}
    local = _LOCAL.search(iri, max(iri.rfind("/"), iri.rfind("#"), iri.find(":"), 0) + 1)
    if local is None:
        raise Inexpressible(
            f"RDF/XML cannot write <{iri}> as a property: it does not end in a name"
        )
    prefix = next(f"ns{n}" for n in count(1) if f"ns{n}" not in scope.namespaces)
    return f"{prefix}:{local[0]}", {f"xmlns:{prefix}": attribute_value(iri[: local.start()])}


def has_relative_iris(text: str) -> bool:
    """Whether the document has that habit, to judge by its start."""
    return any(text.find(mark, 0, _SAMPLE) >= 0 for mark in ('about="#', 'resource="#', ':ID="'))


def reference(iri: str, scope: Scope, entities: Mapping[str, str], is_relative: bool) -> str:
    """The value of `rdf:about` or `rdf:resource`, escaped."""
    address, mark, fragment = iri.partition("#")
    if is_relative and mark and address == scope.base.partition("#")[0]:
        return attribute_value(mark + fragment)
    return attribute_value(iri, entities)


def respelt(
    triples: Triples, text: str, place: Span, iri: str, entities: Mapping[str, str]
) -> Iterator[TextEdit]:
    """Writes an IRI in the place of another, in the block that has this `text`."""
    for _, written, scope in triples.names:
        if name_span(written, text) == place:
            yield from respelling(written, scope, text, iri, entities)
            return
    raise Inexpressible("the name stands in an XML entity")


def respelling(
    written: Written, scope: Scope, text: str, iri: str, entities: Mapping[str, str]
) -> Iterator[TextEdit]:
    element, attribute, is_name = written
    place = name_span(written, text)
    if attribute is None or is_name:
        name, declared = qualified(iri, scope, is_name)
        yield from (TextEdit(at, name) for at in ([place] if is_name else element.name_spans(text)))
        for key, value in declared.items():
            yield insertion(element.name_span.end, f' {key}="{value}"')
        return
    old = text[place.start : place.end]
    is_id = attribute.rpartition(":")[2] == "ID"
    value = reference(iri, scope, entities if "&" in old else {}, is_id or old.startswith("#"))
    if is_id and _LOCAL.match(value, 1) and value[0] == "#":
        value = value[1:]
    elif is_id:
        end = element.attribute_span(attribute, text).start + len(attribute)
        yield TextEdit(Span(end - len("ID"), end), "about")
    yield TextEdit(place, value)
