"""The findings on show for one file, which move with the text until a new check replaces them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from owltally_grammars.document import Span
from owltally_reasoner.diagnosis import Stage

from owltally.findings.model import Finding, Place, Report, Verdict
from owltally.lsp.edits import Edit
from owltally.workspace.units import identity

MOST_OF_A_KIND = 300
# The stage by which a check has found all that it will of a kind.
_SETTLED_AT = {
    "inconsistent": Stage.DONE,
    "unsatisfiable-class": Stage.FURTHER,
    "derived-unsatisfiable-class": Stage.ROOTS,
    "unsatisfiable-property": Stage.PROPERTIES,
    "derived-unsatisfiable-property": Stage.PROPERTIES,
    "forced-merge": Stage.DONE,
}
_ABOUT_THE_CHECK = ("timeout", "undecided", "incomplete", "internal-error")


class Spot(NamedTuple):
    """Where a place is now."""

    key: str
    file: str
    span: Span


class Mark:
    def __init__(self, finding: Finding, keys: dict[str, str]) -> None:
        self.finding = finding
        self.is_fresh = True  # no text has changed since it was found, so its fixes hold
        self._keys = keys
        self._spans = {place: place.span for place in _places(finding)}
        self._lines = {(file, line): line for file, line in _linked_lines(finding)}
        for file in {place.file for place in self._spans} | {file for file, _ in self._lines}:
            if file not in keys:
                keys[file] = identity(file)

    def spot(self, place: Place) -> Spot:
        return Spot(self._keys[place.file], place.file, self._spans[place])

    def line(self, file: str, line: int) -> int:
        return self._lines.get((file, line), line)

    def squiggles(self) -> Iterator[tuple[Place, Place]]:
        """Each place to underline, with that of the whole axiom."""
        finding = self.finding
        if finding.code == "forced-merge" or not finding.axioms:
            yield finding.place, finding.place
            return
        for each in finding.axioms:
            yield from ((part, each.place) for part in each.focus or (each.place,))
        yield from ((place, place) for place, _ in finding.related)
        yield from ((place, place) for place in finding.imports)

    def touched(self, key: str, span: Span) -> Span | None:
        """The marked axiom of that file which the span touches."""
        for part, whole in self.squiggles():
            for spot in (self.spot(part), self.spot(whole)):
                if spot.key == key and spot.span.start <= span.end and span.start <= spot.span.end:
                    return spot.span
        return None

    def stands_in(self, keys: set[str]) -> bool:
        return any(self._keys[place.file] in keys for place in self._spans)

    def follow(self, key: str, edit: Edit) -> bool:
        """Moves with an edit. False if the edit changes what the finding rests on."""
        finding = self.finding
        grounds = [each.place for each in finding.axioms] or [finding.place]
        if finding.code not in _ABOUT_THE_CHECK and any(
            self._keys[place.file] == key and edit.alters(self._spans[place]) for place in grounds
        ):
            return False
        for place, span in self._spans.items():
            if self._keys[place.file] == key:
                self._spans[place] = edit.moved(span)
        for link, line in self._lines.items():
            if self._keys[link[0]] == key:
                self._lines[link] = edit.moved_line(line - 1) + 1
        return True


class Marks:
    def __init__(self, file: str, key: str) -> None:
        self.shown: list[Mark] = []
        self._own = {file: key}

    def follow(self, key: str, edit: Edit) -> None:
        self.shown = [mark for mark in self.shown if mark.follow(key, edit)]

    def drop(self, keys: set[str]) -> None:
        self.shown = [mark for mark in self.shown if not mark.stands_in(keys)]

    def age(self) -> None:
        for mark in self.shown:
            mark.is_fresh = False

    def add(self, finding: Finding) -> None:
        """A finding about the check itself, in place of any other such."""
        self.shown = [mark for mark in self.shown if mark.finding.code not in _ABOUT_THE_CHECK]
        self.shown.append(Mark(finding, dict(self._own)))

    def show(self, report: Report, stage: Stage, complete: bool) -> None:
        """Old marks stay until the check has come far enough to replace them, or to refute them."""
        findings = tuple(_capped(report.findings))
        empty = set(report.unsatisfiable)
        kept = [] if complete else [m for m in self.shown if _may_return(m, report, empty, stage)]
        if stage < Stage.DETAILS:
            # A rough conflict is worth showing only for want of a better one.
            covered = {mark.finding.empty_class for mark in kept if mark.finding.is_conflict}
            findings = tuple(
                f for f in findings if not f.is_conflict or f.empty_class not in covered
            )
        found = set(map(_substance, findings))
        keys = dict(self._own)
        self.shown = [Mark(finding, keys) for finding in findings]
        self.shown += [mark for mark in kept if _substance(mark.finding) not in found]


def _capped(findings: tuple[Finding, ...]) -> Iterator[Finding]:
    """One mistake can empty thousands of classes, and every key would move all their marks."""
    seen: Counter[str] = Counter()
    for finding in findings:
        seen[finding.code] += 1
        if finding.is_conflict or seen[finding.code] <= MOST_OF_A_KIND:
            yield finding


def _may_return(mark: Mark, report: Report, empty: set[str], stage: Stage) -> bool:
    finding = mark.finding
    if mark.is_fresh or stage >= _SETTLED_AT.get(finding.code, Stage.CONSISTENCY):
        return False
    if (finding.code == "inconsistent") != (report.verdict is Verdict.INCONSISTENT):
        return False
    return finding.empty_class is None or finding.empty_class in empty


def _substance(finding: Finding) -> object:
    axioms = frozenset(each.axiom for each in finding.axioms)
    return finding.code, finding.empty_class, axioms or finding.message


def _places(finding: Finding) -> Iterator[Place]:
    yield from (finding.place, *finding.imports, *(place for place, _ in finding.related))
    for each in finding.axioms:
        yield from (each.place, *each.focus)


def _linked_lines(finding: Finding) -> Iterator[tuple[str, int]]:
    for each in finding.axioms:
        for place in (each.place, *each.focus):
            yield from ((place.file, place.line), (place.file, place.end_line))
