"""Reads a lone class expression or axiom in the vocabulary of an ontology."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_grammars.document import Annotation, Document, Effect
from owltally_grammars.names import LABELS
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import LABEL, local_name
from owltally_reasoner.owl import (
    OWL,
    RDF,
    RDFS,
    XSD,
    Axiom,
    Expression,
    Individual,
    OneOf,
    SubClassOf,
    iris_by_kind,
    signature,
)

_EXAMPLES = "'Cat SubClassOf Pet', 'tom Type Cat', 'ann owns tom' or a frame"


class _UnknownName(ValueError):
    pass


class Phrases:
    """The first document is the ontology, and the others are its imports."""

    def __init__(self, documents: Sequence[Document]) -> None:
        self._notation = notation_of(documents[0]).prose
        self._has_iris = documents[0].has_iris
        self._annotations = _labels(documents)
        self._awkward = {_text(each) for each in self._annotations if "'" in _text(each)}
        self._prefixes = documents[0].prefixes
        stated = [each.axiom for one in documents for each in one.statements]
        used = [kind(iri) for kind, iris in iris_by_kind(stated).items() for iri in sorted(iris)]
        self._known = dict.fromkeys([*used, *(each for one in documents for each in one.declared)])
        self._by_local_name: dict[str, set[str]] = {}
        for entity in self._known:
            self._by_local_name.setdefault(local_name(entity.iri), set()).add(entity.iri)

    def expression(self, text: str) -> Expression:
        bare_iri = self._has_iris and any(entity.iri == text for entity in self._known)
        axiom = self._axiom(text, self._notation.membership(f"<{text}>" if bare_iri else text))
        if not isinstance(axiom, SubClassOf):
            raise ValueError(f"{text!r} is not a class expression")
        return axiom.sup

    def individual(self, text: str) -> Individual:
        if Individual(text) in self._known:
            return Individual(text)
        match self.expression(f"{{{text}}}"):
            case OneOf((Individual() as individual,)):
                return individual
        raise ValueError(f"{text!r} is not an individual")

    def axiom(self, text: str) -> Axiom:
        return self._axiom(text, text)

    def _axiom(self, asked: str, text: str) -> Axiom:
        errors = []
        for label in self._awkward:  # messages print an apostrophe as it is
            text = text.replace(f"'{label}'", "'" + label.replace("'", "\\'") + "'")
        for frame in self._notation.phrasings(text, self._prefixes, self._by_local_name):
            try:
                return self._read(asked, frame)
            except ValueError as error:
                errors.append(error)
        # A phrasing that fails only for a name is the one that was meant.
        errors.sort(key=lambda error: not isinstance(error, _UnknownName))
        raise errors[0] if errors else ValueError(f"{asked!r} is not an axiom such as {_EXAMPLES}")

    def _read(self, asked: str, text: str) -> Axiom:
        document = Parser().parse(
            text, syntax=self._notation.syntax, known=self._known, annotations=self._annotations
        )
        for problem in document.problems:
            if problem.effect is not Effect.NONE:
                raise ValueError(f"cannot read {asked!r}: {problem.message}")
        if len(document.statements) != 1:
            raise ValueError(f"{asked!r} says {len(document.statements)} things, not one")
        axiom = document.statements[0].axiom
        # A misspelt name would be a new one, about which nothing follows: a misleading "no".
        for entity in signature([axiom]):
            if entity not in self._known and not entity.iri.startswith((OWL, RDF, RDFS, XSD)):
                raise _UnknownName(f"cannot read {asked!r}: {self._unknown(entity.iri)}")
        return axiom

    def _unknown(self, iri: str) -> str:
        name = local_name(iri)
        if iri in self._by_local_name.get(name, ()):
            return f"{name!r} is of another kind in the ontology"
        close = nearest(name, self._by_local_name)
        return f"the ontology has no {name!r}" + (f"; did you mean {close!r}?" if close else "")


def _labels(documents: Sequence[Document]) -> tuple[Annotation, ...]:
    """All that messages may print, as the `rdfs:label` that a quoted name is looked up by."""
    notes = [each for document in documents for each in document.annotations_with(LABELS)]
    taken = {_text(each) for each in notes if each.property == LABEL}
    return tuple(
        each._replace(property=LABEL)
        for each in notes
        if each.property == LABEL or _text(each) not in taken
    )


def _text(label: Annotation) -> str:
    return "" if isinstance(label.value, str) else " ".join(label.value.lexical.split())
