"""Findings that need no reasoner: what the parser, the imports and the screening object to."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from owltally_grammars.document import Effect, Problem
from owltally_grammars.notation import notation_of

from owltally.findings.failures import header_of
from owltally.findings.model import Finding, Fix, Related, Severity, counted
from owltally.findings.names import reserved
from owltally.findings.names.vocabulary import Vocabulary
from owltally.workspace import catalog
from owltally.workspace.places import Place

if TYPE_CHECKING:
    from owltally_reasoner.owl import Axiom
    from owltally_reasoner.profile import Violation
    from owltally_reasoner.profile.violations import Named

    from owltally.findings.knowledge import Knowledge
    from owltally.workspace.closure import Ambiguous, Missing
    from owltally.workspace.units import Unit

_MOST_RELATED = 10


def severity_of(effect: Effect) -> Severity:
    return Severity.ERROR if effect is Effect.INVALID else Severity.WARNING


def is_excused(problem: Problem, imports_lacking: bool) -> bool:
    """A name that is not declared here is probably declared in the import that was not read."""
    return imports_lacking and problem.code == "undeclared-name" and problem.effect is Effect.NONE


def suggested_fixes(problem: Problem, file: str) -> tuple[Fix, ...]:
    return tuple(Fix(title, file, tuple(edits)) for title, edits in problem.suggestions)


def syntax_findings(unit: Unit, imports_lacking: bool, with_fixes: bool) -> Iterator[Finding]:
    for problem in unit.problems:
        if not is_excused(problem, imports_lacking):
            fixes = suggested_fixes(problem, unit.file) if with_fixes else ()
            severity, place = severity_of(problem.effect), unit.place(problem.span)
            yield Finding(problem.code, severity, problem.message, place, fixes=fixes)


def text_findings(knowledge: Knowledge) -> Iterator[Finding]:
    """Those of the files that are reported in full."""
    settings, parts = knowledge.settings, knowledge.parts
    for file, unit in parts.units.items():
        if file in parts.in_full:
            with_fixes = settings.fixes != 0 and file in parts.own
            yield from map(parts.placed, syntax_findings(unit, knowledge.lacks_imports, with_fixes))


def import_findings(knowledge: Knowledge) -> Iterator[Finding]:
    closure, parts = knowledge.closure, knowledge.parts
    by_iri: dict[str, list[Missing]] = {}
    for missing in closure.missing:
        by_iri.setdefault(missing.statement.iri, []).append(missing)
    for alike in by_iri.values():
        alike.sort(key=lambda it: (-parts.suspicion(it.importer), it.importer != parts.main.file))
        places = [parts.units[each.importer].place(each.statement.span) for each in alike]
        yield parts.placed(_missing_import(alike[0], places, parts.main.file))
    for ambiguous in closure.ambiguous:
        place = parts.units[ambiguous.importer].place(ambiguous.statement.span)
        yield parts.placed(_ambiguous_import(ambiguous, place, parts.main.file))
    for unit in closure.units:
        if _is_empty(unit):
            yield parts.placed(_empty_file(unit, unit is parts.main))
        faults = [each for each in unit.problems if each.effect is not Effect.NONE]
        faults = [each for each in faults if not knowledge.is_ignored(each.code, unit)]
        if faults and unit.file not in parts.in_full:
            yield parts.placed(_broken_import(unit, faults))
        elif unit.file not in parts.in_full:
            unread = [each for each in unit.problems if each.leaves_out]
            unread = [each for each in unread if not knowledge.is_ignored(each.code, unit)]
            if unread := [each for each in unread if not is_excused(each, bool(closure.missing))]:
                yield parts.placed(_broken_import(unit, unread))


def _is_empty(unit: Unit) -> bool:
    it = unit.document
    has_header = it.ontology_iri or it.imports
    return not (has_header or it.statements or unit.problems or it.declared or it.annotations)


def _empty_file(unit: Unit, is_main: bool) -> Finding:
    state = "holds no axiom or declaration" if unit.document.text.strip() else "is empty"
    message = (
        f"{'This file' if is_main else unit.file} {state}, so there is nothing in it to check."
    )
    return Finding("empty-file", Severity.WARNING, message, header_of(unit))


def _broken_import(unit: Unit, faults: list[Problem]) -> Finding:
    faults.sort(key=lambda each: each.effect is not Effect.INVALID)
    related = [Related(unit.place(each.span), each.message) for each in faults[:_MOST_RELATED]]
    place, first = related[0]
    message = (
        f"{counted(len(faults), 'part')} of {unit.file} had to be left out. "
        f"Line {place.line} ({faults[0].code}): {first}"
    )
    severity = severity_of(faults[0].effect)
    return Finding("broken-import", severity, message, place, related=tuple(related))


def _missing_import(missing: Missing, places: list[Place], main: str) -> Finding:
    iri, importers = missing.statement.iri, list(dict.fromkeys(each.file for each in places))
    others = counted(len(importers) - 1, "other file")
    if importers[0] == main:
        by = f", here and in {others}," if importers[1:] else ""
    else:
        who = f"{importers[0]} and {others} import" if importers[1:] else f"{importers[0]} imports"
        by = f", which {who},"
    outcome = "could not be read" if missing.source is None else "was not found"
    message = f"The import <{iri}>{by} {outcome}, so its axioms are not checked"
    message += f": {missing.why}." if missing.why else "."
    if missing.source is not None:
        message += f' To use a copy, add <uri name="{iri}" uri="PATH"/> to {catalog.NAME}.'
        if missing.source.lower().startswith(("http://", "https://")):
            message += " `owltally fetch` downloads one."
    elsewhere = [each for each in places if each.file != main][:_MOST_RELATED]
    related = tuple(Related(each, "It is imported here.") for each in elsewhere)
    return Finding("missing-import", Severity.WARNING, message, places[0], related=related)


def _ambiguous_import(ambiguous: Ambiguous, place: Place, main: str) -> Finding:
    iri, others = ambiguous.statement.iri, ambiguous.others
    named = ", ".join(others[:_MOST_RELATED]) + (" and more" if others[_MOST_RELATED:] else "")
    message = (
        f"{len(others) + 1:,} different files have the IRI <{iri}>: {ambiguous.used} is used, and "
        f'not {named}. To choose, add <uri name="{iri}" uri="PATH"/> to {catalog.NAME}.'
    )
    related = (Related(place, "It is imported here."),) * (place.file != main)
    return Finding("ambiguous-import", Severity.WARNING, message, place, related=related)


def violation_findings(
    knowledge: Knowledge, vocabulary: Vocabulary
) -> Iterator[tuple[Violation, Finding]]:
    def name(term: Named) -> str:
        notation = notation_of(knowledge.main.document).prose
        return f"`{notation.render(term, knowledge.sources.names.for_reading())}`"

    for violation in knowledge.violations:
        place, *causes = (knowledge.part(*each) for each in violation.places)
        effect = Effect(violation.effect)
        whole = knowledge.part(violation.places[0].axiom, ())
        # The subject of a frame or a node stands for all its axioms, and only one is set aside.
        if effect is not Effect.NONE and not whole.span.start <= place.span.start < whole.span.end:
            place = whole
        axioms = dict(zip(causes, (each.axiom for each in violation.places[1:]), strict=True))
        related = [Related(each, _said(axiom, knowledge)) for each, axiom in axioms.items()]
        if place.file not in knowledge.parts.in_full:
            if effect is Effect.NONE:
                continue
            related.insert(0, Related(place, "This axiom is set aside."))
        message = violation.describe(name)
        message = message[0].upper() + message[1:] + "."
        severity = severity_of(effect)
        finding = Finding(violation.code, severity, message, place, related=tuple(related))
        if violation.code in reserved.CODES:
            finding = reserved.with_hint(finding, violation, knowledge, vocabulary)
        yield violation, knowledge.parts.placed(finding)


def _said(axiom: Axiom, knowledge: Knowledge) -> str:
    from owltally.explain.claims import stated
    from owltally.explain.plain import plain
    from owltally.explain.text import sentence
    from owltally.explain.wording import Wording

    return plain(sentence("this says that ", stated(axiom, Wording(knowledge.sources))))
