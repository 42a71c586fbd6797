"""A module and a file that imports it can find the same fault, which is to be annotated once."""

from __future__ import annotations

from collections.abc import Hashable

from owltally.findings.model import Finding, Report
from owltally.workspace.units import identity


class Repeats:
    def __init__(self) -> None:
        self._seen: set[Hashable] = set()

    def new_in(self, report: Report) -> list[Finding]:
        new = [each for each in report.findings if _key(each) not in self._seen]
        self._seen.update(map(_key, new))
        return new


def _key(finding: Finding) -> Hashable:
    places = [each.place for each in finding.axioms] or [finding.place]
    # The words differ with the file that a fault is seen from.
    spots = frozenset((identity(each.file), each.span) for each in places)
    return finding.code, finding.empty_class, spots
