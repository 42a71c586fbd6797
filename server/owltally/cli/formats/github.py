"""Workflow commands, which GitHub Actions shows as annotations on the lines of a change."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import TYPE_CHECKING

from owltally.cli.formats.excerpts import printable
from owltally.cli.formats.repeats import Repeats
from owltally.findings.model import Finding, Severity

if TYPE_CHECKING:
    from owltally.cli.jobs import Checked

_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}
_MOST_AXIOMS = 40
_LONGEST_AXIOM = 200
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


class GitHub:
    def __init__(self) -> None:
        self._repeats = Repeats()

    def of(self, checked: Checked) -> str:
        report = checked.report
        # GitHub shows ten annotations of a level for each step, so a problem gets only one.
        folded = {id(each) for _, *others in report.problems for each in others}
        rows = [
            _annotation(each) for each in self._repeats.new_in(report) if id(each) not in folded
        ]
        verdict = printable(f"owltally: {report.file}: {report.summary}")
        return "".join(row + "\n" for row in (*rows, verdict.translate(_IN_MESSAGE)))

    def ending(self) -> str:
        return ""


def _annotation(finding: Finding) -> str:
    place = finding.place
    properties = {"file": _in_checkout(place.file), "line": place.line, "endLine": place.end_line}
    if place.line == place.end_line:
        properties |= {"col": place.column, "endColumn": place.end_column}
    properties["title"] = f"owltally: {finding.code}"
    rows = [finding.headline]
    for each in finding.axioms[:_MOST_AXIOMS]:
        text = each.quotation
        text = text if len(text) <= _LONGEST_AXIOM else text[:_LONGEST_AXIOM] + "..."
        rows.append(f"{_in_checkout(each.place.file)}:{each.place.line}: {text}")
    if len(finding.axioms) > _MOST_AXIOMS:
        rows.append(f"and {len(finding.axioms) - _MOST_AXIOMS} more axioms")
    rows += (f"{_in_checkout(at.file)}:{at.line}: {message}" for at, message in finding.related)
    for fix in finding.fixes[:1]:
        where = "" if fix.file == place.file else f" in {_in_checkout(fix.file)}"
        rows.append(f"Fix{where}: {fix.title}")
    listed = ",".join(
        f"{key}={printable(str(it).translate(_IN_PROPERTY))}" for key, it in properties.items()
    )
    message = "\n".join(map(printable, rows)).translate(_IN_MESSAGE)
    return f"::{_LEVELS.get(finding.severity, 'notice')} {listed}::{message}"


def _in_checkout(file: str) -> str:
    """GitHub wants paths from the top of the repository, wherever the step runs."""
    with suppress(ValueError):
        relative = os.path.relpath(file, os.environ.get("GITHUB_WORKSPACE") or None)
        if not relative.startswith(os.pardir + os.sep):
            file = relative
    return file.replace(os.sep, "/")
