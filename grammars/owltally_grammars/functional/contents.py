"""All that a file in functional syntax says, read from it or written as one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.constructors import ANNOTATION_RELATIONS
from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Item, Remark, Said
from owltally_grammars.document import Annotation, Document, Syntax
from owltally_grammars.functional.items import read_piece
from owltally_grammars.functional.printing import FunctionalPrinter
from owltally_grammars.functional.scanning import pieces_in
from owltally_grammars.notation import check_whole
from owltally_grammars.writing import names_for

_KEYWORDS = {relation: keyword for keyword, relation in ANNOTATION_RELATIONS.items()}


def contents(document: Document) -> Contents:
    check_whole(document)
    text, prefixes, budget = document.text, document.prefixes, Budget()
    items: list[Item] = []
    remarks: list[Remark] = []
    for _, written in pieces_in(text, 0, len(text)):
        piece = read_piece(written, prefixes, prefixes[""], budget)
        items += piece.items
        remarks += piece.remarks
    imports = [each.iri for each in document.imports]
    return Contents(items, document.ontology_iri, document.version_iri, imports, remarks, prefixes)


def write(contents: Contents) -> str:
    return "".join(
        line + "\n" for line in _Writer(names_for(contents, Syntax.FUNCTIONAL)).lines(contents)
    )


class _Writer(FunctionalPrinter):
    def lines(self, contents: Contents) -> Iterator[str]:
        prefixes = sorted(self._names.prefixes.items())
        yield from (f"Prefix({prefix}:=<{iri}>)" for prefix, iri in prefixes)
        iris = filter(None, (contents.ontology_iri, contents.version_iri))
        yield "Ontology(" + " ".join(f"<{iri}>" for iri in iris)
        yield from (f"Import(<{iri}>)" for iri in contents.imports)
        yield from (self._remarks([each]).rstrip() for each in contents.remarks)
        for said, remarks in contents.items:
            keyword, _, operands = self._said(said).partition("(")
            yield f"{keyword}({self._remarks(remarks)}{operands}"
        yield ")"

    def _said(self, said: Said) -> str:
        if isinstance(said, Declaration):
            return self.declaration(said.entity)
        if isinstance(said, Annotation):
            operands = map(self._value, (said.property, said.subject, said.value))
            return f"AnnotationAssertion({' '.join(operands)})"
        if isinstance(said, AnnotationAxiom):
            return (
                f"{_KEYWORDS[said.relation]}({self._name(said.property)} {self._name(said.target)})"
            )
        return self.term(said)

    def _remarks(self, remarks: Sequence[Remark]) -> str:
        return "".join(
            f"Annotation({self._remarks(inner)}{self._name(property)} {self._value(value)}) "
            for property, value, inner in remarks
        )

    def _value(self, value: owl.Literal | str) -> str:
        return self._name(value) if isinstance(value, str) else self.term(value)
