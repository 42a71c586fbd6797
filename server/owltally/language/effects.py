"""What the last edit did to the inferences, in a few words. This runs in the worker."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Class, Individual

if TYPE_CHECKING:
    from owltally_grammars.names import Names
    from owltally_reasoner.inference.queries import Queries

    from owltally.language.inference import Version

MOST_EDITS = 10  # a larger change is one for `owltally diff`
MOST_TRACED = 200
MOST_LISTED = 10
MOST_STEPS = 150_000  # hovers wait meanwhile


class Effect(NamedTuple):
    offset: int  # the end of the edited axiom
    label: str
    details: str


class _Shift(NamedTuple):
    kind: Class
    subjects: list[Class | Individual]  # all that are in it in one version only


def effects(version: Version) -> list[Effect]:
    from owltally_reasoner.inference.changes import edited

    old, new = version.baseline, version.queries
    if old is None:
        return []
    added, removed = edited(old.axioms, new.axioms)
    if len(added) + len(removed) > MOST_EDITS:
        return []
    old.budget = new.budget = new.budget.slice(steps=MOST_STEPS)
    names, said = version.knowledge.sources.names, dict[int, list[tuple[str, str]]]()
    for before, after, edits in ((old, new, added), (new, old, removed)):
        for cause, shift in _shifts(before, after, edits):
            if (offset := _place(cause, added, version)) is not None:
                said.setdefault(offset, []).append(_words(shift, after is new, names))
    return [
        Effect(offset, "; ".join(label for label, _ in both), "\n".join(text for _, text in both))
        for offset, both in sorted(said.items())
    ]


def _shifts(before: Queries, after: Queries, edits: list[Axiom]) -> Iterator[tuple[Axiom, _Shift]]:
    """For each edit, the class that has the most new direct members by it."""
    from owltally_reasoner.inference.changes import behind, gains

    kinds: dict[Axiom, Counter[owl.Term]] = {}
    for gain in gains(before, after, edits)[:MOST_TRACED]:
        for cause in behind(gain, after, edits):
            kinds.setdefault(cause, Counter())[owl.parts(gain)[1]] += 1 if gain in edits else 2
    if not kinds:
        return
    classes, individuals = after.names_apart_from(before, edits)
    everyone: list[Class | Individual] = [*map(Class, classes), *map(Individual, individuals)]
    for cause, counts in kinds.items():
        kind = counts.most_common(1)[0][0]
        assert isinstance(kind, Class)
        subjects = [
            each
            for each in everyone
            if each != kind and after.includes(each, kind) and not before.includes(each, kind)
        ]
        # What the axiom says outright needs no hint, and an empty class has its own finding.
        if kind != owl.NOTHING and [[each, kind] for each in subjects] != [owl.parts(cause)]:
            yield cause, _Shift(kind, subjects)


def _place(cause: Axiom, added: Sequence[Axiom], version: Version) -> int | None:
    """An axiom that is gone is stood in for by its successor, or by another about its subject."""
    knowledge, subject = version.knowledge, owl.parts(cause)[:1]
    stand_ins = [cause]
    if cause not in added:
        alike = (each for each in knowledge.axioms if owl.parts(each)[:1] == subject)
        stand_ins = sorted(added, key=lambda each: owl.parts(each)[:1] != subject) or list(alike)
    for statement in knowledge.main.document.statements if stand_ins else ():
        if statement.axiom is stand_ins[0] or statement.axiom == stand_ins[0]:
            return statement.span.end
    return None


def _words(shift: _Shift, is_gain: bool, names: Names) -> tuple[str, str]:
    kind, subjects = names.display(shift.kind), shift.subjects
    listed = ", ".join(map(names.display, subjects[:MOST_LISTED]))
    listed += f" and {len(subjects) - MOST_LISTED:,} more" * (len(subjects) > MOST_LISTED)
    details = f"{'Now' if is_gain else 'No longer'} {kind}: {listed}"
    if len(subjects) == 1:
        return f"now {listed} is {kind}" if is_gain else f"{listed} is no longer {kind}", details
    classes = sum(isinstance(each, Class) for each in subjects)
    counts = ((classes, "class", "classes"), (len(subjects) - classes, "individual", "individuals"))
    more = "more" if is_gain else "fewer"
    who = " and ".join(f"{n:,} {more} {one if n == 1 else many}" for n, one, many in counts if n)
    return f"now {who} are {kind}", details
