"""Deprecated terms in axioms about other terms."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from owltally_grammars.document import Span, Statement
from owltally_grammars.vocabulary import DEPRECATED, REPLACED_BY, WELL_KNOWN_PREFIXES
from owltally_reasoner import owl
from owltally_reasoner.owl import Entity, Literal

from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding
from owltally.findings.names.page import Page
from owltally.findings.names.vocabulary import Vocabulary

CODE = "deprecated-name"
_MOST_USES = 100
_SUCCESSORS = (
    REPLACED_BY,
    WELL_KNOWN_PREFIXES["dcterms"] + "isReplacedBy",
    "http://schema.org/supersededBy",
    "https://schema.org/supersededBy",
)
_SAMENESS = (owl.EquivalentClasses, owl.EquivalentProperties, owl.SameIndividual)
# These are about each of their operands.
_SYMMETRIC = (
    *_SAMENESS,
    owl.DisjointClasses,
    owl.DisjointProperties,
    owl.DifferentIndividuals,
    owl.InverseProperties,
)


class Deprecated:
    def __init__(self, knowledge: Knowledge, vocabulary: Vocabulary) -> None:
        self._knowledge = knowledge
        self._vocabulary = vocabulary
        self._iris = {
            subject
            for unit in vocabulary.units
            for subject, _, value in unit.document.annotations_with((DEPRECATED,))
            if isinstance(value, Literal) and value.lexical.strip().lower() in ("true", "1")
        }

    def findings(self, page: Page) -> Iterator[Finding]:
        """One for each use, since an editor strikes each through."""
        if not self._iris or all(map(self._iris.isdisjoint, page.used.values())):
            return
        uses = (use for each in page.document.statements for use in self._uses(page, each))
        for entity, span in islice(uses, _MOST_USES):
            successor = self._successor(entity)
            message = f"{page.shown(entity, span)} is deprecated"
            message += f"; {page.shown(successor)} replaces it." if successor else "."
            fixes = (page.change(entity, iri, [span]) for iri in filter(None, [successor]))
            yield page.warning(CODE, message, span, fixes)
        for _, span in islice(uses, 1):
            message = f"After {_MOST_USES}, the uses of deprecated names are not reported."
            yield page.warning(CODE, message, span)

    def _uses(self, page: Page, statement: Statement) -> Iterator[tuple[Entity, Span]]:
        axiom = statement.axiom
        if all(each.iri not in self._iris for each in owl.signature([axiom])):
            return
        parts = owl.parts(axiom)
        subjects = parts if isinstance(axiom, _SYMMETRIC) else parts[:1]
        subjects = parts[-1:] if isinstance(axiom, owl.SubPropertyChain) else subjects
        if any(isinstance(each, Entity) and each.iri in self._iris for each in subjects):
            return  # the axiom is part of what is deprecated
        for path, part in owl.walk(axiom):
            if isinstance(part, Entity) and part.iri in self._iris:
                around = statement.span_at(path) or statement.span
                for mention in page.document.mentions_in(around):
                    if mention.entity.iri == part.iri and not mention.declares:
                        yield part, mention.span
                        break

    def _successor(self, entity: Entity) -> str | None:
        """The one live term that is stated to replace it, or else to be the same."""
        iri, seen = entity.iri, set()
        while iri in self._iris and iri not in seen:
            seen.add(iri)
            candidates = self._replacements.get(iri) or self._equivalents.get(iri, set())
            if len(candidates) != 1:
                return None
            [iri] = candidates
        kinds = self._vocabulary.kinds_of(iri)
        return None if iri in seen or (kinds and type(entity) not in kinds) else iri

    @cached_property
    def _replacements(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for unit in self._vocabulary.units:
            for subject, _, value in unit.document.annotations_with(_SUCCESSORS):
                if iri := _as_iri(value):
                    found.setdefault(subject, set()).add(iri)
        return found

    @cached_property
    def _equivalents(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for axiom in self._knowledge.axioms:
            if isinstance(axiom, _SAMENESS):
                iris = {each.iri for each in axiom.operands if isinstance(each, Entity)}
                for iri in iris & self._iris:
                    found.setdefault(iri, set()).update(iris - self._iris)
        return found


def _as_iri(value: Literal | str) -> str | None:
    """OWL API writes OBO's `replaced_by:` as a string, such as "GO:0005634"."""
    if isinstance(value, str):
        return value
    text = value.lexical.strip()
    prefix, colon, number = text.partition(":")
    if colon and prefix.isalpha() and number.isalnum():
        return f"{WELL_KNOWN_PREFIXES['obo']}{prefix}_{number}"
    return text if text.startswith(("http://", "https://")) and " " not in text else None
