"""A report as a page: what `owltally explain` writes, and the editor shows."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import NamedTuple

from owltally_grammars.vocabulary import local_name

from owltally.codes import CODES
from owltally.explain.differences import hunks
from owltally.explain.html import html_page
from owltally.explain.markdown import Linker
from owltally.explain.model import Code, Explanation, Link
from owltally.explain.page import Entry, Quote, Remedy, markdown_page, parsed
from owltally.explain.text import say
from owltally.findings.model import Finding, Fix, Report, Severity
from owltally.workspace.places import Lines


class Setting(NamedTuple):
    """What the page can draw on: the text that was checked, and an editor's links."""

    lines_of: Callable[[str], Lines | None]
    line_link: Linker | None = None
    fix_link: Callable[[Fix], str | None] | None = None


def page(report: Report, html: bool, setting: Setting) -> str:
    problems = [
        *report.problems,
        *((each,) for each in report.findings if each.problem is None),
    ]
    problems.sort(key=lambda it: (not it[0].is_conflict, list(Severity).index(it[0].severity)))
    title, summary = os.path.basename(report.file), report.summary
    summary = summary[0].upper() + summary[1:] + "."
    entries = [_entry(first, others, setting) for first, *others in problems]
    if html:
        return html_page(title, summary, entries, setting.line_link)
    return markdown_page(title, summary, entries)


def _entry(finding: Finding, others: list[Finding], setting: Setting) -> Entry:
    """`others` are the conflicts that are blamed on the same axiom."""
    explanation = finding.explanation or _unexplained(finding)
    return Entry(
        _heading(finding, explanation) + (f", and {len(others):,} more" if others else ""),
        finding.place.file,
        finding.place.line,
        explanation,
        tuple(Quote(each.place.file, each.place.line, each.quotation) for each in finding.axioms),
        tuple(_remedy(fix, setting) for fix in finding.fixes),
        CODES[finding.code].title,
        finding.blame,
        tuple(
            each.explanation.sentence if each.explanation else parsed(each.message)
            for each in others
        ),
    )


def _heading(finding: Finding, explanation: Explanation) -> str:
    """A sentence names its subject first."""
    title, words = CODES[finding.code].title, [each for each in explanation.sentence if each]
    subject = next((each for each in words if isinstance(each, Code)), None)
    if finding.empty_class and title.startswith("A class "):
        name = subject.text if subject and subject is words[0] else local_name(finding.empty_class)
        return f"`{name}` {title.removeprefix('A class ')}"
    return f"{title}: `{subject.text}`" if subject else title


def _remedy(fix: Fix, setting: Setting) -> Remedy:
    lines = setting.lines_of(fix.file) if fix.edits else None
    if lines is None:
        return Remedy(fix.title, fix.file)
    address = setting.fix_link(fix) if setting.fix_link else None
    return Remedy(fix.title, fix.file, tuple(hunks(lines, fix.edits)), address)


def _unexplained(finding: Finding) -> Explanation:
    notes = []
    for place, message in finding.related:
        is_own = place.file == finding.place.file
        line = "Line" if is_own else f"{os.path.basename(place.file)}, line"
        link = Link(f"{line} {place.line}", place.file, place.line)
        notes.append(say(link, ": ", parsed(message)))
    return Explanation(parsed(finding.message), notes=tuple(notes))
