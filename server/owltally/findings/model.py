"""Findings: the one form in which results reach the CLI, the editor and the library.

They are plain data, so that they can cross from the worker process.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from owltally_reasoner.stats import Stats

from owltally.workspace.places import Place

if TYPE_CHECKING:
    from owltally_grammars.document import TextEdit
    from owltally_reasoner.owl import Axiom

    from owltally.explain.model import Explanation

CONFLICT_CODES = ("inconsistent", "unsatisfiable-class")


class Verdict(StrEnum):
    CONSISTENT = "consistent"
    INCONSISTENT = "inconsistent"
    INVALID = "invalid"
    UNKNOWN = "unknown"


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"


@dataclass(frozen=True, slots=True)
class CitedAxiom:
    axiom: Axiom
    place: Place
    text: str  # as written; in Manchester syntax for RDF and XML files
    focus: tuple[Place, ...] = ()  # the parts that matter, where that is less than all of it
    unframed: str = ""  # an item of a Manchester frame, with the frame's subject put in

    def __reduce__(self) -> tuple[type[CitedAxiom], tuple[object, ...]]:
        """For speed, as with `Place`."""
        return CitedAxiom, (self.axiom, self.place, self.text, self.focus, self.unframed)

    @property
    def quotation(self) -> str:
        """The axiom on one line, for a reader who does not see the text around it."""
        return " ".join((self.unframed or self.text).split())

    @property
    def owl(self) -> str:
        """The whole axiom in functional syntax, with full IRIs."""
        from owltally_grammars.notation import to_functional

        return to_functional(self.axiom)


@dataclass(frozen=True, slots=True)
class Fix:
    title: str
    file: str
    edits: tuple[TextEdit, ...]  # none where the syntax is not edited: the title is then advice

    def applied_to(self, text: str) -> str:
        """`text` must be that of `file`, as it was checked."""
        for (start, end), new in sorted(self.edits, key=lambda edit: edit.span)[::-1]:
            text = text[:start] + new + text[end:]
        return text


class Related(NamedTuple):
    place: Place
    message: str


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: Severity
    message: str  # plain text
    place: Place  # always in the file that was checked
    axioms: tuple[CitedAxiom, ...] = ()
    empty_class: str | None = None  # the IRI, for an unsatisfiable class
    fixes: tuple[Fix, ...] = ()  # best first
    explanation: Explanation | None = None
    related: tuple[Related, ...] = ()  # places other than those of `axioms`
    imports: tuple[Place, ...] = ()  # the imports that bring in axioms of other files
    minimal: bool = False  # no axiom of the conflict can be left out
    problem: int | None = None  # from 1; the same for conflicts that are blamed on one axiom
    blame: str = ""  # why the finding stands where it does, if more than a guess
    pinpoint: Place | None = None  # the part of the blamed axiom that is most likely wrong
    origin: Place | None = None  # where it is to be mended, if that is in another module

    @property
    def at_origin(self) -> Finding:
        """The finding as the module's own, for a view that can point at any file."""
        if self.origin is None:
            return self
        related = tuple(each for each in self.related if each.place != self.origin)
        return replace(self, place=self.origin, origin=None, related=related)

    @property
    def substance(self) -> Hashable:
        """Equal for the same fault, as it is found through different files."""
        axioms = frozenset(each.axiom for each in self.axioms)
        place = self.origin or self.place
        return self.code, self.empty_class, axioms or (place.file, place.span, self.message)

    @property
    def headline(self) -> str:
        return f"{self.message} {self.blame}".rstrip()

    @property
    def culprit(self) -> CitedAxiom | None:
        """The axiom that the finding stands on, unless that is in an import."""
        return next((each for each in self.axioms if each.place == self.place), None)

    @property
    def is_conflict(self) -> bool:
        return self.code in CONFLICT_CODES


class Seconds(NamedTuple):
    parse: float = 0.0
    reason: float = 0.0
    explain: float = 0.0


@dataclass(frozen=True, slots=True)
class Report:
    """What is known about one file and its imports."""

    file: str
    verdict: Verdict
    unsatisfiable: tuple[str, ...] = ()
    logical_axioms: int = 0
    findings: tuple[Finding, ...] = ()
    seconds: Seconds = field(default_factory=Seconds, compare=False)
    stats: Stats = field(default_factory=Stats, compare=False, repr=False)
    unfinished: frozenset[str] = frozenset()  # the codes whose search did not come to its end
    root: str | None = None  # the file that this one was checked as part of, and the verdict is of
    conflicts_elsewhere: int = 0  # those of the root that are in the reports of its other files
    left_out: tuple[tuple[str, int], ...] = ()  # by code, how many ignored parts went unchecked

    @property
    def conflicts(self) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.is_conflict)

    @property
    def problems(self) -> tuple[tuple[Finding, ...], ...]:
        """The findings that are blamed on one axiom, the simplest first; the largest such first."""
        grouped: dict[tuple[int, Place], list[Finding]] = {}
        for each in self.findings:
            if each.problem is not None:
                grouped.setdefault((each.problem, each.origin or each.place), []).append(each)
        return tuple(sorted(map(tuple, grouped.values()), key=len, reverse=True))

    @property
    def has_conflict(self) -> bool:
        return self.verdict is Verdict.INCONSISTENT or bool(self.unsatisfiable)

    @property
    def ok(self) -> bool:
        """All was read and decided, the ontology has a model, and each class can have members."""
        return self.verdict is Verdict.CONSISTENT and not self.unsatisfiable

    @property
    def gravity(self) -> tuple[bool, int]:
        """Least for the worst outcome."""
        order = Verdict.INCONSISTENT, Verdict.INVALID, Verdict.UNKNOWN, Verdict.CONSISTENT
        return not self.has_conflict, order.index(self.verdict)

    @property
    def summary(self) -> str:
        summary = self._outcome
        if self.root is not None:
            summary += f", as part of {self.root}"
        if self.left_out:
            parts = ", ".join(f"{count:,} {code}" for code, count in self.left_out)
            total = counted(sum(count for _, count in self.left_out), "ignored part")
            summary += f"; {total} left out ({parts})"
        return summary

    @property
    def _outcome(self) -> str:
        if self.verdict is Verdict.INCONSISTENT:
            count = max(len(self.conflicts) + self.conflicts_elsewhere, 1)
            return f"inconsistent ({counted(count, 'conflict')})"
        empty = counted(len(self.unsatisfiable), "unsatisfiable class", "unsatisfiable classes")
        if self.verdict is Verdict.CONSISTENT:
            return f"consistent, but with {empty}" if self.unsatisfiable else "consistent"
        if any(each.code == "unreadable" for each in self.findings):
            return "invalid (unreadable)"
        if self.unsatisfiable:
            return f"{self.verdict}, with {empty} in what could be checked"
        return f"{self.verdict} (no conflict found in what could be checked)"


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
