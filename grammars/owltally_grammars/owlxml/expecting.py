"""Completion of the names in `IRI` and `abbreviatedIRI`."""

from __future__ import annotations

from owltally_grammars.constructors import ENTITIES
from owltally_grammars.document import Document, Span
from owltally_grammars.owlxml.context import Context
from owltally_grammars.owlxml.printing import Printer
from owltally_grammars.text.assistance import Expectation
from owltally_grammars.xml.cursor import open_value


def expected_at(document: Document, offset: int) -> Expectation:
    value, context = open_value(document.text, offset), document.context
    if value is None or not isinstance(context, Context):
        return Expectation(Span(offset, offset))
    printer = Printer(context.prefixes, context.base)
    spell = {
        "IRI": printer.relative,
        "abbreviatedIRI": lambda iri: printer.abbreviated(iri) or iri,
    }.get(value.attribute)
    named = ENTITIES.get(value.element.rpartition(":")[2]) if spell else None
    kinds = (type(named("")),) if named else ()
    return Expectation(value.span, kinds=kinds, lead=value.lead, spell=spell)
