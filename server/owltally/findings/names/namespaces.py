"""A namespace that is a character off makes all its names new ones, to which no axiom applies."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from owltally_grammars.document import Span, TextEdit
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES, local_name
from owltally_reasoner.owl import Entity

from owltally.findings.model import Finding, Fix, counted
from owltally.findings.names.lookalikes import near_namespaces
from owltally.findings.names.page import Page
from owltally.findings.names.vocabulary import KINDS, Vocabulary, namespace_of

CODE = "misspelt-namespace"
_KNOWN = frozenset((STANDARD_PREFIXES | WELL_KNOWN_PREFIXES).values())


def meant_namespace(
    namespace: str, entities: Sequence[Entity], vocabulary: Vocabulary
) -> tuple[str, list[Entity]] | None:
    """The namespace that was meant, and those of the entities that have a twin in it."""
    if namespace in _KNOWN:
        return None
    for other in near_namespaces(namespace, vocabulary.namespaces | _KNOWN):
        twins = [
            each
            for each in entities
            if other + each.iri[len(namespace) :] in vocabulary.declared[type(each)]
        ]
        is_known = other in _KNOWN and namespace not in vocabulary.namespaces
        if twins or is_known:
            return other, list(entities) if is_known else twins
    return None


def without_last_mark(entity: Entity, prefixes: Mapping[str, str]) -> str:
    """Its namespace, also where a prefix has lost its `#` and so runs into the name."""
    usual = namespace_of(entity.iri)
    longer = (each for each in prefixes.values() if len(each) > len(usual) and each != entity.iri)
    return max((each for each in longer if entity.iri.startswith(each)), key=len, default=usual)


def misspelt(
    page: Page, wrong: str, right: str, places: Mapping[Entity, Sequence[Span]], is_whole: bool
) -> Finding:
    """`is_whole` if no name of the `wrong` namespace is meant to stay there."""
    first, spans = min(places.items(), key=lambda each: each[1][0])
    name = first.iri[len(wrong) :] or local_name(first.iri)
    others = counted(len(places) - 1, "other name")
    message = (
        f"'{name}' is not the '{name}' of <{right}>, so nothing that is said of that applies: its "
        f"namespace here is <{wrong}>{f', as is that of {others}' * (len(places) > 1)}."
    )
    return page.warning(CODE, message, spans[0], _fixes(page, wrong, right, places, is_whole))


def _fixes(
    page: Page, wrong: str, right: str, places: Mapping[Entity, Sequence[Span]], is_whole: bool
) -> Iterator[Fix | None]:
    """Where the namespace is declared, if it is; and wherever a name spells it out."""
    text = page.document.text
    stated = []
    if is_whole and wrong in page.document.prefixes.values():
        pattern = rf"""(?:(?<=[<"'])|(?<=\s)(?=\S+\s)){re.escape(wrong)}(?=[>"'\s])"""
        stated = [
            TextEdit(Span(*match.span()), right)
            for match in re.finditer(pattern, text)
            if _DECLARATION.search(text, max(match.start() - 200, 0), match.start())
        ]
    edits = list(stated)
    for entity, spans in places.items():
        spelt_out = [span for span in spans if not stated or wrong in page.written(span)]
        edits += page.respelling(entity, right + entity.iri[len(wrong) :], spelt_out)
    yield page.fix(f"Change the namespace to <{right}>", edits)


# What comes before the IRI in the declaration of a prefix, in any syntax.
_DECLARATION = re.compile(
    r"""(?ix: prefix[:(\s]\s*[\w.-]*:\s*=?\s*< | xmlns(?::[\w.-]+)?\s*=\s*["']
    | <!ENTITY\s+\S+\s+["'] | Prefix\s[^<>]*IRI\s*=\s*["'] | idspace:\s*\S+\s+ )\Z"""
)


def declared_twins(page: Page, vocabulary: Vocabulary) -> Iterator[Finding]:
    """Protégé declares every name that it saves, and so also those of a misspelt namespace."""
    if len(vocabulary.units) == 1:
        return
    groups: dict[str, list[Entity]] = {}
    for entity in page.document.declared:
        groups.setdefault(namespace_of(entity.iri), []).append(entity)
    own = (page.document.ontology_iri or "\0").rstrip("#/")
    for namespace, entities in groups.items():
        size = sum(vocabulary.sizes[kind][namespace] for kind in KINDS)
        if size > len(entities) or namespace.rstrip("#/") == own:
            continue  # other files use it too, or it is this file's own
        meant = meant_namespace(namespace, entities, vocabulary)
        if meant is None or meant[0] in groups or len(meant[1]) < len(entities):
            continue
        if places := page.places(entities):
            yield misspelt(page, namespace, meant[0], places, True)
