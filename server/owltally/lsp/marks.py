"""The findings on show for one file, which move with the text until a new check replaces them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from owltally_grammars.document import Span
from owltally_reasoner.diagnosis import Stage

from owltally.findings.model import Finding, Report, Verdict
from owltally.lsp.edits import Edit
from owltally.workspace.places import Place
from owltally.workspace.units import identity

MOST_OF_A_KIND = 300
# The stage by which a check has found all that it will of a kind.
_SETTLED_AT = {
    "inconsistent": Stage.DONE,
    "unsatisfiable-class": Stage.FURTHER,
    "derived-unsatisfiable-class": Stage.ROOTS,
    "unsatisfiable-property": Stage.PROPERTIES,
    "derived-unsatisfiable-property": Stage.PROPERTIES,
    "unintended-equivalence": Stage.COLLAPSES,
    "forced-merge": Stage.DONE,
}
_ABOUT_THE_CHECK = ("timeout", "undecided", "incomplete", "internal-error")


class Spot(NamedTuple):
    """Where a place is now."""

    key: str
    file: str
    span: Span


class Underline(NamedTuple):
    part: Place
    whole: Place  # the axiom that it is part of
    is_hint: bool = False


class Mark:
    def __init__(self, finding: Finding, keys: dict[str, str]) -> None:
        self.finding = finding
        self.is_fresh = True  # no text has changed since it was found, so its fixes hold
        self._keys = keys
        self.underlines: list[Underline] = []  # its share of them, which `Marks` hands out
        self._spans = {place: place.span for place in _places(finding)}
        self._lines = {(file, line): line for file, line in _linked_lines(finding)}
        for file in {place.file for place in self._spans} | {file for file, _ in self._lines}:
            if file not in keys:
                keys[file] = identity(file)

    def spot(self, place: Place) -> Spot:
        return Spot(self._keys[place.file], place.file, self._spans[place])

    @property
    def blamed(self) -> Spot:
        return self.spot(self.finding.origin or self.finding.place)

    @property
    def error(self) -> Place:
        """What to underline as the mistake."""
        pinpoint, place = self.finding.pinpoint, self.finding.origin or self.finding.place
        return pinpoint if pinpoint and pinpoint.file == place.file else place

    def line(self, file: str, line: int) -> int:
        return self._lines.get((file, line), line)

    def squiggles(self) -> Iterator[tuple[Place, Place]]:
        """Each place to underline, with that of the whole axiom."""
        finding = self.finding
        if finding.code == "forced-merge" or not finding.axioms:
            yield finding.place, finding.place
            return
        if finding.problem is not None:
            yield self.error, finding.origin or finding.place
        for each in finding.axioms:
            yield from ((part, each.place) for part in each.focus or (each.place,))
        yield from ((place, place) for place, _ in finding.related)
        yield from ((place, place) for place in finding.imports)

    def touched(self, key: str, span: Span) -> Span | None:
        """The marked axiom of that file which the span touches."""
        for part, whole in self.squiggles():
            for spot in (self.spot(part), self.spot(whole)):
                if _meet(spot, key, span):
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
        self._shown: list[Mark] = []
        self._own = {file: key}

    @property
    def shown(self) -> list[Mark]:
        return self._shown

    @shown.setter
    def shown(self, marks: list[Mark]) -> None:
        if marks != self._shown:
            self._shown = marks
            _share_out(marks)

    def at(self, key: str, span: Span) -> list[Mark]:
        """Those that touch the span, one of each problem. Those that are blamed on it go first."""
        found: dict[object, Mark] = {}
        for mark in self.shown:
            if mark.touched(key, span):
                found.setdefault(mark if mark.finding.problem is None else mark.blamed, mark)
        return sorted(found.values(), key=lambda mark: not _meet(mark.blamed, key, span))

    def follow(self, key: str, edit: Edit) -> None:
        self.shown = [mark for mark in self.shown if mark.follow(key, edit)]

    def drop(self, keys: set[str]) -> None:
        self.shown = [mark for mark in self.shown if not mark.stands_in(keys)]

    def age(self) -> None:
        for mark in self.shown:
            mark.is_fresh = False

    def add(self, finding: Finding) -> None:
        """A finding about the check itself, in place of any other such."""
        others = [mark for mark in self.shown if mark.finding.code not in _ABOUT_THE_CHECK]
        self.shown = [*others, Mark(finding, dict(self._own))]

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
        kept = [mark for mark in kept if _substance(mark.finding) not in found]
        self.shown = [*(Mark(finding, keys) for finding in findings), *kept]


def _meet(spot: Spot, key: str, span: Span) -> bool:
    return spot.key == key and spot.span.start <= span.end and span.start <= spot.span.end


def _share_out(marks: list[Mark]) -> None:
    """A problem is one error, on the axiom to blame. Each other place gets one hint, however
    many conflicts run through it."""
    leads: dict[Spot, Mark] = {}
    taken: set[Spot] = set()
    for mark in marks:
        finding, mark.underlines = mark.finding, []
        if finding.problem is None:
            mark.underlines = [Underline(*each) for each in mark.squiggles()]
        elif leads.setdefault(mark.blamed, mark) is mark:
            mark.underlines = [Underline(mark.error, finding.origin or finding.place)]
            taken.add(mark.spot(mark.underlines[0].part))
    for mark in marks:
        for part, whole in () if mark.finding.problem is None else mark.squiggles():
            if (spot := mark.spot(part)) not in taken:
                taken.add(spot)
                if not _lies_under_error(spot, leads.get(mark.spot(whole))):
                    mark.underlines.append(Underline(part, whole, is_hint=True))


def _lies_under_error(spot: Spot, lead: Mark | None) -> bool:
    return lead is not None and _meet(lead.spot(lead.error), spot.key, spot.span)


def _capped(findings: tuple[Finding, ...]) -> Iterator[Finding]:
    """One mistake can empty thousands of classes, and every key would move all their marks."""
    seen: Counter[str] = Counter()
    total = Counter(each.code for each in findings)
    for finding in findings:
        seen[finding.code] += 1
        if finding.is_conflict or seen[finding.code] < MOST_OF_A_KIND:
            yield finding
        elif seen[finding.code] == MOST_OF_A_KIND:
            more = total[finding.code] - MOST_OF_A_KIND
            note = f" ({more:,} more of this kind are not shown.)" if more else ""
            yield replace(finding, message=finding.message + note)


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
    yield from filter(None, [finding.pinpoint, finding.origin])
    for each in finding.axioms:
        yield from (each.place, *each.focus)


def _linked_lines(finding: Finding) -> Iterator[tuple[str, int]]:
    for each in finding.axioms:
        for place in (each.place, *each.focus):
            yield from ((place.file, place.line), (place.file, place.end_line))
