"""Findings as a compiler prints them."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from textwrap import wrap
from typing import TYPE_CHECKING, TextIO

from owltally_reasoner.owl import ClassAssertion, PropertyAssertion

from owltally.cli.formats.excerpts import WIDTH, excerpt, printable
from owltally.findings.model import CitedAxiom, Finding, Report, Severity, counted
from owltally.workspace.places import Lines, Place

if TYPE_CHECKING:
    from owltally.cli.jobs import Checked

_MOST_OF_A_KIND = {Severity.ERROR: 20, Severity.INFORMATION: 20}
_MOST_OF_A_LESSER_KIND = 5
_MOST_RELATED = 5
_MOST_IN_FULL, _MOST_IN_OVERVIEW = 10, 5  # problems
_BOLD, _RED, _GREEN, _YELLOW, _BLUE, _CYAN = "1", "1;31", "1;32", "1;33", "1;34", "1;36"
_COLOURS = {Severity.ERROR: _RED, Severity.WARNING: _YELLOW}
_ORDER = (Severity.HINT, Severity.WARNING, Severity.ERROR, Severity.INFORMATION)
_FRAME_REACH = 200  # lines to search upwards for the head of a frame
_FRAMES = ("Class", "Individual", "ObjectProperty", "DataProperty", "Datatype")
_FACTS = (ClassAssertion, PropertyAssertion)


def wants_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    if os.environ.get("FORCE_COLOR"):
        return True
    understands = (
        "WT_SESSION" in os.environ if os.name == "nt" else os.environ.get("TERM") != "dumb"
    )
    return stream.isatty() and understands


class Text:
    def __init__(self, colour: bool) -> None:
        self._colour = colour
        self._outcomes: Counter[str] = Counter()

    def of(self, checked: Checked) -> str:
        report = checked.report
        lines = {file: Lines(text) for file, text in checked.texts.items()}
        self._outcomes["with conflicts" if report.has_conflict else report.verdict] += 1
        rows = [*self._overview(report), *self._others(report, lines, is_late=False)]
        for number, alike in enumerate(_alike(report.problems)):
            rows += self._problems(alike, lines if number < _MOST_IN_FULL else {})
        rows += self._others(report, lines, is_late=True)
        return "".join(row + "\n" for row in (*rows, self._verdict(report)))

    def _overview(self, report: Report) -> Iterator[str]:
        """Where there are many conflicts, the few axioms that most of them pass through."""
        problems = [[each for each in found if each.is_conflict] for found in report.problems]
        problems = [each for each in problems if each]
        shared = sorted((each for each in problems if each[1:]), key=len, reverse=True)
        if len(problems) < 2 or not shared:
            return
        shown = shared[:_MOST_IN_OVERVIEW]
        counts = f"{len(report.conflicts):,} conflicts, which come down to {len(problems):,} axioms"
        yield self._paint(_BOLD, f"{printable(report.file)}: {counts}")
        for first, *others in shown:
            text = first.culprit.quotation if first.culprit else ""
            text = printable(text[:WIDTH]) + "..." * (len(text) > WIDTH)
            yield f"{len(others) + 1:>5} pass through line {first.place.line}: {text}"
        if rest := len(report.conflicts) - sum(map(len, shown)):
            axioms = counted(len(problems) - len(shown), "other axiom")
            yield f"{rest:>5} {'passes' if rest == 1 else 'pass'} through {axioms}"
        yield ""

    def _others(self, report: Report, lines: Mapping[str, Lines], is_late: bool) -> Iterator[str]:
        """Errors stand near the end, where the eye is, and notes after them."""
        seen: Counter[str] = Counter()
        hidden: Counter[str] = Counter()
        for finding in sorted(report.findings, key=lambda each: _ORDER.index(each.severity)):
            # A root's finding has a line on what is empty because of it.
            is_folded = finding.code.startswith("derived-") and finding.related
            if finding.problem is not None or is_folded:
                continue
            if (finding.severity is Severity.INFORMATION) == is_late:
                seen[finding.code] += 1
                most = _MOST_OF_A_KIND.get(finding.severity, _MOST_OF_A_LESSER_KIND)
                if finding.is_conflict or seen[finding.code] <= most:
                    yield from self._finding(finding, lines)
                else:
                    hidden[finding.code] += 1
        for code, count in hidden.items():
            yield f"... and {count:,} more [{code}]; --format json lists them all"

    def _problems(self, alike: Sequence[Finding], lines: Mapping[str, Lines]) -> Iterator[str]:
        """The first is shown in full, if there are `lines`; each of the others takes one row."""
        first, *others = sorted(alike, key=lambda each: each.place.span.start)
        rows = list(self._finding(first, lines))
        if lines and others:
            more = counted(len(others), "more record breaks", "more records break")
            rows[-1] = self._aside("note", f"{more} the same axioms:")
        yield from rows
        for finding in others:
            yield from self._finding(finding, {})
        if lines and others:
            yield ""

    def ending(self) -> str:
        if self._outcomes.total() < 2:
            return ""
        outcomes = ", ".join(f"{count} {outcome}" for outcome, count in self._outcomes.items())
        return self._paint(_BOLD, f"\n{counted(self._outcomes.total(), 'file')}: {outcomes}") + "\n"

    def _verdict(self, report: Report) -> str:
        is_bad = report.has_conflict or report.verdict == "invalid"
        colour = _GREEN if report.ok else _RED if is_bad else _YELLOW
        return (
            f"{self._paint(_BOLD, printable(report.file))}: {self._paint(colour, report.summary)}"
        )

    def _finding(self, finding: Finding, lines: Mapping[str, Lines]) -> Iterator[str]:
        colour = _COLOURS.get(finding.severity, _CYAN)
        severity = "note" if finding.severity is Severity.INFORMATION else finding.severity
        yield (
            f"{self._paint(_BOLD, _where(finding.place))}: {self._paint(colour, severity + ':')} "
            f"{self._paint(_BOLD, printable(finding.message))} [{finding.code}]"
        )
        if finding.severity is Severity.INFORMATION:
            return
        if not lines:
            yield from (self._aside("note", each) for each in filter(None, [finding.blame]))
            return
        cited = finding.axioms
        if finding.severity is Severity.HINT:
            cited = tuple(each for each in cited if each.place == finding.place)
        for file in dict.fromkeys((finding.place.file, *(each.place.file for each in cited))):
            if file != finding.place.file:
                yield f"{self._paint(_BLUE, '     -->')} {printable(file)}"
            axioms = [each for each in cited if each.place.file == file]
            yield from self._source(lines[file], axioms, finding.place, colour)
        for place, message in finding.related[:_MOST_RELATED]:
            yield self._aside("note", f"{_where(place)}: {message}")
        if finding.blame:
            yield self._aside(
                "note", finding.blame.replace("this line", f"line {finding.place.line}")
            )
        if finding.explanation and finding.severity is not Severity.HINT:
            from owltally.explain.plain import plain_details

            # The excerpt takes the place of a story.
            story = finding.explanation.story if finding.explanation.tables else ()
            for row in plain_details(replace(finding.explanation, story=story)):
                first, *rest = _wrapped(row)
                yield self._aside("", first)
                yield from (f"        {each}" for each in rest)
        if finding.is_conflict and not finding.minimal:
            yield self._aside("note", "Time ran out, so some of these axioms may play no part.")
        for fix in finding.fixes[:1]:
            title = fix.title if fix.file == finding.place.file else f"In {fix.file}: {fix.title}"
            yield self._aside("help" if finding.severity is Severity.HINT else "fix", title)
        yield ""

    def _source(
        self, lines: Lines, axioms: list[CitedAxiom], otherwise: Place, colour: str
    ) -> Iterator[str]:
        bar = self._paint(_BLUE, "|")
        if any(each.text != lines.text[slice(*each.place.span)] for each in axioms):
            # RDF and XML: a statement's line says little, so the axiom is shown in its place.
            for each in sorted(axioms, key=lambda each: each.place.line):
                text = printable(each.text[: 3 * WIDTH]) + "..." * (len(each.text) > 3 * WIDTH)
                yield f"{self._paint(_BLUE, f'{each.place.line:>5}')} {bar} {text}"
            return
        marked = [place for each in axioms for place in each.focus or (each.place,)]
        heads = {line for each in axioms for line in _headings(lines, each.place)}
        keep = otherwise.line if any(each.file == otherwise.file for each in marked) else 0
        for number, text, carets in excerpt(lines, marked or [otherwise], heads, keep):
            if number:
                yield f"{self._paint(_BLUE, f'{number:>5}')} {bar} {text}"
            else:
                yield f"{self._paint(_BLUE, '  ...')} {bar} ({text})"
            if carets:
                yield f"      {bar} {self._paint(colour, carets)}"

    def _aside(self, label: str, text: str) -> str:
        label = label and self._paint(_GREEN if label == "fix" else _BOLD, label + ": ")
        return f"      {self._paint(_BLUE, '=')} {label}{printable(text)}".rstrip()

    def _paint(self, colour: str, text: str) -> str:
        return f"\x1b[{colour}m{text}\x1b[0m" if self._colour else text


def _wrapped(row: str) -> list[str]:
    """A row of a tally, with its last column hanging."""
    columns = re.match(r"\w* +\S.*?  ", row)
    indent = " " * (columns.end() if columns else 0)
    return wrap(
        printable(row),
        WIDTH,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    ) or [""]


def _where(place: Place) -> str:
    return f"{printable(place.file)}:{place.line}:{place.column}"


def _alike(problems: Sequence[Sequence[Finding]]) -> list[list[Finding]]:
    """The first finding of each problem. Facts that break the same axioms are put together."""
    found: dict[object, list[Finding]] = {}
    for first, *_ in problems:
        is_record = first.culprit is not None and isinstance(first.culprit.axiom, _FACTS)
        broken = frozenset(
            each.axiom for each in first.axioms if not isinstance(each.axiom, _FACTS)
        )
        found.setdefault(broken if is_record else first.problem, []).append(first)
    return sorted(found.values(), key=lambda each: not each[0].is_conflict)


def _headings(lines: Lines, place: Place) -> Iterator[int]:
    """The lines of the section and of the frame that a Manchester axiom stands in."""
    has_section = False
    for number in range(place.line, max(place.line - _FRAME_REACH, 0), -1):
        before = lines.content(number - 1)[: place.column if number == place.line else 200]
        keyword, colon, rest = before.lstrip().partition(":")
        if colon and keyword in _FRAMES:
            yield number
            return
        if colon and keyword.endswith(("Classes", "Properties", "Individuals", "Individual")):
            return
        # An axiom's own annotations stand between it and its section.
        is_section = colon and keyword.isalpha() and keyword[0].isupper() and not rest[:1].strip()
        if is_section and keyword != "Annotations" and not has_section:
            has_section = True
            yield number
