"""Findings from a diagnosis: conflicts, what follows from them, and forced merges."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import repeat
from typing import TYPE_CHECKING

from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis import Collapse, Conflict, Derived, Diagnosis, ForcedMerge, Subject
from owltally_reasoner.owl import Class, parts

from owltally.explain.plain import plain
from owltally.findings.model import Finding, Related, Severity
from owltally.workspace.places import Place

if TYPE_CHECKING:
    from owltally.explain.model import Explanation
    from owltally.findings.knowledge import Knowledge


def conflict_finding(conflict: Conflict, knowledge: Knowledge, budget: Budget) -> Finding:
    from owltally.explain.conflicts import explain_conflict

    finding = bare_conflict_finding(conflict, knowledge)
    is_spread = any(each.place.file != knowledge.main.file for each in finding.axioms)
    sources = knowledge.sources_naming_files if is_spread else knowledge.sources
    return explained(finding, explain_conflict(conflict, sources, budget))


def bare_conflict_finding(conflict: Conflict, knowledge: Knowledge) -> Finding:
    subject = conflict.subject
    cited = tuple(map(knowledge.cite, conflict.axioms, conflict.focus or repeat(())))
    if subject is None:
        code, severity = "inconsistent", Severity.ERROR
    elif isinstance(subject, Class):
        code, severity = "unsatisfiable-class", Severity.ERROR
    else:
        code, severity = "unsatisfiable-property", Severity.WARNING
    files = dict.fromkeys(each.place.file for each in cited)
    imports = dict.fromkeys(filter(None, map(knowledge.parts.entrance, files)))
    if not imports and knowledge.main.file not in files:  # it is all in the root's other modules
        imports = {knowledge.parts.in_main(cited[0].place): None}
    copies = (place for each in cited for place in list(knowledge.written(each.axiom))[1:])
    name = subject and knowledge.sources.names.display(subject)
    finding = Finding(
        code,
        severity,
        f"These axioms leave `{name}` empty." if name else "These axioms contradict each other.",
        cited[0].place,
        axioms=cited,
        empty_class=subject.iri if isinstance(subject, Class) else None,
        related=tuple(
            Related(each, "One of the axioms is stated again here: mend both.") for each in copies
        ),
        imports=tuple(imports),
        minimal=conflict.minimal,
    )
    return knowledge.parts.placed(finding)


def explained(finding: Finding, explanation: Explanation) -> Finding:
    return replace(finding, message=plain(explanation.sentence), explanation=explanation)


def derived_findings(
    diagnosis: Diagnosis, roots: Mapping[Subject, Place], knowledge: Knowledge
) -> Iterator[Finding]:
    """Each stands on an axiom about its own class, if that is among those that tie it to a root."""
    files = knowledge.parts
    # Whoever checks a root answers for all of its modules.
    told = files.in_full | files.own if files.main.file == files.root else files.in_full
    imported: dict[Place, list[Derived]] = {}
    for derived in diagnosis.derived:
        axioms = sorted(derived.axioms, key=lambda each: parts(each)[0] != derived.subject)
        places = [next(knowledge.written(axiom)) for axiom in axioms]
        if own := [each for each in places if each.file in told]:
            yield files.placed(_derived(derived, own[0], roots, knowledge))
        elif places and isinstance(derived.subject, Class):
            imported.setdefault(files.in_main(places[0]), []).append(derived)
    for place, alike in imported.items():
        yield _derived_elsewhere(alike, place, knowledge)


def _derived_elsewhere(classes: list[Derived], place: Place, knowledge: Knowledge) -> Finding:
    from owltally.explain.conflicts import explain_derived_elsewhere

    message = plain(explain_derived_elsewhere(classes, knowledge.sources))
    return Finding("derived-unsatisfiable-class", Severity.INFORMATION, message, place)


def _derived(
    derived: Derived, place: Place, roots: Mapping[Subject, Place], knowledge: Knowledge
) -> Finding:
    from owltally.explain.conflicts import explain_derived

    is_class = isinstance(derived.subject, Class)
    names = knowledge.sources.names
    finding = Finding(
        "derived-unsatisfiable-class" if is_class else "derived-unsatisfiable-property",
        Severity.INFORMATION,
        "",
        place,
        empty_class=derived.subject.iri if is_class else None,
        related=tuple(
            Related(roots[root], f"The conflict of `{names.display(root)}` is here.")
            for root in derived.roots
            if root in roots
        ),
    )
    return explained(finding, explain_derived(derived, knowledge.sources))


def collapse_finding(collapse: Collapse, knowledge: Knowledge, budget: Budget) -> Finding | None:
    """None if the collapse is wholly the business of an import."""
    from owltally_reasoner.diagnosis.collapses import said_to_be_equivalent

    from owltally.explain.entailments import explain_collapse

    cited = tuple(map(knowledge.cite, collapse.axioms))
    own = [each for each in cited if each.place.file in knowledge.parts.in_full]
    if not own:
        return None
    # What was written last tends to be what closed the circle.
    anchor = max(reversed(own), key=lambda each: len(said_to_be_equivalent(each.axiom)) < 2)
    finding = Finding(
        "unintended-equivalence", Severity.WARNING, "", anchor.place, axioms=cited, minimal=True
    )
    explanation = explain_collapse(collapse, knowledge.sources, budget)
    return knowledge.parts.placed(explained(finding, explanation))


def merge_finding(merge: ForcedMerge, knowledge: Knowledge) -> Finding | None:
    """None if the merge is wholly the business of an import."""
    from owltally.explain.conflicts import explain_merge

    cited = [knowledge.cite(axiom) for axiom in (merge.bound, *merge.axioms)]
    own = [each for each in cited if each.place.file in knowledge.parts.in_full]
    if not own:
        return None
    finding = Finding("forced-merge", Severity.HINT, "", own[0].place, axioms=tuple(cited[1:]))
    return knowledge.parts.placed(explained(finding, explain_merge(merge, knowledge.sources)))
