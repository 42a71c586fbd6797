"""From the parse tree of one item to its axiom, mentions and annotations."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from owltally_reasoner import owl

from owltally_grammars.constructors import (
    ANNOTATION_RELATIONS,
    ENTITIES,
    Built,
    construct,
)
from owltally_grammars.contents import AnnotationAxiom, Declaration, Item, Remark, Said
from owltally_grammars.document import Annotation, Effect, Import, Mention, Problem, Span, SpanTree
from owltally_grammars.functional.scanning import string_value
from owltally_grammars.text import limits
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Piece, replacement

_SEPARATOR = re.compile(r"(?<!\\),(?=[\w.-]*:|\Z)")
_NAME_ESCAPE = re.compile(r"\\(.)")
# By the grammar's rule for a name in that place.
_KINDS: dict[str, Callable[[str], owl.Entity]] = {
    "class_name": owl.Class,
    "datatype": owl.Datatype,
    "object_property": owl.ObjectProperty,
    "data_property": owl.DataProperty,
    "annotation_property": owl.AnnotationProperty,
    "individual": owl.Individual,
}


@dataclass(slots=True)
class FunctionalPiece(Piece):
    """Also holds what can only be judged with the whole document in view."""

    brackets: list[tuple[str, Span]] = field(default_factory=list)  # `Ontology(` and its `)`
    ontology_iris: list[str] = field(default_factory=list)
    undeclared: list[tuple[str, Span]] = field(default_factory=list)  # uses of unknown prefixes
    items: list[Item] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)  # on the ontology
    is_unsettled: bool = False  # an edit anywhere after it may close its string or comment

    @property
    def is_notable(self) -> bool:
        notes = self.problems or self.imports or self.brackets or self.undeclared
        return bool(notes) or self.is_unsettled


class Builder:
    def __init__(
        self, piece: FunctionalPiece, prefixes: Mapping[str, str], default_namespace: str
    ) -> None:
        self._piece = piece
        self._prefixes = prefixes
        self._default_namespace = default_namespace
        self._is_whole = True

    def add(self, item: Node) -> None:
        """Notes all of an item's mistakes, and keeps its axiom only if there is none."""
        self._is_whole = True
        label, start, end, children = item.kind, item.start, item.end, item.children
        if label == "import_declaration":
            iri = self.iri(children[2])
            if self._is_whole:
                self._piece.imports.append(Import(iri, Span(start, end)))
        elif label == "annotation":
            self._piece.remarks.append(self._remark(item))
        elif label != "prefix_declaration":
            remarks = self._remarks(item)
            self._piece.items.append(Item(self._said(item), remarks))

    def _said(self, item: Node) -> Said:
        if item.kind == "declaration":
            keyword, _, name, _ = _operands(item)[0].children
            return Declaration(self._entity(ENTITIES[keyword.text], name, declares=True))
        if item.kind == "annotation_axiom":
            property, *others = [self._build(each)[0] for each in _operands(item)]
            if relation := ANNOTATION_RELATIONS.get(item.children[0].text):
                return AnnotationAxiom(property.iri, relation, getattr(others[0], "iri", others[0]))
            self._piece.annotations.append(Annotation(others[0], property.iri, others[1]))
            return self._piece.annotations[-1]
        axiom, tree = self._compound(item)
        if self._is_whole:
            self._piece.axioms.append((axiom, tree))
        return axiom

    def iri(self, token: Node) -> str:
        kind, start, end = token.kind, token.start, token.end
        written: str = token.text
        if kind == "FULL_IRI":
            return written[1:-1]
        if kind == "NODE_ID":
            return written
        prefix, _, local = written.partition(":")
        if "," in local and (comma := _SEPARATOR.search(written)):
            self._is_whole = False
            self._piece.problems.append(_comma(start + comma.start(), comma.end() < len(written)))
        namespace = self._prefixes.get(prefix)
        if namespace is None:
            self._piece.undeclared.append((prefix, Span(start, end)))
            if prefix:
                self._is_whole = False
                return written
            namespace = self._default_namespace
        return namespace + (_NAME_ESCAPE.sub(r"\1", local) if "\\" in local else local)

    def _remarks(self, node: Node) -> tuple[Remark, ...]:
        return tuple(
            [self._remark(each) for each in node.children[2:] if each.kind == "annotation"]
        )

    def _remark(self, node: Node) -> Remark:
        inner = self._remarks(node)
        property, value = [self._build(operand)[0] for operand in _operands(node)]
        return Remark(property.iri, value, inner)

    def _compound(self, node: Node) -> tuple[owl.Axiom, SpanTree]:
        name, operands = node.children[0].text, _operands(node)
        if name == "HasKey":
            subject, objects, data = operands
            operands = [subject, *objects.children[1:-1], *data.children[1:-1]]
        built = [self._build(operand) for operand in operands]
        return construct(name, built, Span(node.start, node.end), self._piece.problems)

    def _build(self, node: Node) -> Built:
        kind, parts, place = node.kind, node.children, SpanTree(node.start, node.end)
        if kind in _KINDS:
            return self._entity(_KINDS[kind], parts[0]), place
        if not parts:  # a name whose place does not tell its kind
            iri = self.iri(node)
            self._piece.references.append((iri, Span(node.start, node.end)))
            return iri, None
        if kind == "bare_iri":
            return self.iri(parts[0]), None
        if kind == "literal":
            return self._literal(*parts), place
        if kind == "facet":
            value, tree = self._build(parts[1])
            return owl.Facet(self.iri(parts[0]), value), place._replace(children=(tree,))
        if kind == "count":
            count = limits.cardinality(parts[0].text)
            if count is None:
                self._piece.problems.append(limits.too_many(Span(node.start, node.end)))
                self._is_whole = False
            return count, None
        return self._compound(node)

    def _entity(
        self, kind: Callable[[str], owl.Entity], token: Node, declares: bool = False
    ) -> owl.Entity:
        entity = kind(self.iri(token))
        self._piece.mentions.append(Mention(entity, Span(token.start, token.end), declares))
        return entity

    def _literal(self, string: Node, suffix: Node | None = None) -> owl.Literal:
        lexical = string_value(string.text)
        if suffix is None:
            return owl.Literal(lexical)
        if suffix.kind == "LANGUAGE":
            return owl.Literal(lexical, owl.RDF + "PlainLiteral", suffix.text[1:])
        return owl.Literal(lexical, self._build(suffix)[0].iri)


def _operands(node: Node) -> Sequence[Node]:
    """What is between the brackets, but for annotations."""
    return [each for each in node.children[2:-1] if each.kind != "annotation"]


def _comma(offset: int, before_name: bool) -> Problem:
    """Read as a part of the name, as OWL API would, it would silently make another entity."""
    fix = replacement("Remove the comma", offset, offset + 1, " " * before_name)
    message = "Operands are separated by spaces, not commas."
    return Problem("syntax", message, Span(offset, offset + 1), Effect.INVALID, (fix,))
