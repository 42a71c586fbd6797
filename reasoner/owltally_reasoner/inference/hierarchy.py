"""Where the classes and individuals of a consistent ontology belong. Names are IRIs.

Saturation answers for what it has settled. The rest goes to the tableau, with a module, when asked.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Set
from typing import NamedTuple, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.inference.gap import entailed_classes
from owltally_reasoner.modules.extraction import Modules
from owltally_reasoner.modules.premises import Premises
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Class
from owltally_reasoner.proving.prover import Prover
from owltally_reasoner.saturation import Placement, Saturated, nearest

THING = owl.THING.iri
# For classes that saturation left open: all their superclasses, or None if they are empty.
Proved: TypeAlias = dict[str, frozenset[str] | None]


class Prepared(NamedTuple):
    """What a check has worked out about some axioms."""

    premises: Premises
    saturated: Saturated
    is_consistent: bool | None
    proved: Proved


class Hierarchy:
    """A question that raises `Undecided` can be asked again under a new `budget`."""

    def __init__(
        self,
        saturated: Saturated,
        modules: Callable[[], Modules],
        budget: Budget,
        options: Options | None,
        proved: Proved | None = None,
    ) -> None:
        self.saturated = saturated
        self.budget = budget
        self._modules = modules
        self._options = options
        self._proved: Proved = {} if proved is None else proved
        self._types: dict[str, frozenset[str]] = {}
        self._placements: dict[str, Placement] = {}
        self._prover: Prover | None = None
        self._covered: set[str] = set()  # the classes whose modules the prover has
        self._has_assertions = False

    def is_known(self, iri: str) -> bool:
        """Whether its superclasses take no more reasoning."""
        saturated = self.saturated
        return saturated.is_settled(iri) or saturated.is_empty(iri) or iri in self._proved

    def is_known_empty(self, iri: str) -> bool:
        return self.saturated.is_empty(iri) or self._proved.get(iri, ()) is None

    def is_empty(self, iri: str) -> bool:
        if not self.is_known(iri):
            self._prove(iri)
        return self.is_known_empty(iri)

    def prepare(self, classes: Iterable[str], assertions: bool = False) -> list[str]:
        """Sets up one search for many questions. Gives the classes that need it, the general ones
        first: what is proved of them is then known of the others."""
        unknown = sorted(iri for iri in classes if not self.is_known(iri))
        if unknown or assertions:
            self._load(unknown, assertions)
        return sorted(unknown, key=self.saturated.depth)

    def as_far_as_known(self, classes: Iterable[str], individuals: Iterable[str]) -> Hierarchy:
        """One that takes what has been proved for all there is, and so never reasons."""
        known = Hierarchy(self.saturated, self._modules, self.budget, self._options, {})
        known._proved.update(self._proved)
        for iri in sorted(classes, key=self.saturated.depth):
            if not known.is_known(iri):
                above = known._inherited(self.saturated.above(iri))
                is_empty = any(map(known.is_known_empty, above))
                known._proved[iri] = None if is_empty else frozenset(above)
        for iri in individuals:
            types = self._types.get(iri) or known._inherited(self.saturated.types(iri))
            known._types[iri] = frozenset(types)
        return known

    def above(self, iri: str) -> Set[str]:
        """Of a class that is not empty: itself and its superclasses, without owl:Thing."""
        if not self.is_known(iri):
            self._prove(iri)
        return self._known_above(iri)

    def may_be_above(self, iri: str) -> Set[str]:
        """Includes `above`, and takes one model at most."""
        if self.is_known(iri):
            return self._known_above(iri)
        return self._load([iri], assertions=False).classes_of_a_member(Class(iri)) or set()

    def types(self, iri: str) -> Set[str]:
        if self.saturated.is_individual_settled(iri):
            return self.saturated.types(iri)
        if iri not in self._types:
            prover = self._load((), assertions=True)
            individual = owl.Individual(iri)
            subject = owl.OneOf((individual,)) if prover.mentions(individual) else owl.THING
            known = self._inherited(self.saturated.types(iri))
            found = entailed_classes(prover, subject, known, self._known_above)
            assert found is not None, "the ontology is inconsistent"
            self._types[iri] = found
        return self._types[iri]

    def equivalents(self, iri: str) -> list[str]:
        """The other classes that have the same members, without owl:Thing."""
        return list(self.above(iri) if iri == THING else self._place(iri).equivalents)

    def parents(self, iri: str) -> list[str]:
        """The direct superclasses, without owl:Thing."""
        return [] if iri == THING else self._with_equivalents(self._place(iri).parents)

    def direct_types(self, iri: str) -> list[str]:
        saturated = self.saturated
        placement = saturated.individual_placement(iri) or self._nearest("", self.types(iri))
        return self._with_equivalents(placement.parents)

    def may_be_below(self, iri: str, classes: Collection[str]) -> list[str]:
        """Leaves out open classes whose modules do not even mention this one."""
        if iri in self.above(THING) or iri == THING or all(map(self.is_known, classes)):
            return list(classes)
        modules = self._modules()
        reached = modules.reach(modules.mentioning(iri), assertions=not modules.separable)
        return [c for c in classes if reached is None or c in reached or self.is_known(c)]

    def _with_equivalents(self, classes: Iterable[str]) -> list[str]:
        return [each for iri in classes for each in (iri, *self._place(iri).equivalents)]

    def _place(self, iri: str) -> Placement:
        placement = self.saturated.placement(iri) or self._placements.get(iri)
        if placement is None:
            placement = self._placements[iri] = self._nearest(iri, self.above(iri))
        return placement

    def _nearest(self, iri: str, above: Set[str]) -> Placement:
        order = sorted(above, key=self.saturated.depth, reverse=True)
        same, lowest = nearest(iri, order, self.above)
        return Placement(tuple(same), tuple(lowest))

    def _known_above(self, iri: str) -> Set[str]:
        return self._proved.get(iri) or self.saturated.above(iri)

    def _inherited(self, known: set[str]) -> set[str]:
        return known.union(*[self._proved.get(each) or () for each in known])

    def _prove(self, iri: str) -> None:
        prover = self._load([iri], assertions=False)
        known = self._inherited(self.saturated.above(iri))
        if any(map(self.is_known_empty, known)):
            self._proved[iri] = None
        else:
            self._proved[iri] = entailed_classes(prover, Class(iri), known, self._known_above)

    def _load(self, classes: Collection[str], assertions: bool) -> Prover:
        is_enough = self._covered.issuperset(classes) and self._has_assertions >= assertions
        if self._prover is None or not is_enough:
            modules = self._modules()
            assertions = assertions or not modules.separable
            premises: Premises = modules.module(map(Class, classes), assertions=assertions)
            self._prover = Prover(premises, self.budget, self._options)
            self._covered = {*classes, *[name.iri for each in premises for name in each.names]}
            self._has_assertions = assertions
        self._prover.budget = self.budget
        return self._prover
