"""Completion of the IRIs in `rdf:resource`, `rdf:about` and `rdf:datatype`."""

from __future__ import annotations

from owltally_reasoner import owl

from owltally_grammars.document import Document, Span
from owltally_grammars.rdf import fitting
from owltally_grammars.rdfxml.reader import source_of
from owltally_grammars.rdfxml.spelling import has_relative_iris, reference
from owltally_grammars.text.assistance import Expectation
from owltally_grammars.xml.cursor import open_value


def expected_at(document: Document, offset: int) -> Expectation:
    value, source = open_value(document.text, offset), source_of(document)
    if value is None:
        return Expectation(Span(offset, offset))
    kinds = {
        "resource": fitting.OBJECTS.get(source.scope.name(value.element) or "", fitting.ANY),
        "about": fitting.ANY,
        "datatype": (owl.Datatype,),
    }.get(value.attribute.rpartition(":")[2], ())
    entities, is_relative = source.envelope.entities.values, has_relative_iris(document.text)
    return Expectation(
        value.span,
        kinds=kinds,
        lead=value.lead,
        spell=lambda iri: reference(iri, source.scope, entities, is_relative),
    )
