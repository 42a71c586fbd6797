"""All that an OWL/XML document says, with the annotations that a check passes over."""

from __future__ import annotations

from owltally_reasoner.budget import Budget

from owltally_grammars.constructors import ANNOTATION_RELATIONS
from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Item, Remark, Said
from owltally_grammars.document import Document, Effect
from owltally_grammars.notation import Inexpressible
from owltally_grammars.owlxml.building import Builder, operands_of
from owltally_grammars.owlxml.context import Context
from owltally_grammars.text import limits
from owltally_grammars.text.pieces import Misread, Piece
from owltally_grammars.xml.elements import Element


def contents(document: Document) -> Contents:
    context = document.context
    for problem in document.problems:
        if problem.effect is not Effect.NONE:
            raise Inexpressible(f"a part of the file is not read: {problem.message}")
    items: list[Item] = []
    remarks: list[Remark] = []
    for frame in document.frames:
        assert isinstance(context, Context)
        text = document.text[frame.span.start : frame.span.end]
        for element in context.envelope.parse(text, Budget()).elements:
            builder = Builder(text, Piece(), context)
            builder.add(element)
            try:
                if element.local_name == "Annotation":
                    remarks.append(_remark(element, builder, 0))
                elif said := _said(element, builder):
                    items.append(Item(said, _remarks(element, builder, 0)))
            except Misread as misread:
                raise Inexpressible(f"an annotation is not read: {misread}") from None
    imports = [each.iri for each in document.imports]
    return Contents(
        items, document.ontology_iri, document.version_iri, imports, remarks, document.prefixes
    )


def _said(element: Element, builder: Builder) -> Said | None:
    name, piece = element.local_name, builder.piece
    if name == "Declaration":
        return Declaration(piece.mentions[-1].entity)
    if name in ANNOTATION_RELATIONS:
        property, target = operands_of(element)
        is_entity = target.local_name == "AnnotationProperty"
        other = builder.entity(target).iri if is_entity else str(builder.value(target))
        return AnnotationAxiom(builder.entity(property).iri, ANNOTATION_RELATIONS[name], other)
    return piece.axioms[0][0] if piece.axioms else next(iter(piece.annotations), None)


def _remarks(element: Element, builder: Builder, depth: int) -> tuple[Remark, ...]:
    annotations = (each for each in element.children if each.local_name == "Annotation")
    return tuple(_remark(each, builder, depth + 1) for each in annotations)


def _remark(element: Element, builder: Builder, depth: int) -> Remark:
    operands = operands_of(element)
    if depth > limits.MAX_NESTING:
        raise Misread(limits.too_deep(element.span).message, *element.span)
    if len(operands) != 2 or operands[0].local_name != "AnnotationProperty":
        raise Misread("Annotation takes an annotation property, then a value.", *element.span)
    property, value = builder.entity(operands[0]).iri, builder.value(operands[1])
    return Remark(property, value, _remarks(element, builder, depth))
