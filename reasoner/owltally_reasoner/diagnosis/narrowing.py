"""Weakening each axiom of a conflict to the parts that the contradiction needs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, OutOfTime
from owltally_reasoner.modules.premises import PAIRWISE, Premise
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Axiom, Path, SubClassOf, Term, parts
from owltally_reasoner.proving.prover import Probe, refute_all
from owltally_reasoner.proving.symmetry import Shape

# In a list this long, members that look alike are assumed to be needed alike.
LONG_LIST = 6
# Steps for one trial. A part that is this hard to do without simply stays.
PATIENCE = 100_000


@dataclass(frozen=True, slots=True)
class _Draft:
    """A consequence of an axiom: `form` with some list members dropped and some `exactly`s halved.

    `origin` takes a path in the form to the path of the same part in the axiom.
    """

    form: Axiom
    origin: Callable[[Path], Path] = lambda path: path
    dropped: frozenset[Path] = frozenset()
    halved: tuple[tuple[Path, type], ...] = ()
    is_excerpt: bool = False  # whether the form alone already leaves out operands

    def build(self) -> Axiom:
        halved = dict(self.halved)
        touched = _ancestors([*self.dropped, *halved]) | halved.keys()

        def rebuilt(term: Any, path: Path) -> Any:
            if path not in touched:
                return term
            kept = [
                rebuilt(part, (*path, index))
                for index, part in enumerate(parts(term))
                if (*path, index) not in self.dropped
            ]
            if isinstance(term, owl.And | owl.Or) and len(kept) == 1:
                return kept[0]
            if isinstance(term, (owl.And, owl.Or, owl.OneOf, *PAIRWISE)):
                return type(term)(tuple(kept))
            if isinstance(term, owl.Restricted):
                return owl.Restricted(kept[0], tuple(kept[1:])) if kept[1:] else kept[0]
            if path in halved:
                return halved[path](term.count, *kept)
            for index, part in enumerate(kept):
                term = owl.replace_at(term, (index,), part)
            return term

        axiom: Axiom = rebuilt(self.form, ())
        return axiom

    def focus(self) -> tuple[Path, ...]:
        touched = _ancestors(list(self.dropped))
        if not touched and not self.is_excerpt:
            return ()

        def kept(term: Term, path: Path) -> Iterator[Path]:
            if path and path not in touched:
                yield self.origin(path)
                return
            # The name that an axiom is about stands in the header of its frame.
            skips_names = not path and not self.is_excerpt and not isinstance(term, PAIRWISE)
            for index, part in enumerate(parts(term)):
                if (*path, index) not in self.dropped and (parts(part) or not skips_names):
                    yield from kept(part, (*path, index))

        return tuple(sorted(kept(self.form, ())))


def _ancestors(paths: Sequence[Path]) -> set[Path]:
    return {path[:length] for path in paths for length in range(len(path))}


def _moved(*sources: int) -> Callable[[Path], Path]:
    return lambda path: (sources[path[0]], *path[1:])


def _simpler_forms(axiom: Axiom) -> Iterator[_Draft]:
    if isinstance(axiom, owl.EquivalentClasses) and len(axiom.operands) < LONG_LIST:
        operands = axiom.operands
        for sub, sup in permutations(range(len(operands)), 2):
            form = SubClassOf(operands[sub], operands[sup])
            yield _Draft(form, _moved(sub, sup), is_excerpt=len(operands) > 2)
    elif isinstance(axiom, owl.DisjointUnion) and len(axiom.operands) > 1:
        union = owl.Or(axiom.operands)

        def in_union(side: int) -> Callable[[Path], Path]:
            return lambda path: (path[1] + 1, *path[2:]) if path[0] == side else (0,)

        yield _Draft(owl.DisjointClasses(axiom.operands), lambda path: (path[0] + 1, *path[1:]))
        yield _Draft(SubClassOf(axiom.whole, union), in_union(1))
        yield _Draft(SubClassOf(union, axiom.whole), in_union(0))


def _sides(term: Term, claimed: bool) -> list[bool | None]:
    """For each part, whether the axiom says less when the part grows (True) or when it shrinks
    (False). None: neither. `claimed` says the same of the term."""
    match term:
        case SubClassOf():
            return [False, True]
        case owl.DisjointClasses(operands):
            return [False] * len(operands)
        case owl.HasKey(_, properties):
            return [False, *[None] * len(properties)]
        case owl.And(operands) | owl.Or(operands):
            return [claimed] * len(operands)
        case owl.Not():
            return [not claimed]
        case owl.Max():
            return [None, not claimed]
        case owl.Some() | owl.Only() | owl.Min() | owl.Domain() | owl.Range():
            return [None, claimed]
        case owl.ClassAssertion():
            return [None, True]
    return [None] * len(parts(term))


def _spare_members(term: Term, claimed: bool) -> tuple[range, int]:
    """The parts that the term can lose, and how many of them have to stay."""
    if isinstance(term, PAIRWISE):
        return range(len(term.operands)), 2
    if isinstance(term, owl.And if claimed else owl.Or | owl.OneOf):
        return range(len(parts(term))), 1
    if isinstance(term, owl.Restricted) and claimed:
        return range(1, len(term.facets) + 1), 0
    return range(0), 0


class Narrower:
    """Narrows axioms that refute a probe. `narrowed` refutes it at all times, so the work can stop
    with `Undecided` anywhere."""

    def __init__(
        self, axioms: Sequence[Axiom], probe: Probe, budget: Budget, options: Options | None
    ) -> None:
        self._probe, self._budget, self._options = probe, budget, options
        self._axioms = axioms
        self._drafts = [_Draft(axiom) for axiom in axioms]
        self._premises = [Premise(axiom) for axiom in axioms]
        self._shape = Shape(axioms, probe.as_axioms())
        self._uses = Counter(
            entity for axiom in (*axioms, *probe.as_axioms()) for entity in owl.signature([axiom])
        )
        self._failed: set[tuple[object, ...]] = set()

    @property
    def narrowed(self) -> tuple[Axiom, ...]:
        return tuple(premise.axiom for premise in self._premises)

    @property
    def focus(self) -> tuple[tuple[Path, ...], ...]:
        return tuple(draft.focus() for draft in self._drafts)

    def narrow(self, index: int) -> None:
        axiom = self._axioms[index]
        likeness = self._shape.likeness(axiom)
        for number, draft in enumerate(_simpler_forms(axiom)):
            if self._adopt(index, draft, (likeness, "form", number)):
                break
        pending: list[tuple[Path, Term, bool]] = [((), self._drafts[index].form, True)]
        while pending:
            path, term, claimed = pending.pop()
            if isinstance(term, owl.Exactly) and claimed:
                term = self._halve(index, path, term, (likeness, self._shape.likeness(term)))
            self._drop_members(index, path, term, claimed, (likeness, len(path)))
            for step, (part, side) in enumerate(
                zip(parts(term), _sides(term, claimed), strict=True)
            ):
                if side is not None and (*path, step) not in self._drafts[index].dropped:
                    pending.append(((*path, step), part, side))

    def _halve(
        self, index: int, path: Path, term: owl.Exactly, attempt: tuple[object, ...]
    ) -> Term:
        draft = self._drafts[index]
        halves: tuple[type[owl.Min | owl.Max], ...] = (owl.Min, owl.Max)
        for half in halves:
            if self._adopt(
                index, replace(draft, halved=(*draft.halved, (path, half))), (*attempt, half)
            ):
                return half(term.count, term.property, term.filler)
        return term

    def _drop_members(
        self, index: int, path: Path, term: Term, claimed: bool, attempt: tuple[object, ...]
    ) -> None:
        spare, must_stay = _spare_members(term, claimed)
        members, untried, left = parts(term), list(spare), len(spare)
        is_long = len(spare) >= LONG_LIST

        def drop(steps: Sequence[int], attempt: tuple[object, ...] | None = None) -> bool:
            nonlocal untried, left
            if not steps or left - len(steps) < must_stay:
                return False
            dropped = self._drafts[index].dropped | {(*path, step) for step in steps}
            if not self._adopt(index, replace(self._drafts[index], dropped=dropped), attempt):
                return False
            untried, left = [s for s in untried if (*path, s) not in dropped], left - len(steps)
            return True

        if is_long:
            drop([step for step in spare if self._is_a_stranger(members[step])])
        batch, failures = 1, len(self._failed)
        while untried:
            # In a minimal conflict, the names that other axioms mention are nearly always needed.
            if isinstance(term, PAIRWISE) and len(self._failed) - failures >= LONG_LIST:
                break
            if batch > 1:
                batch = 2 * batch if drop(untried[-batch:]) else 1
                continue
            step = untried.pop()
            where = (self._shape.likeness(members[step]), None if is_long else (path, step))
            if drop([step], (*attempt, *where)) and is_long:
                batch = 2

    def _is_a_stranger(self, member: Term) -> bool:
        return any(self._uses[entity] == 1 for entity in owl.signature([member]))

    def _adopt(self, index: int, draft: _Draft, attempt: tuple[object, ...] | None) -> bool:
        """Keeps the draft if the conflict survives it. A failed `attempt` is not repeated."""
        if attempt in self._failed:
            return False
        premise = Premise(draft.build())
        trial = (*self._premises[:index], premise, *self._premises[index + 1 :])
        try:
            core = refute_all(
                trial, [self._probe], self._budget.slice(steps=PATIENCE), self._options
            )
        except OutOfTime:
            self._budget.check()
            core = None
        if core is None:
            if attempt is not None:
                self._failed.add(attempt)
            return False
        self._drafts[index], self._premises[index] = draft, premise
        return True
