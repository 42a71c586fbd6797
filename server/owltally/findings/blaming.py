"""Puts each conflict on the axiom to blame, and makes one problem of those that share it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from owltally_reasoner.diagnosis import Conflict, Diagnosis, Subject
from owltally_reasoner.owl import Axiom, Class

from owltally.explain.conflicts import explain_consequences
from owltally.findings.model import Finding, Severity
from owltally.workspace.places import Place

if TYPE_CHECKING:
    from owltally_reasoner.diagnosis.blame.ranking import Blame

    from owltally.findings.knowledge import Knowledge


def problems_in(conflicts: Sequence[Conflict], culprits: Sequence[Axiom]) -> list[list[int]]:
    """The conflicts of each problem, by their index. The simplest error leads; the problem with
    the most conflicts comes first."""
    problems: dict[Axiom, list[int]] = {}
    for index, culprit in enumerate(culprits):
        problems.setdefault(culprit, []).append(index)

    def complexity(index: int) -> tuple[bool, int]:
        subject = conflicts[index].subject
        return not isinstance(subject, Class | None), len(conflicts[index].axioms)

    return sorted(
        (sorted(each, key=complexity) for each in problems.values()), key=lambda p: -len(p)
    )


def blamed(
    findings: Sequence[Finding],
    diagnosis: Diagnosis,
    blame: Blame,
    knowledge: Knowledge,
    since: str | None,
) -> dict[Conflict, Finding]:
    """`findings` are those of the diagnosis's conflicts. The result is in the order of problems."""
    conflicts = diagnosis.conflicts
    culprits = blame.culprits(conflicts)
    followers: dict[Subject, list[Subject]] = {}
    for derived in diagnosis.derived:
        for root in derived.roots:
            followers.setdefault(root, []).append(derived.subject)
    placed: dict[Conflict, Finding] = {}
    for number, indexes in enumerate(problems_in(conflicts, culprits), 1):
        culprit = culprits[indexes[0]]
        subjects = list(dict.fromkeys(conflicts[index].subject for index in indexes))
        errors = sum(findings[index].severity is Severity.ERROR for index in indexes)
        for index in indexes:
            conflict, finding = conflicts[index], findings[index]
            cited = finding.axioms[conflict.axioms.index(culprit)]
            path = blame.suspect_part(conflict, culprit)
            part = knowledge.part(culprit, path) if path else next(iter(cited.focus), None)
            others = subjects if index == indexes[0] else [conflict.subject]
            heirs = [each for subject in others for each in followers.get(subject, ())]
            emptied = [e for e in dict.fromkeys([*others, *heirs]) if e and e != conflict.subject]
            if emptied and finding.explanation:
                notes = (
                    *finding.explanation.notes,
                    explain_consequences(emptied, knowledge.sources),
                )
                finding = replace(finding, explanation=replace(finding.explanation, notes=notes))
            finding = replace(
                finding,
                place=cited.place,
                pinpoint=part if part and _is_within(part, cited.place) else None,
                problem=number,
                blame=_why(blame.is_changed(conflict, culprit), errors, since),
            )
            placed[conflict] = knowledge.parts.placed(finding)
    return placed


def _is_within(part: Place, whole: Place) -> bool:
    return part.file == whole.file and whole.span.start <= part.span.start < whole.span.end


def _why(is_changed: bool, conflicts: int, since: str | None) -> str:
    changed = f"This has changed since {since}" if since else "The conflict came with an edit here"
    every = "both conflicts pass" if conflicts == 2 else f"all {conflicts:,} conflicts pass"
    if conflicts < 2:
        return f"{changed}." * is_changed
    if is_changed:
        return f"{changed}, and {every} through this line."
    return f"{every.capitalize()} through this line."
