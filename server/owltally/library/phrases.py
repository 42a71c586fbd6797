"""Reads a lone class expression or axiom in the vocabulary of an ontology."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_grammars.document import Document, Effect, Syntax
from owltally_grammars.manchester.keywords import FRAME_KINDS, SECTION_KINDS
from owltally_grammars.manchester.scanner import NAME, NAMES, scan
from owltally_grammars.parser import Parser
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import local_name
from owltally_reasoner.owl import (
    OWL,
    RDF,
    RDFS,
    XSD,
    Axiom,
    Expression,
    SubClassOf,
    signature,
)

_FRAMES = ("Class:", "Individual:", "ObjectProperty:", "DataProperty:")
_EXAMPLES = "'Cat SubClassOf Pet', 'tom Type Cat', 'ann owns tom' or a frame"


class Phrases:
    """The first document is the ontology, and the others are its imports."""

    def __init__(self, documents: Sequence[Document]) -> None:
        self._is_dl = documents[0].syntax is Syntax.DL
        self._annotations = tuple(each for one in documents for each in one.annotations)
        prefixes = documents[0].prefixes
        self._header = "".join(f"Prefix: {name}: <{iri}>\n" for name, iri in prefixes.items())
        used = signature(each.axiom for one in documents for each in one.statements)
        self._known = dict.fromkeys([*used, *(each for one in documents for each in one.declared)])
        self._default = prefixes.get("", "")
        self._by_local_name: dict[str, set[str]] = {}
        for entity in self._known:
            self._by_local_name.setdefault(local_name(entity.iri), set()).add(entity.iri)

    def expression(self, text: str) -> Expression:
        frame = f"⊤ ⊑ {text}" if self._is_dl else f"Class: owl:Thing SubClassOf: {self._iris(text)}"
        axiom = self._read(text, frame)
        if not isinstance(axiom, SubClassOf):
            raise ValueError(f"{text!r} is not a class expression")
        return axiom.sup

    def axiom(self, text: str) -> Axiom:
        errors = []
        for frame in [text] if self._is_dl else self._frames(self._iris(text)):
            try:
                return self._read(text, frame)
            except ValueError as error:
                errors.append(error)
        raise errors[0] if errors else ValueError(f"{text!r} is not an axiom such as {_EXAMPLES}")

    def _iris(self, text: str) -> str:
        """Lets a bare IRI, or a local name that only one entity has, stand for that entity."""
        if any(entity.iri == text for entity in self._known):
            return f"<{text}>"
        for kind, start, end, word in reversed(list(scan(text))):
            iris = self._by_local_name.get(word, set()) if kind == NAME else set()
            if self._default + word in iris or len(iris) == 1:
                iri = self._default + word if self._default + word in iris else min(iris)
                text = f"{text[:start]}<{iri}>{text[end:]}"
            elif iris:
                choices = " or ".join(f"<{iri}>" for iri in sorted(iris))
                raise ValueError(f"{word!r} is ambiguous: write {choices}")
        return text

    def _frames(self, text: str) -> Iterator[str]:
        """The frames that an axiom in Protégé's one-line style may stand for."""
        tokens = list(scan(text))
        if tokens and tokens[0][0] in FRAME_KINDS:
            yield text
            return
        for _, start, end, word in tokens[1:]:
            section = "Types" if word.lower() == "type" else word.removesuffix(":")
            if f"{section.lower()}:" in SECTION_KINDS:
                yield from (f"{frame} {text[:start]} {section}: {text[end:]}" for frame in _FRAMES)
                return
        if len(tokens) > 2 and tokens[0][0] in NAMES:
            yield f"Individual: {text[: tokens[0][2]]} Facts: {text[tokens[0][2] :]}"

    def _read(self, asked: str, text: str) -> Axiom:
        if self._is_dl:
            document = Parser().parse(text, syntax=Syntax.DL, known=self._known)
        else:
            document = Parser().parse(
                self._header + text,
                syntax=Syntax.MANCHESTER,
                known=tuple(self._known),
                annotations=self._annotations,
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
                raise ValueError(f"cannot read {asked!r}: {self._unknown(entity.iri)}")
        return axiom

    def _unknown(self, iri: str) -> str:
        name = local_name(iri)
        if iri in self._by_local_name.get(name, ()):
            return f"{name!r} is of another kind in the ontology"
        close = nearest(name, self._by_local_name)
        return f"the ontology has no {name!r}" + (f"; did you mean {close!r}?" if close else "")
