"""Where the files of a closure disagree on what a name is, or on which ontology it names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_grammars.document import Span
from owltally_grammars.vocabulary import NOUNS, is_built_in
from owltally_reasoner import owl
from owltally_reasoner.owl import Entity

from owltally.findings.failures import header_of
from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding, Related, Severity
from owltally.findings.names.page import Page
from owltally.findings.names.vocabulary import Kind, Vocabulary
from owltally.workspace.places import Place
from owltally.workspace.units import Unit

_PUN = "illegal-punning"
_MOST_PUNS = 50
_EXCLUSIVE: list[tuple[Kind, Kind]] = [
    (owl.Class, owl.Datatype),
    (owl.ObjectProperty, owl.DataProperty),
    (owl.ObjectProperty, owl.AnnotationProperty),
    (owl.DataProperty, owl.AnnotationProperty),
]


def puns(pages: Sequence[Page], vocabulary: Vocabulary, knowledge: Knowledge) -> Iterator[Finding]:
    """Each is reported in the first of the files that declares either kind."""
    declared = vocabulary.declared
    screened = [each.wording[0] for each in knowledge.violations if each.code == _PUN]
    pairs = [
        (one(iri), other(iri))
        for one, other in _EXCLUSIVE
        for iri in sorted(declared[one] & declared[other])
        if one(iri) not in screened
    ]
    reported = 0
    for pair in pairs:
        sides = ((page, *each) for page in pages for each in (pair, pair[::-1]))
        for page, here, there in sides:
            if span := _declaration(page.unit, here):
                if (reported := reported + 1) > _MOST_PUNS:
                    message = f"After {_MOST_PUNS}, the names of two kinds are not reported."
                    yield page.warning(_PUN, message, span)
                    return
                yield _pun(page, span, here, there, vocabulary)
                break


def _declaration(unit: Unit, entity: Entity) -> Span | None:
    if entity not in unit.document.declared:
        return None
    mentions = unit.document.mentions_of({entity.iri})
    ranked = sorted(mentions, key=lambda each: (not each.declares, each.entity != entity))
    return ranked[0].span if ranked else None


def _pun(page: Page, span: Span, here: Entity, there: Entity, vocabulary: Vocabulary) -> Finding:
    units = sorted(vocabulary.units, key=lambda unit: unit is not page.unit)
    places = (unit.place(at) for unit in units if (at := _declaration(unit, there)))
    place, noun = next(places, None), NOUNS[type(there)]
    if place is None and is_built_in(there.iri):
        where = "in OWL"
    else:
        where = "too" if place is None or place.file == page.unit.file else f"in {place.file}"
    message = (
        f"{page.shown(here)} is declared as {NOUNS[type(here)]} here, and as {noun} {where}. OWL 2 "
        "DL allows only one, and what is said of one is not checked against the other."
    )
    related = [Related(place, f"It is declared as {noun} here.")] if place else []
    return page.warning(_PUN, message, span, related=related)


def versions(knowledge: Knowledge) -> Iterator[Finding]:
    closure = knowledge.closure
    by_iri: dict[str, list[Unit]] = {}
    for unit in closure.units:
        if iri := unit.document.ontology_iri:
            by_iri.setdefault(iri, []).append(unit)
    routes = closure.routes(closure.main.file)

    def entrance(unit: Unit) -> Place:
        if unit.file not in routes:
            return header_of(unit)
        importer, span = routes[unit.file]
        return knowledge.parts.units[importer].place(span)

    for iri, (first, *others) in by_iri.items():
        for other in others:
            if first.document.text == other.document.text:
                continue
            place = entrance(other)
            through = f", the second through {place.file}" * (place.file != knowledge.main.file)
            message = (
                f"Two versions of <{iri}> are checked together: {_version(first)} and "
                f"{_version(other)}{through}. Their axioms add up, so import only one."
            )
            related = Related(entrance(first), "The first."), Related(place, "The second.")
            yield Finding("two-versions", Severity.WARNING, message, place, related=related)


def _version(unit: Unit) -> str:
    iri = unit.document.version_iri
    return f"<{iri}> ({unit.file})" if iri else unit.file
