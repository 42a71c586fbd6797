"""Telling the empty classes and properties that have a conflict from those that inherit one."""

from __future__ import annotations

from collections import deque
from collections.abc import Container, Iterator, Mapping

from owltally_reasoner import owl
from owltally_reasoner.budget import until_undecided
from owltally_reasoner.diagnosis.results import Derived
from owltally_reasoner.diagnosis.workbench import Workbench
from owltally_reasoner.modules.extraction import NOTHING_ASIDE
from owltally_reasoner.modules.premises import Named, Premise, Premises, axioms_of, names_in
from owltally_reasoner.owl import Axiom, Class, Term
from owltally_reasoner.proving.minimising import Shrunk

# A derived name's trail towards its root is cut after this many axioms.
LONGEST_TRAIL = 50


def by_iri(name: Named) -> tuple[str, str]:
    return name.iri, type(name).__name__


def _empties_needed(term: Term, empty: Container[Term]) -> tuple[Named, ...]:
    """Empty names that plainly leave the expression or property empty, if there are any."""
    match term:
        case Class() | owl.ObjectProperty() | owl.DataProperty():
            return (term,) if term in empty else ()
        case owl.Inverse(inner) | owl.Some(_, inner):
            return _empties_needed(inner, empty)
        case owl.Min(count, _, filler) | owl.Exactly(count, _, filler) if count > 0:
            return _empties_needed(filler, empty)
        case owl.And(operands):
            return next(filter(None, (_empties_needed(each, empty) for each in operands)), ())
        case owl.Or(operands):
            causes = [_empties_needed(each, empty) for each in operands]
            return tuple(name for each in causes for name in each) if all(causes) else ()
    return ()


def told_bounds(axiom: Axiom, name: Named) -> tuple[Term, ...]:
    """The terms that, by this axiom, the name cannot have members without."""
    match axiom:
        case (
            owl.SubClassOf(first, second)
            | owl.SubPropertyOf(first, second)
            | owl.Domain(first, second)
            | owl.Range(first, second)
        ):
            return (second,) if first == name else ()
        case owl.DisjointUnion(whole, operands):
            return (owl.Or(operands),) if whole == name else (whole,) if name in operands else ()
        case owl.EquivalentClasses() | owl.EquivalentProperties() | owl.InverseProperties():
            members = owl.parts(axiom)
            return tuple(each for each in members if each != name) if name in members else ()
    return ()


class Roots:
    """Gives each empty name a conflict, or the names that it follows from.

    Names that an axiom ties to an empty one need no reasoning. For the others a minimal conflict is
    found; if a part of it already empties another name, that name is nearer to the root.
    """

    def __init__(self, bench: Workbench, aside: frozenset[Premise] = NOTHING_ASIDE) -> None:
        self._bench = bench
        self._aside = aside
        self._empty: dict[Named, Premises] = {}
        self._waiting: dict[Named, list[tuple[Named, Premise, tuple[Named, ...]]]] = {}
        self.conflicts: dict[Named, Shrunk] = {}
        self.derived: dict[Named, Derived] = {}

    def explain(self, empty: Mapping[Named, Premises]) -> None:
        """`empty` has a rough core for each name, which stands in when time runs out. Where that
        is empty, the name's module does."""
        earlier = sorted(self._empty, key=by_iri)
        self._empty.update(empty)
        names = sorted(empty, key=by_iri)
        tied = set()
        for name in names:
            for premise, causes in self._ties(name):
                tied.add(name)
                for cause in causes:
                    self._waiting.setdefault(cause, []).append((name, premise, causes))
        for name in earlier:
            self._pass_on(name)
        for name in sorted(names, key=tied.__contains__):
            if not self._is_explained(name):
                self._trace(name)

    def _ties(self, name: Named) -> Iterator[tuple[Premise, tuple[Named, ...]]]:
        for premise in self._bench.modules.about(name):
            for bound in () if premise in self._aside else told_bounds(premise.axiom, name):
                causes = _empties_needed(bound, self._empty)
                if causes and name not in causes:
                    yield premise, causes

    def _is_explained(self, name: Named) -> bool:
        return name in self.conflicts or name in self.derived

    def _trace(self, name: Named) -> None:
        trail: list[tuple[Named, Shrunk]] = []
        twins: list[Named] = []
        with until_undecided():
            trail = [
                (name, self._bench.minimal(name, self._bench.core_in_module(name, self._aside)))
            ]
            while not self._is_explained(trail[-1][0]):
                twins = []
                inner = self._inner_conflict(*trail[-1], twins)
                if inner is None:
                    break
                trail.append(inner)
        if not trail:
            rough = self._empty[name] or self._bench.modules.module([name], aside=self._aside)
            trail = [(name, Shrunk(rough, False))]
        cause, conflict = trail.pop()
        if not self._is_explained(cause):
            self.conflicts[cause] = conflict
            self._pass_on(cause)
            for twin in twins:
                self._link(twin, conflict.premises, cause)
        for outer, larger in reversed(trail):
            # The cause's definition, which its own conflict may use too, is how one gets into it.
            link = tuple(
                each
                for each in larger.premises
                if each not in conflict.premises
                or (isinstance(each.axiom, owl.EquivalentClasses) and cause in each.axiom.operands)
            )
            self._link(outer, link, cause)
            cause, conflict = outer, larger

    def _inner_conflict(
        self, name: Named, conflict: Shrunk, twins: list[Named]
    ) -> tuple[Named, Shrunk] | None:
        """Another name that a part of the conflict empties. `twins` gets those that need it all."""
        others = [n for n in names_in(conflict.premises) if n in self._empty and n != name]
        cores = self._bench.empty(others, conflict.premises)
        cores = {other: core or conflict.premises for other, core in cores.items()}
        for other in sorted(cores, key=lambda each: (len(cores[each]), by_iri(each))):
            inner = self._bench.minimal(other, cores[other])
            if len(inner.premises) < len(conflict.premises):
                return other, inner
            twins.append(other)
        return None

    def _link(self, name: Named, premises: Premises, cause: Named) -> None:
        if not self._is_explained(name):
            self._derive(name, premises, (cause,))
            self._pass_on(name)

    def _derive(self, name: Named, premises: Premises, causes: tuple[Named, ...]) -> None:
        roots: set[Named] = set()
        axioms = axioms_of(premises)
        for cause in causes:
            further = self.derived.get(cause)
            roots.update(further.roots if further else (cause,))
            axioms += further.axioms if further else ()
        trail = tuple(dict.fromkeys(axioms[: max(LONGEST_TRAIL, len(premises))]))
        self.derived[name] = Derived(name, tuple(sorted(roots, key=by_iri)), trail)

    def _pass_on(self, explained: Named) -> None:
        queue = deque([explained])
        while queue:
            for name, premise, causes in self._waiting.pop(queue.popleft(), ()):
                if not self._is_explained(name) and all(map(self._is_explained, causes)):
                    self._derive(name, (premise,), causes)
                    queue.append(name)
