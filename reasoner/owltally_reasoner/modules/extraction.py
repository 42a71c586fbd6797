"""The part of an ontology that bears on some names, and the names that a part bears on."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from owltally_reasoner.modules.locality import Condition, cut, holds, trigger, watched
from owltally_reasoner.modules.naming import Naming
from owltally_reasoner.modules.premises import Named, Premise, Premises
from owltally_reasoner.owl import Class

NOTHING_ASIDE: frozenset[Premise] = frozenset()


class _Growth(NamedTuple):
    """A module in the making."""

    iris: set[str]
    found: set[Premise]
    woken: dict[str, set[Premise]]  # premises that wait for one of several further names


def _wakers(premise: Premise, condition: Condition) -> Collection[str]:
    """Names of which the premise needs one. Not its properties if that can be helped: thousands of
    definitions may share each."""
    if isinstance(condition, str):
        return (condition,)
    properties = {name.iri for name in premise.names if type(name) is not Class}
    return cut(condition, lambda iri: 100 if iri in properties else 1)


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
        self._naming = Naming()
        self._for_names: set[Premise] = set()
        self._watchers: dict[str, set[Premise]] = {}
        self._mentions: dict[str, set[Premise]] = {}
        self._bases: dict[tuple[bool, frozenset[Premise]], _Growth] = {}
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
        other._naming = self._naming.copy()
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
            self._naming.remove(premise)
            _unlist(premise, self._watchers, _wakers(premise, self._triggers.pop(premise)))
            _unlist(premise, self._mentions, (name.iri for name in premise.names))
        for premise in self.position.keys() - self._triggers.keys():
            condition = self._triggers[premise] = trigger(premise.axiom)
            if condition is True:
                self._always.add(premise)
            self._naming.add(premise, may_be_local=condition is not True)
            for iri in _wakers(premise, condition):
                self._watchers.setdefault(iri, set()).add(premise)
            for name in premise.names:
                self._mentions.setdefault(name.iri, set()).add(premise)
        self._for_names = self._naming.needed(self._always, self.position)
        self._is_indexed = True

    def in_order(self, premises: Iterable[Premise]) -> Premises:
        return tuple(sorted(premises, key=self.position.__getitem__))

    def about(self, name: Named) -> Premises:
        """The premises that the name can help to bring into a module."""
        self.index()
        mentions = self._mentions.get(name.iri, ())
        return self.in_order(each for each in mentions if name.iri in watched(self._triggers[each]))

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
            found.update(self._for_names - aside if assertions else ())
            base = self._bases[assertions, aside] = _Growth(set(), found, {})
            pending = [name for premise in found for name in premise.names]
            while pending:
                pending = self._grow(base, {}, pending, assertions, aside)
        base = self._bases[assertions, aside]
        growth, pending = _Growth(set(base.iris), set(base.found), {}), list(names)
        while pending:
            pending = self._grow(growth, base.woken, pending, assertions, aside)
        return self.in_order(growth.found)

    def near(self, name: Named, most: int, aside: frozenset[Premise]) -> Premises:
        """The part of its module that the name reaches first, in as many rounds as give at most so
        many premises. Without assertions."""
        self.index()
        growth, pending, nearest = _Growth(set(), set(), {}), [name], set[Premise]()
        while pending:
            pending = self._grow(growth, {}, pending, False, aside)
            if len(growth.found) > most:
                break
            nearest = set(growth.found)
        return self.in_order(nearest)

    def _grow(
        self,
        growth: _Growth,
        woken_before: dict[str, set[Premise]],
        names: list[Named],
        assertions: bool,
        aside: frozenset[Premise],
    ) -> list[Named]:
        """Takes in the names and the premises that they bring. Returns the names in those."""
        iris, found, woken = growth
        new = {name.iri for name in names} - iris
        iris |= new
        further: list[Named] = []
        for iri in new:
            for index in (self._watchers, woken_before, woken):
                for premise in index.get(iri, ()):
                    if (
                        premise in found
                        or premise in aside
                        or (premise.is_assertion and not assertions)
                    ):
                        continue
                    condition = self._triggers[premise]
                    if holds(condition, iris):
                        found.add(premise)
                        further += premise.names
                    elif index is self._watchers:
                        for lacking in set(watched(condition)) - iris:
                            woken.setdefault(lacking, set()).add(premise)
        return further

    def reach(self, premises: Iterable[Premise], *, assertions: bool) -> set[str] | None:
        """IRIs such that the module of all other names holds none of the premises; None if every
        module may hold one.

        Works backwards: names are struck out until the premises, and all that mention a name that
        is struck out, are local for the remaining names.
        """
        self.index()
        struck: set[str] = set()

        def cost(iri: str) -> int:
            return 0 if iri in struck else len(self._mentions[iri])

        pending = list(premises)
        seen = set(pending)
        while pending:
            premise = pending.pop()
            if premise.is_assertion and not assertions:
                continue
            condition = self._triggers[premise]
            if condition is True or (assertions and premise in self._for_names):
                return None
            for iri in set(cut(condition, cost)) - struck:
                struck.add(iri)
                fresh = self._mentions[iri] - seen
                seen |= fresh
                pending += fresh
        return struck


def _unlist(premise: Premise, index: dict[str, set[Premise]], iris: Iterable[str]) -> None:
    """A name that is no longer used leaves no entry, or a day of typing would pile them up."""
    for iri in set(iris):
        index[iri].remove(premise)
        if not index[iri]:
            del index[iri]
