"""Axioms that a conflict cannot do without, because only through them is a needed one reached.

If β is needed, and is outside the module that is left without α, then α is needed too. That settles
a chain of any length in one test.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.modules.locality import AtLeast, Condition, holds, trigger, watched
from owltally_reasoner.modules.premises import Premise


class _Step(NamedTuple):
    condition: Condition
    gives: list[str]


def also_needed(
    core: Sequence[Premise], needed: Collection[Premise], asked: Sequence[Premise], budget: Budget
) -> tuple[list[Premise], list[Premise]]:
    """More that the core needs, and its premises with the most telling ones to test last.

    `asked` has the terms of the question, and is empty for an inconsistency.
    """
    if any(isinstance(premise.axiom, owl.HasKey | owl.Rule) for premise in core):
        return [], []  # for these it matters which individuals are named at all
    steps = {each: _Step(trigger(each.axiom), [name.iri for name in each.names]) for each in core}
    reaches = [_Reach(steps, [name.iri for each in asked for name in each.names], budget)]
    start = next((each for each in core if each.is_assertion and each in needed), None)
    if start and not asked and not any(each.is_far_reaching for each in core):
        # Assertions that share no individual with the rest have a model of their own.
        steps = {each: _by_individuals(each) for each in core if each.is_assertion}
        reaches.append(_Reach(steps, steps[start].gives, budget))
    found = [each for reach in reaches for each in reach.gateways(needed)]
    return found, [each for reach in reaches for each in reach.order()]


def _by_individuals(assertion: Premise) -> _Step:
    iris = [e.iri for e in owl.signature([assertion.axiom]) if isinstance(e, owl.Individual)]
    return _Step(AtLeast(1, tuple(iris)), iris)


class _Reach:
    """What some names lead to, over a set of premises that can grow and be taken back."""

    def __init__(
        self, steps: Mapping[Premise, _Step], start: Iterable[str], budget: Budget
    ) -> None:
        self._steps = steps
        self._budget = budget
        self._watchers: dict[str, list[Premise]] = defaultdict(list)
        for premise, step in steps.items():
            for iri in watched(step.condition):
                self._watchers[iri].append(premise)
        self._names = dict.fromkeys(start)
        self._present: dict[Premise, None] = {}
        self._reached: dict[Premise, None] = {}

    def order(self) -> list[Premise]:
        """The premises that are reached, the nearest first."""
        mark = self._add(self._steps)
        reached = list(self._reached)
        self._undo(mark)
        return reached

    def gateways(self, needed: Collection[Premise]) -> list[Premise]:
        """The other premises without which one of the needed ones is not reached."""
        order = self.order()
        targets = [premise for premise in order if premise in needed]
        others = [premise for premise in order if premise not in needed]
        mark = self._add(targets)
        found = self._gateways(others, targets) if others else []
        self._undo(mark)
        return found

    def _gateways(self, absent: list[Premise], targets: list[Premise]) -> list[Premise]:
        """Half is added and the other half searched, so each premise is added log n times."""
        missed = [target for target in targets if target not in self._reached]
        if not missed or len(absent) == 1:
            return absent if missed else []
        found = []
        halves = absent[: len(absent) // 2], absent[len(absent) // 2 :]
        for searched, added in (halves, halves[::-1]):
            mark = self._add(added)
            found += self._gateways(searched, missed)
            self._undo(mark)
        return found

    def _add(self, premises: Collection[Premise]) -> tuple[int, int, int]:
        mark = len(self._names), len(self._present), len(self._reached)
        self._present.update(dict.fromkeys(premises))
        queue = list(premises)
        for premise in queue:
            condition, gives = self._steps[premise]
            is_waiting = premise in self._present and premise not in self._reached
            if is_waiting and holds(condition, self._names):
                self._reached[premise] = None
                for iri in gives:
                    if iri not in self._names:
                        self._names[iri] = None
                        queue += self._watchers.get(iri, ())
        self._budget.check(len(queue) // 16)
        return mark

    def _undo(self, mark: tuple[int, int, int]) -> None:
        while len(self._names) > mark[0]:
            self._names.popitem()
        for premises, length in ((self._present, mark[1]), (self._reached, mark[2])):
            while len(premises) > length:
                premises.popitem()
