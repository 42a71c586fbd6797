"""Findings about the check itself: it could not start, did not finish, or went wrong."""

from __future__ import annotations

import os
import re

from owltally_grammars.document import Span

from owltally.findings import causes
from owltally.findings.model import CitedAxiom, Finding, Related, Report, Severity, Verdict
from owltally.workspace.places import Place
from owltally.workspace.project import BadProject
from owltally.workspace.units import Unit

_HEADER = re.compile(r"^[ \t]*(Ontology\b)", re.MULTILINE)
_FIRST_WORD = re.compile(r"(\S{1,40})")


def start_of(file: str) -> Place:
    return Place(file, Span(0, 0), 1, 1, 1, 1)


def header_span(text: str) -> Span:
    """Where a finding about the whole file stands."""
    found = _HEADER.search(text, 0, 20_000) or _FIRST_WORD.search(text)
    return Span(*found.span(1)) if found else Span(0, 0)


def header_of(unit: Unit) -> Place:
    return unit.place(header_span(unit.document.text))


def unreadable(file: str, reason: str) -> Report:
    finding = Finding("unreadable", Severity.ERROR, f"Cannot read it: {reason}.", start_of(file))
    return Report(file, Verdict.INVALID, findings=(finding,))


def bad_project(place: Place, error: BadProject) -> Report:
    line = Place(error.file, Span(error.offset, error.offset), error.line, 1, error.line, 1)
    message = f"Nothing is checked until the project file is mended. {error}"
    related = (Related(line, error.reason),)
    finding = Finding("bad-project", Severity.ERROR, message, place, related=related)
    return Report(place.file, Verdict.INVALID, findings=(finding,))


def unanswered(finding: Finding) -> Report:
    return Report(finding.place.file, Verdict.UNKNOWN, findings=(finding,))


def out_of_time(place: Place, seconds: float, during: str) -> Finding:
    message = (
        f"The time limit of {seconds:g} s was reached while {during}, so there may be conflicts "
        "that are not shown. Raise the timeout to let the check finish."
    )
    return Finding("timeout", Severity.WARNING, message, place)


def undecided(place: Place, reason: str, axioms: tuple[CitedAxiom, ...] = ()) -> Finding:
    message = f"The check has no answer: {reason}."
    return Finding("undecided", Severity.WARNING, message, place, axioms)


def incomplete(place: Place, task: str, reason: str | None = None) -> Finding:
    """Without a `reason`, it was for want of time."""
    ending = f"the search for {task} stopped: {reason}"
    if reason is None:
        ending = f"time ran out in the search for {task}. Raise the timeout to let it finish"
    return Finding("incomplete", Severity.INFORMATION, f"The verdict stands, but {ending}.", place)


def stopped(place: Place, how: str, advice: str = "") -> Finding:
    message = f"The checking process {how}, so there may be conflicts that are not shown. {advice}"
    return Finding("internal-error", Severity.WARNING, message.rstrip(), place)


def internal_error(place: Place, error: Exception, during: str) -> Finding:
    if causes.is_lack_of_memory(error):
        return stopped(place, "ran out of memory")
    if advice := causes.missing_library(error):
        message = f"owltally had to stop {during}, since {advice}"
        return Finding("internal-error", Severity.WARNING, message, place)
    if os.environ.get("OWLTALLY_TRACEBACK"):
        import traceback

        traceback.print_exception(error)
    message = (
        f"owltally failed while {during} ({type(error).__name__}: {str(error)[:200]}). This is a "
        "bug: please report it with the output of a check with OWLTALLY_TRACEBACK=1."
    )
    return Finding("internal-error", Severity.WARNING, message, place)
