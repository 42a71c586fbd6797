"""A report as a page: what `owltally explain` writes, and the editor shows."""

from __future__ import annotations

import os

from owltally.explain.model import Explanation, Link
from owltally.explain.page import Entry, Quote, html_page, markdown_page, parsed
from owltally.explain.text import say
from owltally.findings.codes import CODES
from owltally.findings.model import Finding, Report, Severity


def page(report: Report, html: bool) -> str:
    by_weight = sorted(
        report.findings,
        key=lambda each: (not each.is_conflict, list(Severity).index(each.severity)),
    )
    summary = report.summary[0].upper() + report.summary[1:] + "."
    write = html_page if html else markdown_page
    return write(os.path.basename(report.file), summary, [_entry(each) for each in by_weight])


def _entry(finding: Finding) -> Entry:
    return Entry(
        CODES[finding.code].title,
        finding.place.file,
        finding.place.line,
        finding.explanation or _unexplained(finding),
        tuple(Quote(each.place.file, each.place.line, each.quotation) for each in finding.axioms),
        tuple(fix.title for fix in finding.fixes),
    )


def _unexplained(finding: Finding) -> Explanation:
    notes = []
    for place, message in finding.related:
        is_own = place.file == finding.place.file
        line = "Line" if is_own else f"{os.path.basename(place.file)}, line"
        link = Link(f"{line} {place.line}", place.file, place.line)
        notes.append(say(link, ": ", parsed(message)))
    return Explanation(parsed(finding.message), notes=tuple(notes))
