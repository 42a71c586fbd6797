"""What `infer`, `why` and `diff` give. Names are full IRIs, and lists of them are sorted."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from owltally.findings.model import CitedAxiom, Verdict
from owltally.workspace.places import Place

if TYPE_CHECKING:
    from owltally_reasoner.owl import Axiom

    from owltally.explain.model import Explanation


@dataclass(frozen=True, slots=True)
class Inferences:
    """With a verdict of `invalid` or `unknown`, all that is here follows, but more may."""

    file: str
    verdict: Verdict
    unsatisfiable: tuple[str, ...] = ()
    parents: Mapping[str, Sequence[str]] = field(default_factory=dict)  # direct, without owl:Thing
    equivalents: tuple[tuple[str, ...], ...] = ()
    types: Mapping[str, Sequence[str]] = field(default_factory=dict)
    obstacle: str | None = None  # what makes the verdict `invalid` or `unknown`

    @property
    def has_conflict(self) -> bool:
        return self.verdict is Verdict.INCONSISTENT or bool(self.unsatisfiable)


@dataclass(frozen=True, slots=True)
class Suggestion:
    """Something that almost makes an axiom follow."""

    place: Place
    message: str


@dataclass(frozen=True, slots=True)
class Answer:
    entailed: bool | None  # None: it hinges on what was not read, or time ran out
    explanation: Explanation = field(repr=False)
    axioms: tuple[CitedAxiom, ...] = ()  # a minimal set from which it follows
    suggestions: tuple[Suggestion, ...] = ()

    @property
    def text(self) -> str:
        from owltally.explain.plain import plain, plain_details

        return "\n".join([plain(self.explanation.sentence), *plain_details(self.explanation)])


@dataclass(frozen=True, slots=True)
class Consequence:
    """A subsumption or a type that one version has and the other lacks."""

    axiom: Axiom
    text: str  # with short names
    causes: tuple[CitedAxiom, ...]  # the added or removed axioms behind it

    @property
    def owl(self) -> str:
        """In functional syntax, with full IRIs."""
        from owltally_grammars.notation import to_functional

        return to_functional(self.axiom)


@dataclass(frozen=True, slots=True)
class Difference:
    """Inferences are compared only if both versions are consistent as far as they were read."""

    old: Verdict
    new: Verdict
    added: tuple[CitedAxiom, ...] = ()
    removed: tuple[CitedAxiom, ...] = ()
    gained: tuple[Consequence, ...] = ()
    lost: tuple[Consequence, ...] = ()
    obstacles: tuple[str, ...] = ()  # what makes a verdict `invalid` or `unknown`
