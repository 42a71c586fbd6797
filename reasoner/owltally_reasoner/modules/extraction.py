"""The part of an ontology that bears on some names, and the names that a part bears on."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from owltally_reasoner.modules.locality import Condition, holds, trigger, watched
from owltally_reasoner.modules.premises import Named, Premise, Premises

NOTHING_ASIDE: frozenset[Premise] = frozenset()


class Modules:
    """⊥-locality modules of one version of an ontology. The index is built on first use, and then
    follows each `update` at the cost of the difference."""

    def __init__(self) -> None:
        self.premises: Premises = ()
        self.position: dict[Premise, int] = {}
        # If so, a model of the assertions and a model of a class can be laid side by side, and
        # only the other axioms decide whether a class of a consistent ontology is empty.
        self.separable = True
        self._triggers: dict[Premise, Condition] = {}
        self._always: set[Premise] = set()
        self._watchers: dict[str, set[Premise]] = {}
        self._mentions: dict[str, set[Premise]] = {}
        self._bases: dict[tuple[bool, frozenset[Premise]], tuple[set[str], set[Premise]]] = {}
        self._is_indexed = True

    def update(self, premises: Premises) -> None:
        self.premises = premises
        self.position = {premise: index for index, premise in enumerate(premises)}
        self.separable = not any(premise.is_far_reaching for premise in premises)
        self._bases = {}
        self._is_indexed = False

    def copy(self) -> Modules:
        other = Modules()
        other.update(self.premises)
        other._triggers, other._always = dict(self._triggers), set(self._always)
        other._watchers = {iri: set(found) for iri, found in self._watchers.items()}
        other._mentions = {iri: set(found) for iri, found in self._mentions.items()}
        return other

    @property
    def is_in_use(self) -> bool:
        """Whether some version was indexed."""
        return bool(self._triggers)

    def index(self) -> None:
        if self._is_indexed:
            return
        for premise in self._triggers.keys() - self.position.keys():
            self._always.discard(premise)
            _unlist(premise, self._watchers, watched(self._triggers.pop(premise)))
            _unlist(premise, self._mentions, (name.iri for name in premise.names))
        for premise in self.position.keys() - self._triggers.keys():
            condition = self._triggers[premise] = trigger(premise.axiom)
            if condition is True:
                self._always.add(premise)
            for iri in watched(condition):
                self._watchers.setdefault(iri, set()).add(premise)
            for name in premise.names:
                self._mentions.setdefault(name.iri, set()).add(premise)
        self._is_indexed = True

    def in_order(self, premises: Iterable[Premise]) -> Premises:
        return tuple(sorted(premises, key=self.position.__getitem__))

    def about(self, name: Named) -> Premises:
        """The premises that the name can help to bring into a module."""
        self.index()
        return self.in_order(self._watchers.get(name.iri, ()))

    def mentioning(self, iri: str) -> Collection[Premise]:
        self.index()
        return self._mentions.get(iri, ())

    def module(
        self,
        names: Iterable[Named] = (),
        *,
        assertions: bool = True,
        aside: frozenset[Premise] = NOTHING_ASIDE,
    ) -> Premises:
        """All that bears on consistency and on expressions over these names."""
        self.index()
        if (assertions, aside) not in self._bases:
            found = {p for p in self._always - aside if assertions or not p.is_assertion}
            iris: set[str] = set()
            self._close(iris, found, [n for p in found for n in p.names], assertions, aside)
            self._bases[assertions, aside] = iris, found
        iris, found = self._bases[assertions, aside]
        found = set(found)
        self._close(set(iris), found, list(names), assertions, aside)
        return self.in_order(found)

    def _close(
        self,
        iris: set[str],
        found: set[Premise],
        pending: list[Named],
        assertions: bool,
        aside: frozenset[Premise],
    ) -> None:
        while pending:
            iri = pending.pop().iri
            if iri in iris:
                continue
            iris.add(iri)
            for premise in self._watchers.get(iri, ()):
                if premise in found or premise in aside:
                    continue
                if (assertions or not premise.is_assertion) and holds(
                    self._triggers[premise], iris
                ):
                    found.add(premise)
                    pending += premise.names

    def reach(self, premises: Iterable[Premise], *, assertions: bool) -> set[str] | None:
        """IRIs such that the module of all other names holds none of the premises; None if every
        module may hold one.

        Works backwards: names are struck out until the premises, and all that mention a name that
        is struck out, are local for the remaining names.
        """
        self.index()
        struck: set[str] = set()
        pending = list(premises)
        seen = set(pending)
        while pending:
            premise = pending.pop()
            if premise.is_assertion and not assertions:
                continue
            condition = self._triggers[premise]
            if condition is True:
                return None
            for iri in self._cheapest_cut(condition, struck):
                struck.add(iri)
                fresh = self._mentions[iri] - seen
                seen |= fresh
                pending += fresh
        return struck

    def _cheapest_cut(self, condition: Condition, struck: set[str]) -> Collection[str]:
        """Further IRIs without which the condition fails, the least used that we can find."""
        if isinstance(condition, bool):
            return ()
        if isinstance(condition, str):
            return () if condition in struck else (condition,)
        cuts = [self._cheapest_cut(inner, struck) for inner in condition.conditions]
        cuts.sort(key=lambda cut: sum(len(self._mentions[iri]) for iri in cut))
        return {iri for cut in cuts[: len(cuts) - condition.needed + 1] for iri in cut}


def _unlist(premise: Premise, index: dict[str, set[Premise]], iris: Iterable[str]) -> None:
    """A name that is no longer used leaves no entry, or a day of typing would pile them up."""
    for iri in set(iris):
        index[iri].remove(premise)
        if not index[iri]:
            del index[iri]
