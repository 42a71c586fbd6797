"""All that an OBO document says, with its annotations as OWL API maps them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.owl import RDFS, XSD, Entity, Literal

from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Item, Remark
from owltally_grammars.document import Annotation, Document, Effect, Frame, Span, Syntax
from owltally_grammars.notation import Inexpressible, notation_of
from owltally_grammars.obo import skimming, tags
from owltally_grammars.obo.clauses import unescaped
from owltally_grammars.obo.embedding import Embedded
from owltally_grammars.obo.identifiers import OBO, identifiers_of
from owltally_grammars.vocabulary import DEPRECATED, REPLACED_BY, TRUE, WELL_KNOWN_PREFIXES

_IN_OWL = WELL_KNOWN_PREFIXES["oboInOwl"]
_SCOPES = {scope: f"has{scope.title()}Synonym" for scope in ("EXACT", "NARROW", "BROAD", "RELATED")}
_RENAMED = {
    "namespace": "hasOBONamespace",
    "alt_id": "hasAlternativeId",
    "subset": "inSubset",
    "format-version": "hasOBOFormatVersion",
    "subsetdef": "SubsetProperty",
    "synonymtypedef": "SynonymTypeProperty",
    **dict.fromkeys(("xref", "xref_analog", "xref_unknown"), "hasDbXref"),
    **_SCOPES,
    **{f"{scope.lower()}_synonym": name for scope, name in _SCOPES.items()},
}
_PROPERTIES = {
    **{tag: _IN_OWL + name for tag, name in _RENAMED.items()},
    **{tag: iri for iri, tag in skimming.TAGS.items()},
    "remark": RDFS + "comment",
    "is_obsolete": DEPRECATED,
    "replaced_by": REPLACED_BY,
    "expand_expression_to": OBO + "IAO_0000424",
    "expand_assertion_to": OBO + "IAO_0000425",
    "is_anti_symmetric": OBO + "IAO_0000427",
}
_MERGED = OBO + "IAO_0000231", OBO + "IAO_0000227"  # the reason for obsolescence: terms merged
_NOT_ANNOTATIONS = ("ontology", "data-version", "import", "idspace")

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_LINE = re.compile(r"(?<![^\r\n])[^\S\r\n]*+(([\w.-]++)[^\S\r\n]*+:[^\S\r\n]*+([^\r\n]*+))")
_QUALIFIER = re.compile(rf"([^\s=,{{}}]++)\s*+=\s*+({_STRING}|[^\s,}}]++)")
_BLOCK = re.compile(rf"\{{((?:\s*+{_QUALIFIER.pattern}\s*+,?)++)\s*+\}}\s*+(?:!.*)?\Z")
_WORD = re.compile(rf'({_STRING})|\[((?:{_STRING}|[^\]"\\]|\\.)*+)\]|((?:[^\s!\\]|\\.)++)|!.*')
_XREF = re.compile(rf'((?:[^\s,"\\]|\\.)(?:[^,"\\]|\\.)*+)({_STRING})?')


class _Line(NamedTuple):
    start: int
    tag: str
    value: str  # without its qualifiers
    remarks: tuple[Remark, ...]


def _property(tag: str) -> str:
    return _PROPERTIES.get(tag) or (tag if "://" in tag else _IN_OWL + tag)


def _text(written: str) -> Literal:
    return Literal(unescaped(written[1:-1] if written[:1] == '"' else written))


def _lines(text: str, span: Span) -> Iterator[_Line]:
    for match in _LINE.finditer(text, *span):
        tag, value = match[2], match[3]
        block = _BLOCK.search(value) if "}" in value and tag != "owl-axioms" else None
        remarks = [
            Remark(_property(name), _text(written))
            for name, written in _QUALIFIER.findall(block[1] if block else "")
            if name not in tags.LOGICAL_QUALIFIERS
        ]
        yield _Line(match.start(1), tag, value[: block.start()] if block else value, (*remarks,))


def contents(document: Document) -> Contents:
    for problem in document.problems:
        if problem.effect is not Effect.NONE:
            raise Inexpressible(f"a part of the file is not read: {problem.message}")
    return _Converter(document).contents()


class _Converter:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._identifiers = identifiers_of(document)
        self._axioms = {each.span.start: each.axiom for each in document.statements}
        self._items: list[Item] = []
        self._remarks: list[Remark] = []
        self._definitions: dict[tuple[Entity, str], int] = {}  # the numbers of their items
        self._namespace = ""

    def contents(self) -> Contents:
        document = self._document
        for frame in document.frames:
            if frame.subject is not None:
                self._stanza(frame, frame.subject.entity)
            else:
                for line in _lines(document.text, frame.span):
                    self._in_header(line)
        used = [*(each.property for each in self._remarks), *_properties_in(self._items)]
        declared = (owl.AnnotationProperty(iri) for iri in dict.fromkeys(used))
        items = dict.fromkeys([*(Item(Declaration(each)) for each in declared), *self._items])
        imports = [each.iri for each in document.imports]
        prefixes = {"obo": OBO, "oboInOwl": _IN_OWL} | dict(self._identifiers.idspaces)
        return Contents(
            [*items], document.ontology_iri, document.version_iri, imports, self._remarks, prefixes
        )

    def _note(self, subject: str, property: str, value: Literal | str, *remarks: Remark) -> None:
        self._items.append(Item(Annotation(subject, property, value), remarks))

    def _in_header(self, line: _Line) -> None:
        if line.tag == "owl-axioms":
            inner = Embedded(line.value, 0).read(None)
            self._items += notation_of(Syntax.FUNCTIONAL).contents(inner).items
        elif line.tag in ("subsetdef", "synonymtypedef"):
            self._kind_of_annotation(line)
        elif line.tag not in _NOT_ANNOTATIONS:
            self._remarks.append(self._remark(line))
            if line.tag == "default-namespace":
                self._namespace = skimming.free_text(line.value)

    def _kind_of_annotation(self, line: _Line) -> None:
        id, *rest = _words(line)[0]
        iri, parent = self._identifiers.iri(id), _property(line.tag)
        self._items.append(Item(Declaration(owl.AnnotationProperty(iri))))
        self._items.append(Item(AnnotationAxiom(iri, RDFS + "subPropertyOf", parent), line.remarks))
        if rest:
            self._note(
                iri, _property("comment" if line.tag == "subsetdef" else "name"), _text(rest[0])
            )
        if rest[1:]:
            self._note(iri, _IN_OWL + "hasScope", _property(rest[1]))

    def _stanza(self, frame: Frame, subject: Entity) -> None:
        self._items.append(Item(Declaration(subject)))
        lines = list(_lines(self._document.text, frame.span))
        for line in lines:
            if line.tag in ("intersection_of", "union_of"):
                self._defining(subject, line)
            elif line.start in self._axioms:
                self._items.append(Item(self._axioms[line.start], line.remarks))
            else:
                self._annotating(subject, line)
        if self._namespace and all(line.tag != "namespace" for line in lines):
            self._note(subject.iri, _property("namespace"), Literal(self._namespace))

    def _defining(self, subject: Entity, line: _Line) -> None:
        if line.start in self._axioms:
            self._definitions[subject, line.tag] = len(self._items)
            self._items.append(Item(self._axioms[line.start]))
        if (subject, line.tag) not in self._definitions:
            raise Inexpressible(f"OWL has no '{line.tag}' for relations")
        number = self._definitions[subject, line.tag]
        axiom, remarks = self._items[number]
        self._items[number] = Item(axiom, tuple(dict.fromkeys((*remarks, *line.remarks))))

    def _annotating(self, subject: Entity, line: _Line) -> None:
        iri, identifiers = subject.iri, self._identifiers
        property, value, remarks = self._remark(line)
        if line.tag == "is_a":  # of a metadata tag
            parent = identifiers.relation_iri(_words(line)[0][0])
            self._items.append(Item(AnnotationAxiom(iri, RDFS + "subPropertyOf", parent), remarks))
            return
        self._note(iri, property, value, *remarks)
        if line.tag == "id" and identifiers.shorthand(iri):
            self._note(iri, _IN_OWL + "shorthand", value)
        elif line.tag == "alt_id":
            merged = type(subject)(identifiers.iri(_words(line)[0][0]))
            self._items.append(Item(Declaration(merged)))
            for pair in ((DEPRECATED, TRUE), (REPLACED_BY, iri), _MERGED):
                self._note(merged.iri, *pair)

    def _remark(self, line: _Line) -> Remark:
        tag, property, identifiers = line.tag, _property(line.tag), self._identifiers
        value: Literal | str = Literal(skimming.free_text(line.value))
        remarks = list(line.remarks)
        if tag in ("property_value", "relationship"):
            relation, target, *datatype = _words(line, 2)[0]
            property = identifiers.relation_iri(relation)
            if datatype or target[0] == '"':
                kind = identifiers.iri(datatype[0]) if datatype else XSD + "string"
                value = Literal(_text(target).lexical, kind)
            else:
                value = identifiers.relation_iri(target)
        elif tag in ("subset", "replaced_by"):
            value = identifiers.iri(_words(line)[0][0])
        elif property == _property("xref"):
            id, description = next(iter(_XREF.findall(line.value.partition(" !")[0])), ("", ""))
            value = _text(id.strip())
            remarks += [Remark(_property("name"), _text(description))] * bool(description)
        elif line.value.startswith('"') and tag not in ("name", "comment", "remark"):
            (quoted, *words), xrefs = _words(line)
            value = _text(quoted)
            if tag == "synonym":
                property = _property(words.pop(0) if words and words[0] in _SCOPES else "RELATED")
            remarks += (Remark(_IN_OWL + "hasSynonymType", identifiers.iri(it)) for it in words[:1])
            remarks += (Remark(_property("xref"), _text(id.strip())) for id, _ in xrefs)
        elif (tag.startswith("is_") or tag == "builtin") and isinstance(value, Literal):
            is_boolean = value.lexical in ("true", "false")
            value = Literal(value.lexical, XSD + "boolean") if is_boolean else value
        return Remark(property, value, tuple(dict.fromkeys(remarks)))


def _words(line: _Line, least: int = 1) -> tuple[list[str], list[tuple[str, str]]]:
    """The strings and ids of its value, and the cross-references in square brackets."""
    found = _WORD.findall(line.value)
    words = [string or id for string, _, id in found if string or id]
    if len(words) < least:
        raise Inexpressible(f"a '{line.tag}:' line lacks a value: {line.value}")
    return words, [xref for _, listed, _ in found for xref in _XREF.findall(listed)]


def _properties_in(items: list[Item]) -> Iterator[str]:
    for said, remarks in items:
        if isinstance(said, Annotation):
            yield said.property
        elif isinstance(said, AnnotationAxiom) and said.relation == RDFS + "subPropertyOf":
            yield said.target
        yield from (each.property for each in remarks)
