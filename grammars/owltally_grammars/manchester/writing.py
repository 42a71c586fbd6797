"""Whole files in Manchester syntax, in which every name has a frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.owl import Entity, Term

from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Remark, Said
from owltally_grammars.document import Annotation, Syntax
from owltally_grammars.manchester.keywords import ANNOTATION_RELATIONS, SPELLING
from owltally_grammars.manchester.printing import ManchesterPrinter
from owltally_grammars.notation import Inexpressible
from owltally_grammars.text.prefixes import abbreviate
from owltally_grammars.vocabulary import BUILT_IN
from owltally_grammars.writing import entities_to_declare, names_for, terms_of

_SECTIONS = {relation: SPELLING[kind] for kind, relation in ANNOTATION_RELATIONS.items()}
_BUILT_IN = {entity.iri: entity for entity in BUILT_IN.values()}


def write(contents: Contents) -> str:
    return "".join(line + "\n" for line in _Writer(contents).lines())


class _Writer:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        names = names_for(contents, Syntax.MANCHESTER)
        self._prefixes = names.prefixes
        self._printer = ManchesterPrinter(names)
        # With properties first, a reader knows the kind of each before it is used.
        entities = entities_to_declare(terms_of(contents))
        entities.sort(key=lambda entity: isinstance(entity, owl.Class | owl.Individual))
        self._frames: dict[Term | None, list[str]] = {None: [], **{each: [] for each in entities}}
        self._by_iri = _BUILT_IN | {entity.iri: entity for entity in reversed(entities)}
        self._declarations: dict[Term, list[str]] = {}

    def lines(self) -> Iterator[str]:
        contents = self._contents
        yield from (f"Prefix: {prefix}: <{iri}>" for prefix, iri in sorted(self._prefixes.items()))
        iris = filter(None, (contents.ontology_iri, contents.version_iri))
        yield from ("", " ".join(["Ontology:", *(f"<{iri}>" for iri in iris)]))
        yield from (f"Import: <{iri}>" for iri in contents.imports)
        yield from (self._remarks([each]).rstrip() for each in contents.remarks)
        for said, remarks in contents.items:
            self._add(said, remarks)
        for subject, sections in self._frames.items():
            if subject is None:
                # Ahead of the others, since OWL API takes these as sections of a frame above them.
                yield from (line for section in sections for line in ("", section))
                continue
            keyword, _, name = self._printer.head(subject).partition(" ")
            for remarks_text in self._declarations.get(subject, [""]):
                yield from ("", f"{keyword} {remarks_text}{name}")
            yield from ("    " + section for section in sections)

    def _add(self, said: Said, remarks: tuple[Remark, ...]) -> None:
        subject: Term | None
        if isinstance(said, Declaration):
            self._frames.setdefault(said.entity, [])
            heads = self._declarations.setdefault(said.entity, [])
            heads += {self._remarks(remarks)}.difference(heads)
            return
        if isinstance(said, Annotation):
            subject = self._entity(said.subject)
            section = self._remarks([Remark(said.property, said.value, remarks)]).rstrip()
        elif isinstance(said, AnnotationAxiom):
            subject, target = owl.AnnotationProperty(said.property), self._value(said.target)
            if _SECTIONS[said.relation] != "SubPropertyOf:":
                target = f"<{said.target}>"  # OWL API reads no short name here
            section = f"{_SECTIONS[said.relation]} {self._remarks(remarks)}{target}"
        else:
            subject, keyword, item = self._printer.entry(said)
            section = f"{keyword}: {self._remarks(remarks)}{item}"
        self._frames.setdefault(subject, []).append(section)

    def _entity(self, iri: str) -> Entity:
        if iri.startswith("_:"):
            return owl.Individual(iri)
        if iri not in self._by_iri:
            raise Inexpressible(f"Manchester syntax cannot annotate <{iri}>, which is no entity")
        return self._by_iri[iri]

    def _remarks(self, remarks: Sequence[Remark]) -> str:
        listed = ", ".join(
            f"{self._remarks(inner)}{self._value(property)} {self._value(value)}"
            for property, value, inner in remarks
        )
        return listed and f"Annotations: {listed} "

    def _value(self, value: owl.Literal | str) -> str:
        """OWL API takes a short name only for an entity, so any other IRI is written in full."""
        if not isinstance(value, str):
            return self._printer.term(value)
        entity = self._by_iri.get(value)
        return abbreviate(value, {}) if entity is None else self._printer.term(entity)
