"""Picks each conflict's axiom to blame, so that a few likely mistakes account for them all."""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, cached_property
from itertools import islice
from math import log

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, until_undecided
from owltally_reasoner.diagnosis.blame.evidence import BACKBONE, suspicion
from owltally_reasoner.diagnosis.blame.slips import slips_in
from owltally_reasoner.diagnosis.blame.usage import Usage, fact_kind
from owltally_reasoner.diagnosis.blame.versions import Difference, Version, changed_part
from owltally_reasoner.diagnosis.results import Conflict, Diagnosis, Subject
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import Named, axioms_of
from owltally_reasoner.owl import Axiom, Entity, Path
from owltally_reasoner.proving.prover import Prover

# On the scale of `evidence.WEIGHTS`: for each conflict that an axiom is in, for the logarithm of
# their number, and for being in all of several.
EACH_CONFLICT, MANY_CONFLICTS, ALL_CONFLICTS = 0.5, 3.0, 3.0
# Facts go wrong in droves. From so many conflicts on, it is asked what share of them does.
FEWEST_BAD_RECORDS = 3
KEPT_BY_MOST = 3.0
MOST_ROUGH_AXIOMS = 1000  # to weigh one by one, in a conflict that is yet to be shrunk
MOST_ROUNDS = 5
MOST_HIDDEN_A_ROUND = 3


class Blame:
    """For one version of an ontology. `fitness` is 0 for an axiom that the author cannot change,
    and highest for those that are looked at first."""

    def __init__(
        self,
        axioms: Sequence[Axiom],
        modules: Modules,
        spelt: Callable[[Entity], str],
        fitness: Callable[[Axiom], int] = lambda _: 1,
        earlier: Sequence[Version] = (),
    ) -> None:
        self._modules, self._spelt, self._fitness, self._earlier = (
            modules,
            spelt,
            cache(fitness),
            earlier,
        )
        self._axioms, self._premises = axioms, modules.premises
        self._differences: dict[int, Difference] = {}
        self._suspicion: dict[Conflict, dict[Axiom, float]] = {}
        self._conflicts: Sequence[Conflict] = ()
        self._counts: Counter[Subject] = Counter()
        self._hidden: list[Conflict] = []  # not minimal, and never shown
        self._through: dict[Axiom, list[Conflict]] = {}

    @cached_property
    def usage(self) -> Usage:
        return Usage(axioms_of(self._premises), self._spelt)

    def culprits(self, conflicts: Sequence[Conflict]) -> list[Axiom]:
        """One for each conflict. Conflicts with the same culprit are one problem."""
        self._conflicts, self._counts = conflicts, Counter(each.subject for each in conflicts)
        return self._picked()[: len(conflicts)]

    def ranked(self, conflict: Conflict, culprit: Axiom) -> list[Axiom]:
        """The axioms of a conflict that `culprits` was last given, the likeliest first."""
        first = set(self._candidates(conflict))
        odds = self._odds(conflict)

        def rank(axiom: Axiom) -> tuple[bool, bool, float]:
            through = self._through.get(axiom) or [conflict]
            return axiom != culprit, axiom not in first, -odds[axiom] - self._credit(axiom, through)

        latest_first = conflict.axioms[::-1]
        return sorted(latest_first, key=rank)

    def is_changed(self, conflict: Conflict, axiom: Axiom) -> bool:
        difference = self.difference(conflict)
        return difference is not None and difference.is_new(axiom)

    def suspect_part(self, conflict: Conflict, axiom: Axiom) -> Path | None:
        """The part of an axiom that was changed, or else the one that looks like a slip."""
        if (difference := self.difference(conflict)) and difference.is_new(axiom):
            earlier = difference.predecessor(axiom)
            return changed_part(earlier, axiom) if earlier else None
        slips = slips_in(conflict, conflict.axioms.index(axiom), self.usage)
        return next((each.path for each in slips if each.is_likely), None)

    def difference(self, conflict: Conflict) -> Difference | None:
        """From the last version without the conflict, if one is known."""
        for index, version in enumerate(self._earlier):
            if version.lacks(conflict.subject, self._counts[conflict.subject]):
                if index not in self._differences:
                    self._differences[index] = Difference(version.axioms, self._axioms)
                if any(map(self._differences[index].is_new, conflict.axioms)):
                    return self._differences[index]
        return None

    def look_behind(self, diagnosis: Diagnosis, budget: Budget) -> None:
        """Leaves the culprits out, and asks what is still wrong. A conflict that comes to light
        counts against its axioms like the others, so the blame may move."""
        self.culprits(diagnosis.conflicts)
        if all(len(self._candidates(each)) == 1 for each in diagnosis.conflicts):
            return
        with until_undecided():
            for _ in range(MOST_ROUNDS):
                if not (found := self._left_without(self._picked(), diagnosis, budget)):
                    break
                self._hidden += found

    def _left_without(
        self, axioms: Iterable[Axiom], diagnosis: Diagnosis, budget: Budget
    ) -> list[Conflict]:
        modules, blamed = self._modules, set(axioms)
        blamed |= {each.axiom for one in blamed for each in self.usage.restatements(one)}
        kinds = set(map(type, blamed))
        aside = frozenset(p for p in self._premises if type(p.axiom) in kinds and p.axiom in blamed)
        names: list[Named] = [*diagnosis.empty_classes]
        if diagnosis.consistent is False:
            # With the member of an empty class gone, the inconsistency is gone but not mended.
            named = owl.signature(axiom for each in diagnosis.conflicts for axiom in each.axioms)
            names = [each for each in named if isinstance(each, owl.Class) and each != owl.NOTHING]
        with_facts = not (diagnosis.consistent and modules.separable)
        prover = Prover(modules.module(names, assertions=with_facts, aside=aside), budget, None)
        if diagnosis.consistent is False and (core := prover.refute()) is not None:
            return [Conflict(axioms_of(core))]
        empty = islice(prover.empty(names), MOST_HIDDEN_A_ROUND)
        return [Conflict(axioms_of(core), name) for name, core in empty]

    def _candidates(self, conflict: Conflict) -> Sequence[Axiom]:
        difference, fitness = self.difference(conflict), self._fitness
        changed = [a for a in conflict.axioms if difference and fitness(a) and difference.is_new(a)]
        best = max(map(fitness, conflict.axioms))
        return changed or [axiom for axiom in conflict.axioms if fitness(axiom) == best]

    def _odds(self, conflict: Conflict) -> dict[Axiom, float]:
        if conflict not in self._suspicion:
            is_rough = not conflict.minimal and len(conflict.axioms) > MOST_ROUGH_AXIOMS
            found = [0.0] * len(conflict.axioms) if is_rough else suspicion(conflict, self.usage)
            self._suspicion[conflict] = dict(zip(conflict.axioms, found, strict=True))
        return self._suspicion[conflict]

    def _picked(self) -> list[Axiom]:
        """Greedily, the axiom that best accounts for the conflicts that have no culprit yet."""
        conflicts = [*self._conflicts, *self._hidden]
        candidates = [self._candidates(each) for each in conflicts]
        within: dict[Axiom, list[int]] = defaultdict(list)
        for index, axioms in enumerate(candidates):
            for axiom in axioms:
                within[axiom].append(index)
        self._through = {a: [conflicts[i] for i in indexes] for a, indexes in within.items()}
        if all(len(axioms) == 1 for axioms in candidates):
            return [axioms[0] for axioms in candidates]
        picked: dict[int, Axiom] = {}

        def score(axiom: Axiom) -> float:
            left = [conflicts[index] for index in within[axiom] if index not in picked]
            odds = max(self._odds(each)[axiom] for each in self._through[axiom][:3])
            return odds + self._credit(axiom, left)

        # Of equals, the later one is the likelier to have been added.
        order = list(within)[::-1]
        queue = [(-score(axiom), place) for place, axiom in enumerate(order)]
        heapq.heapify(queue)
        while len(picked) < len(conflicts):
            before, place = heapq.heappop(queue)
            if (now := -score(order[place])) > before:
                heapq.heappush(queue, (now, place))
                continue
            for index in within[order[place]]:
                picked.setdefault(index, order[place])
        return [picked[index] for index in range(len(conflicts))]

    def _credit(self, axiom: Axiom, conflicts: Sequence[Conflict]) -> float:
        """What it adds that one mistake would account for all these conflicts."""
        # Any two mistakes are apt to run into the same disjointness.
        count = len(conflicts) - isinstance(axiom, BACKBONE)
        if count < 2:
            return 0.0
        if self._are_bad_records(axiom, self._through.get(axiom, conflicts)):
            return -KEPT_BY_MOST
        is_in_all = len(conflicts) == len(self._conflicts) + len(self._hidden)
        return EACH_CONFLICT * count + MANY_CONFLICTS * log(count) + ALL_CONFLICTS * is_in_all

    def _are_bad_records(self, axiom: Axiom, conflicts: Sequence[Conflict]) -> bool:
        """Whether most facts like those of the conflicts live with the axiom."""
        if len(conflicts) < FEWEST_BAD_RECORDS or fact_kind(axiom) is not None:
            return False
        facts = {each for conflict in conflicts for each in conflict.axioms if fact_kind(each)}
        facts = {each for each in facts if isinstance(each, owl.PropertyAssertion)} or facts
        kinds = set(map(self._record_kind, facts))
        return len(conflicts) <= len(facts) < sum(self._records[kind] for kind in kinds) / 2

    def _record_kind(self, fact: Axiom) -> Hashable:
        if isinstance(fact, owl.PropertyAssertion):
            return fact.property, frozenset(self.usage.parents.get(fact.subject, ()))
        return fact_kind(fact)

    @cached_property
    def _records(self) -> Counter[Hashable]:
        return Counter(self._record_kind(f) for facts in self.usage.facts.values() for f in facts)
