"""One SARIF 2.1.0 log for all the files."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from owltally import __version__
from owltally.cli.formats.repeats import Repeats
from owltally.codes import CODES
from owltally.findings.model import Finding, Fix, Severity
from owltally.workspace.places import Lines, Place

if TYPE_CHECKING:
    from owltally.cli.jobs import Checked

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}
_MOST_RELATED = 100  # GitHub keeps no more
# In a SARIF message, square brackets make links and curly ones placeholders.
_AS_TEXT = str.maketrans({"\\": "\\\\", "[": "\\[", "]": "\\]", "{": "{{", "}": "}}"})


class Sarif:
    def __init__(self) -> None:
        self._results: list[dict[str, object]] = []
        self._artifacts: list[dict[str, object]] = []
        self._codes: set[str] = set()
        self._repeats = Repeats()

    def of(self, checked: Checked) -> str:
        report = checked.report
        lines = {file: Lines(text) for file, text in checked.texts.items()}
        self._results += (_result(finding, lines) for finding in self._repeats.new_in(report))
        self._codes.update(finding.code for finding in report.findings)
        self._artifacts.append(
            {
                "location": _artifact(report.file),
                "roles": ["analysisTarget"],
                "properties": {"verdict": report.verdict, "unsatisfiable": report.unsatisfiable},
            }
        )
        return ""

    def ending(self) -> str:
        rules = [
            {
                "id": code,
                "shortDescription": {"text": CODES[code].title},
                "fullDescription": {"text": f"{CODES[code].title}."},
                "help": {"text": CODES[code].advice},
            }
            for code in sorted(self._codes)
        ]
        run = {
            "tool": {"driver": {"name": "owltally", "version": __version__, "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "artifacts": self._artifacts,
            "results": self._results,
        }
        return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=1) + "\n"


def _result(finding: Finding, lines: dict[str, Lines]) -> dict[str, object]:
    related = [*((each.place, each.quotation) for each in finding.axioms), *finding.related]
    related = related[:_MOST_RELATED]
    # GitHub shows a related location only where the message links to it.
    links = [
        f"[{f'{os.path.basename(place.file)}:{place.line}'.translate(_AS_TEXT)}]({number})"
        for number, (place, _) in enumerate(related, 1)
    ]
    see = f" See {', '.join(links)}." if links else ""
    result: dict[str, object] = {
        "ruleId": finding.code,
        "level": _LEVELS.get(finding.severity, "note"),
        "message": {"text": finding.headline.translate(_AS_TEXT) + see},
        "locations": [_location(finding.place)],
        "relatedLocations": [
            {"id": number, **_location(place), "message": _message(text)}
            for number, (place, text) in enumerate(related, 1)
        ],
    }
    if fixes := [_fix(fix, lines[fix.file]) for fix in finding.fixes[:1] if fix.edits]:
        result["fixes"] = fixes
    return result


def _fix(fix: Fix, lines: Lines) -> dict[str, object]:
    replacements = [
        {"deletedRegion": _region(lines.place(fix.file, span)), "insertedContent": {"text": text}}
        for span, text in fix.edits
    ]
    change = {"artifactLocation": _artifact(fix.file), "replacements": replacements}
    return {"description": _message(fix.title), "artifactChanges": [change]}


def _message(text: str) -> dict[str, str]:
    return {"text": text.translate(_AS_TEXT)}


def _location(place: Place) -> dict[str, object]:
    return {
        "physicalLocation": {"artifactLocation": _artifact(place.file), "region": _region(place)}
    }


def _region(place: Place) -> dict[str, int]:
    return {
        "startLine": place.line,
        "startColumn": place.column,
        "endLine": place.end_line,
        "endColumn": place.end_column,
    }


def _artifact(file: str) -> dict[str, str]:
    path = Path(os.path.abspath(file))
    if path.is_relative_to(Path.cwd()):
        return {"uri": quote(os.fsencode(path.relative_to(Path.cwd()).as_posix()))}
    return {"uri": path.as_uri()}
