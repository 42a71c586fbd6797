"""One line of JSON for each file."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import TYPE_CHECKING

from owltally.findings.model import CitedAxiom, Finding
from owltally.workspace.places import Place

if TYPE_CHECKING:
    from owltally.cli.jobs import Checked


class JsonLines:
    def __init__(self, stats: bool = False) -> None:
        self._stats = stats

    def of(self, checked: Checked) -> str:
        report = checked.report
        record = {
            "file": report.file,
            "verdict": report.verdict,
            "unsatisfiable": report.unsatisfiable,
            "logical_axioms": report.logical_axioms,
            "findings": [_finding(each) for each in report.findings],
            "seconds": {name: round(spent, 4) for name, spent in report.seconds._asdict().items()},
        }
        if report.root is not None:
            record["root"] = report.root
        if report.left_out:
            record["left_out"] = dict(report.left_out)
        if self._stats:
            record["stats"] = asdict(report.stats)
        return json.dumps(record) + "\n"

    def ending(self) -> str:
        return ""


def _finding(finding: Finding) -> dict[str, object]:
    record: dict[str, object] = {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        **_position(finding.place),
        "axioms": list(map(axiom_record, finding.axioms)),
        "related": [
            {**place_record(place), "message": message} for place, message in finding.related
        ],
    }
    if finding.empty_class is not None:
        record["class"] = finding.empty_class
    if finding.origin is not None:
        record["origin"] = place_record(finding.origin)
    if finding.problem is not None:
        record |= {"problem": finding.problem, "blame": finding.blame}
    if finding.is_conflict:
        record["minimal"] = finding.minimal
    return record


def axiom_record(cited: CitedAxiom) -> dict[str, object]:
    return {
        **place_record(cited.place),
        "text": cited.text,
        "owl": cited.owl,
        "focus": [_position(part) for part in cited.focus],
    }


def place_record(place: Place) -> dict[str, object]:
    return {"file": place.file, **_position(place)}


def _position(place: Place) -> dict[str, object]:
    return {
        "line": place.line,
        "column": place.column,
        "end_line": place.end_line,
        "end_column": place.end_column,
    }
