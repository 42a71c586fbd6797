"""The files of a closure by their part in a check, and the file that a finding belongs to."""

from __future__ import annotations

from dataclasses import replace

from owltally.findings.failures import header_of
from owltally.findings.model import Finding, Report
from owltally.workspace.closure import Closure
from owltally.workspace.focus import Focus, NotAPart
from owltally.workspace.ownership import own_files
from owltally.workspace.places import Place
from owltally.workspace.settings import Settings
from owltally.workspace.units import identity


class Parts:
    """Raises `NotAPart`."""

    def __init__(self, closure: Closure, settings: Settings, focus: Focus | None) -> None:
        self.units = {unit.file: unit for unit in closure.units}
        self.root = root = closure.main.file
        self.own = own_files(closure, settings.project, settings.folders)
        focus = focus or Focus((root,))
        included = [file for file in focus.files if file in self.units]
        if not included:
            raise NotAPart(closure.consulted)
        # These get a report each. The check is seen from the first.
        self.named = [it for it in included if it in self.own or it not in focus.found] or included
        self.named.sort(key=lambda file: file != root)
        self.main = self.units[self.named[0]]
        # Of the other files, only what bears on the verdict is reported.
        is_all = focus.with_modules and root in self.named
        self.in_full = self.own.union(self.named) if is_all else frozenset(self.named)
        suspects = {*self.named, *(it for it in self.own if identity(it) in focus.opened)}
        self._suspects = self.own if root in suspects else suspects
        self._from_root, self._from_main = closure.routes(root), closure.routes(self.main.file)

    def suspicion(self, file: str) -> int:
        """How fit a file is to be pointed at and mended: 0 if it is vendored, and 2 at best."""
        if file not in self.own:
            return 0
        return 2 if file in self._suspects else 1

    def entrance(self, file: str) -> Place | None:
        """The main file's import that leads to this one; None for a file beside or above it."""
        span = None
        while file in self._from_main:
            file, span = self._from_main[file]
        return span and self.main.place(span)

    def in_main(self, place: Place) -> Place:
        if place.file == self.main.file:
            return place
        return self.entrance(place.file) or header_of(self.main)

    def placed(self, finding: Finding) -> Finding:
        """Moves a finding from any file to the main one, and notes the module that it came from."""
        origin = finding.place
        while origin.file not in self.own and origin.file not in self.named:
            importer, span = self._from_root[origin.file]
            origin = self.units[importer].place(span)
        is_elsewhere = origin.file != self.main.file
        place = self.in_main(finding.place)
        return replace(finding, place=place, origin=origin if is_elsewhere else None)

    def shares(self, report: Report) -> list[Report]:
        """A report for each named file. The first also has what belongs to none of them."""
        shares: dict[str, list[Finding]] = {file: [] for file in self.named}
        for finding in report.findings:
            if finding.origin and finding.origin.file in shares:
                shares[finding.origin.file].append(finding.at_origin)
            else:
                shares[self.main.file].append(finding)
        return [
            replace(
                report,
                file=file,
                findings=tuple(sorted(findings, key=lambda each: each.place.span.start)),
                root=None if file == self.root else self.root,
                conflicts_elsewhere=len(report.conflicts) - sum(it.is_conflict for it in findings),
            )
            for file, findings in shares.items()
        ]
