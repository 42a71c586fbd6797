"""Saturates one version of an ontology after another, and reopens only what an edit reaches."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, OutOfSteps
from owltally_reasoner.collector import collector_paused
from owltally_reasoner.owl import Axiom
from owltally_reasoner.saturation.contexts import Context
from owltally_reasoner.saturation.engine import Engine
from owltally_reasoner.saturation.results import Saturated
from owltally_reasoner.saturation.rules import BOTTOM, TOP, Rules
from owltally_reasoner.saturation.translation import Translation

# The helper atoms of removed axioms pile up. All is made anew after this many, or a quarter of all.
MOST_REMOVED = 100
# Saturation is polynomial only in EL. It gives up after this many steps, and so many an axiom.
MOST_STEPS, STEPS_AN_AXIOM = 100_000, 200

_ON_NAMES_ONLY = frozenset({owl.Rule, owl.HasKey})


def _is_left_to_the_tableau(axiom: Axiom) -> bool:
    """Keys and rules bear only on individuals, and leave all of them open. To saturate the facts
    about those would then be work in vain."""
    if type(axiom) in _ON_NAMES_ONLY:
        return owl.TOP_OBJECT_PROPERTY not in owl.signature([axiom])
    return type(axiom) is owl.PropertyAssertion


class Saturation:
    def __init__(self, is_on: bool = True) -> None:
        self._is_on = is_on
        self._axioms: dict[int, Axiom] = {}  # by identity: hashing them would take longer than this
        self._translation: Translation | None = None
        self._engine: Engine | None = None
        self._removed = 0

    def of(self, axioms: Sequence[Axiom], budget: Budget, leaves_facts: bool = False) -> Saturated:
        """Takes axioms that passed `profile.screen`. Those that are the same objects as in the
        last call cost next to nothing. Raises `Undecided`."""
        if self._is_on:
            with collector_paused(), suppress(OutOfSteps):
                steps = MOST_STEPS + STEPS_AN_AXIOM * len(axioms)
                return self._saturate(axioms, budget.slice(steps=steps), leaves_facts)
        thing, nothing = Context(TOP, None), Context(BOTTOM, None)
        thing.is_open = nothing.is_empty = True
        return Saturated(Rules(), {TOP: thing, BOTTOM: nothing}, leaves_individuals=False)

    def _saturate(self, axioms: Sequence[Axiom], budget: Budget, leaves_facts: bool) -> Saturated:
        kept = axioms
        if leaves_facts or not _ON_NAMES_ONLY.isdisjoint(map(type, axioms)):
            kept = [axiom for axiom in axioms if not _is_left_to_the_tableau(axiom)]
        if leaves_facts:
            kept = [
                a for a in kept if not (type(a) is owl.ClassAssertion and type(a.type) is owl.Class)
            ]
        engine = self._follow(dict(zip(map(id, kept), kept, strict=True)), budget)
        rules = engine.rules
        engine.saturate([*rules.classes.values(), *rules.individuals.values()], budget)
        return Saturated(rules, dict(engine.finished), leaves_individuals=len(kept) < len(axioms))

    def _follow(self, axioms: dict[int, Axiom], budget: Budget) -> Engine:
        translation, engine, former = self._translation, self._engine, self._axioms
        self._translation = self._engine = None  # until they are whole again
        if translation is not None:
            added = [axioms[key] for key in axioms.keys() - former.keys()]
            removed = [former[key] for key in former.keys() - axioms.keys()]
            self._removed += len(removed)
            is_worn = self._removed > max(MOST_REMOVED, len(axioms) // 4)
            if is_worn or not translation.edit(added, removed):
                translation = engine = None
        if translation is None:
            translation, self._removed = Translation(list(axioms.values()), budget), 0
        if engine is None or not engine.follow_edit():
            engine = Engine(translation.rules)
        translation.rules.changed.clear()
        translation.rules.extended.clear()
        self._translation, self._engine, self._axioms = translation, engine, axioms
        return engine
