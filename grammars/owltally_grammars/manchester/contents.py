"""All that a Manchester file says. The reader keeps less, so its frames are parsed again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from owltally_reasoner import owl

from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Item, Remark
from owltally_grammars.document import Annotation, Document, Frame, SpanTree
from owltally_grammars.manchester.keywords import ANNOTATION_RELATIONS, ENTITY_FRAMES
from owltally_grammars.manchester.prefixes import iri_for_label, unquoted
from owltally_grammars.manchester.scanner import COMMENTS, NAME, QUOTED, tokens_in
from owltally_grammars.manchester.sections import cut, grammar
from owltally_grammars.manchester.terms import LITERALS, Built, Terms
from owltally_grammars.notation import Inexpressible, check_whole
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import Mismatch
from owltally_grammars.text.prefixes import expand
from owltally_grammars.writing import entities_to_declare


def contents(document: Document) -> Contents:
    check_whole(document)
    reader = _Reader(document)
    for frame in document.frames:
        reader.read(frame)
    imports = [each.iri for each in document.imports]
    iris = document.ontology_iri, document.version_iri
    return Contents(reader.items, *iris, imports, reader.remarks, document.prefixes)


class _Reader(Terms):
    """Takes the axioms, and what the names mean, from the document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._named = {each.span.start: each.entity for each in document.mentions}
        self._statements = sorted(document.statements, key=lambda each: -each.span.start)
        self.items: list[Item] = []
        self.remarks: list[Remark] = []

    def read(self, frame: Frame) -> None:
        tokens = [
            replace(token, kind=NAME) if self._is_odd_name(token) else token
            for token in tokens_in(self._document.text, frame.span)
            if token.kind not in COMMENTS
        ]
        head, *sections = cut(tokens)
        subject = frame.subject and frame.subject.entity
        parts = self._parsed(head)
        if subject is None:
            self._axioms(parts, head[-1].end)
        elif (remarks := self._among(parts)) or entities_to_declare([subject]):
            self.items.append(Item(Declaration(subject), remarks))
        for section in (each for each in sections if len(each) > 1):
            keyword, parts = section[0].kind, self._parsed(section)
            if keyword == "annotations:" and subject is not None:
                for property, value, remarks in self._remarks(parts):
                    self.items.append(Item(Annotation(subject.iri, property, value), remarks))
            elif keyword == "annotations:":
                if frame.keyword in ENTITY_FRAMES:
                    raise Inexpressible("only an entity can have annotations, not an expression")
                self.remarks += self._remarks(parts)
            elif isinstance(subject, owl.AnnotationProperty):
                self._annotation_axioms(subject.iri, keyword, parts)
            else:
                self._axioms(parts, section[-1].end)

    def _is_odd_name(self, token: Node) -> bool:
        return token.start in self._named and token.text[0] not in "<'‘’"

    def _parsed(self, tokens: list[Node]) -> Sequence[Node]:
        try:
            tree: Node = grammar().parse(tokens)
        except Mismatch:
            raise Inexpressible(f"a '{tokens[0].text}' cannot be read in full") from None
        return tree.children

    def _axioms(self, parts: Sequence[Node], end: int) -> None:
        """Annotations stand before their item, or inside a list that is one axiom."""
        waiting = [part for part in reversed(parts) if part.kind == "annotations"]
        while self._statements and self._statements[-1].span.start < end:
            statement, own = self._statements.pop(), []
            while waiting and waiting[-1].start < statement.span.end:
                own.append(waiting.pop())
            self.items.append(Item(statement.axiom, self._among(own)))
        if waiting:
            raise Inexpressible("there are annotations on something that is no axiom")

    def _annotation_axioms(self, property: str, keyword: str, parts: Sequence[Node]) -> None:
        for name, remarks in self._with_remarks(parts):
            first, second = property, self._iri(name)
            if keyword == "superpropertyof:":
                first, second = second, first
            relation = ANNOTATION_RELATIONS[keyword.replace("super", "sub")]
            self.items.append(Item(AnnotationAxiom(first, relation, second), remarks))

    def _with_remarks(self, parts: Sequence[Node]) -> list[tuple[Node, tuple[Remark, ...]]]:
        return [
            (part, self._among(parts[max(index - 1, 0) : index]))
            for index, part in enumerate(parts)
            if part.kind != "annotations"
        ]

    def _among(self, parts: Sequence[Node]) -> tuple[Remark, ...]:
        lists = (part.children for part in parts if part.kind == "annotations")
        return tuple([remark for each in lists for remark in self._remarks(each)])

    def _remarks(self, parts: Sequence[Node]) -> list[Remark]:
        found = []
        for annotation, inner in self._with_remarks(parts):
            name, target = annotation.children
            is_literal = target.kind in LITERALS or target.text in ("true", "false")
            value = self.literal(target) if is_literal else self._iri(target)
            found.append(Remark(self._iri(name), value, inner))
        return found

    def datatype(self, token: Node) -> Built:
        return owl.Datatype(self._iri(token)), SpanTree(token.start, token.end)

    def _iri(self, name: Node) -> str:
        if name.start in self._named:
            return self._named[name.start].iri
        prefixes = self._document.prefixes
        if name.kind == QUOTED:
            return iri_for_label(unquoted(name.text), prefixes)
        if not name.text or (iri := expand(name.text, prefixes)) is None:
            raise Inexpressible(f"it is not clear what '{name.text}' stands for in an annotation")
        return iri
