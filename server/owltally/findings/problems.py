"""Findings that need no reasoner: what the parser, the imports and the screening object to."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from owltally_grammars.document import Effect, Problem
from owltally_grammars.notation import notation_of

from owltally.findings.model import Finding, Fix, Place, Related, Severity, counted
from owltally.workspace import catalog

if TYPE_CHECKING:
    from owltally_reasoner.owl import Axiom
    from owltally_reasoner.profile import Violation
    from owltally_reasoner.profile.violations import Named

    from owltally.pipeline.knowledge import Knowledge
    from owltally.workspace.closure import Ambiguous, Closure, Missing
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


def import_findings(closure: Closure) -> Iterator[Finding]:
    by_iri: dict[str, list[Missing]] = {}
    for missing in closure.missing:
        by_iri.setdefault(missing.statement.iri, []).append(missing)
    units = {unit.file: unit for unit in closure.units}
    for alike in by_iri.values():
        places = [units[each.importer].place(each.statement.span) for each in alike]
        yield _missing_import(alike[0], places, closure)
    for ambiguous in closure.ambiguous:
        place = units[ambiguous.importer].place(ambiguous.statement.span)
        yield _ambiguous_import(ambiguous, place, closure)
    for unit in closure.units[1:]:
        if faults := [each for each in unit.problems if each.effect is not Effect.NONE]:
            faults.sort(key=lambda each: each.effect is not Effect.INVALID)
            related = [Related(unit.place(one.span), one.message) for one in faults[:_MOST_RELATED]]
            yield Finding(
                "broken-import",
                severity_of(faults[0].effect),
                f"{counted(len(faults), 'part')} of the imported {unit.file} had to be left out. "
                f"Line {related[0].place.line}: {related[0].message}",
                closure.main.place(closure.entrances[unit.file]),
                related=tuple(related),
            )


def _missing_import(missing: Missing, places: list[Place], closure: Closure) -> Finding:
    iri, importers = missing.statement.iri, list(dict.fromkeys(each.file for each in places))
    others = counted(len(importers) - 1, "other file")
    if importers[0] == closure.main.file:
        by = f", here and in {others}," if importers[1:] else ""
    else:
        who = f"{importers[0]} and {others} import" if importers[1:] else f"{importers[0]} imports"
        by = f", which {who},"
    outcome = "could not be read" if missing.source is None else "was not found"
    message = f"The import <{iri}>{by} {outcome}, so its axioms are not checked"
    message += f": {missing.why}." if missing.why else "."
    if missing.source is not None:
        message += (
            f' Save a copy in the project, or add <uri name="{iri}" uri="PATH"/> to {catalog.NAME}.'
        )
    elsewhere = [each for each in places if each.file != closure.main.file][:_MOST_RELATED]
    related = tuple(Related(each, "It is imported here.") for each in elsewhere)
    place = _in_main(places[0], closure)
    return Finding("missing-import", Severity.WARNING, message, place, related=related)


def _ambiguous_import(ambiguous: Ambiguous, place: Place, closure: Closure) -> Finding:
    iri, others = ambiguous.statement.iri, ambiguous.others
    named = ", ".join(others[:_MOST_RELATED]) + (" and more" if others[_MOST_RELATED:] else "")
    message = (
        f"{len(others) + 1:,} different files have the IRI <{iri}>: {ambiguous.used} is used, and "
        f'not {named}. To choose, add <uri name="{iri}" uri="PATH"/> to {catalog.NAME}.'
    )
    related = (Related(place, "It is imported here."),) * (place.file != closure.main.file)
    place = _in_main(place, closure)
    return Finding("ambiguous-import", Severity.WARNING, message, place, related=related)


def _in_main(place: Place, closure: Closure) -> Place:
    is_own = place.file == closure.main.file
    return place if is_own else closure.main.place(closure.entrances[place.file])


def violation_findings(knowledge: Knowledge) -> Iterator[tuple[Violation, Finding]]:
    def name(term: Named) -> str:
        notation = notation_of(knowledge.main.document).prose
        return f"`{notation.render(term, knowledge.sources.names.for_reading())}`"

    for violation in knowledge.violations:
        place, *causes = (knowledge.part(*each) for each in violation.places)
        effect = Effect(violation.effect)
        axioms = dict(zip(causes, (each.axiom for each in violation.places[1:]), strict=True))
        related = [Related(each, _said(axiom, knowledge)) for each, axiom in axioms.items()]
        if place.file != knowledge.main.file:
            if effect is Effect.NONE:
                continue
            related.insert(0, Related(place, "This imported axiom is set aside."))
        message = violation.describe(name)
        yield (
            violation,
            Finding(
                violation.code,
                severity_of(effect),
                message[0].upper() + message[1:] + ".",
                knowledge.in_main(place),
                related=tuple(related),
            ),
        )


def _said(axiom: Axiom, knowledge: Knowledge) -> str:
    from owltally.explain.claims import stated
    from owltally.explain.plain import plain
    from owltally.explain.text import sentence
    from owltally.explain.wording import Wording

    return plain(sentence("this says that ", stated(axiom, Wording(knowledge.sources))))
