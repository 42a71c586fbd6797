"""Reads OWL/XML, and after an edit only the axioms that changed."""

from __future__ import annotations

from collections.abc import Iterable

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.document import Document, Syntax
from owltally_grammars.owlxml.building import Builder
from owltally_grammars.owlxml.context import Context, base_in
from owltally_grammars.text import iri_slips
from owltally_grammars.text.iris import base_of
from owltally_grammars.text.pieces import Misread
from owltally_grammars.text.splicing import IndexedPiece, windowed_document
from owltally_grammars.xml.children import Child, Children
from owltally_grammars.xml.elements import Element


class OwlXmlReader:
    """If `read` raises, the reader is left half-way and must not be used again."""

    def __init__(self) -> None:
        self._children = Children[IndexedPiece]()
        self._prefixes: dict[str, str] = {}

    def read(
        self,
        text: str,
        *,
        name: str = "",
        known: Iterable[owl.Entity] = (),
        budget: Budget | None = None,
    ) -> Document:
        """`name` is the file's path or URI, against which relative IRIs may be resolved."""
        budget, children, address = budget or Budget(), self._children, base_of(name)
        children.update(text, budget, address)
        root, problems = children.envelope.root, list(children.problems)
        if root is None:
            return Document(text, Syntax.OWL_XML, problems=problems)
        if root.local_name != "Ontology":
            message = "The root element of OWL/XML is <Ontology>."
            problems.append(Misread(message, *root.tag_span).problem)
        context = Context(children.envelope, address, base_in(root, address), {})
        for element in self._prefix_elements(budget):
            iri = context.full(context.base, element.attributes["IRI"])
            context.prefixes[element.attributes.get("name", "").removesuffix(":")] = iri
        if context.prefixes != self._prefixes:
            self._prefixes = context.prefixes
            for part in children.parts:
                part.reading = None
        pieces = [part.reading or self._read(part, context, budget) for part in children.parts]
        document = windowed_document(text, Syntax.OWL_XML, children.starts, pieces)
        document.problems = iri_slips.grouped([*problems, *document.problems], text)
        document.prefixes, document.context = context.prefixes, context
        document.ontology_iri = root.attributes.get("ontologyIRI")
        document.version_iri = root.attributes.get("versionIRI")
        return document

    def _prefix_elements(self, budget: Budget) -> list[Element]:
        children = self._children
        parts = [each for each in children.parts if "Prefix" in each.written[:40]]
        elements = (each for part in parts for each in children.parse(part, budget).elements)
        return [
            each for each in elements if each.local_name == "Prefix" and "IRI" in each.attributes
        ]

    def _read(self, part: Child[IndexedPiece], context: Context, budget: Budget) -> IndexedPiece:
        elements, _, problem = self._children.parse(part, budget)
        piece = part.reading = IndexedPiece(problems=[problem] if problem else [])
        builder = Builder(part.written, piece, context)
        for element in elements:
            builder.add(element)
        piece.index(len(part.written))
        return piece
