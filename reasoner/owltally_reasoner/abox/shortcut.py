"""Answers from a summary of the data, where that settles a question."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from owltally_reasoner import owl, tuning
from owltally_reasoner.abox.patterns import Pattern
from owltally_reasoner.abox.summary import FIXED, Summary, summaries
from owltally_reasoner.budget import Budget, OutOfSteps
from owltally_reasoner.refutation import Refutation


class Decider(Protocol):
    """A `Reasoner`."""

    budget: Budget

    def inconsistency(self) -> Refutation | None: ...

    def emptiness(self, expression: owl.Expression) -> Refutation | None: ...

    def merged_individuals(self) -> list[list[owl.Individual]] | None: ...


class Unsettled(Exception):
    """The summary cannot tell."""


class SummaryModel:
    def __init__(self, summary: Summary, decider: Decider, steps: int) -> None:
        self.decider = decider
        self._assumed = set(map(id, summary.assumed))
        self._steps = steps

    def emptiness(self, expression: owl.Expression | None, budget: Budget) -> Refutation | None:
        """Of the ontology itself, for None. Raises `Unsettled`."""
        found = self.refute(expression, budget)
        if found is not None and not self.is_real(found):
            raise Unsettled
        return found

    def refute(self, expression: owl.Expression | None, budget: Budget) -> Refutation | None:
        match expression:
            case None | owl.Class():
                pass
            case owl.Some(name, owl.THING | owl.ANY_LITERAL) if name != owl.TOP_OBJECT_PROPERTY:
                pass
            case _:  # it may count, or tell values apart, in ways that the colours do not allow for
                raise Unsettled
        # What a summary assumes can make it a harder puzzle than the data is.
        self.decider.budget = budget.slice(steps=self._steps)
        try:
            if expression is None:
                return self.decider.inconsistency()
            return self.decider.emptiness(expression)
        except OutOfSteps:
            budget.check()
            raise Unsettled from None

    def is_real(self, refutation: Refutation) -> bool:
        return self._assumed.isdisjoint(map(id, refutation.axioms))


def by_summary(
    axioms: list[owl.Axiom], budget: Budget, decider: Callable[[list[owl.Axiom]], Decider]
) -> SummaryModel | Refutation | None:
    """A summary that has a model, or a refutation of the axioms themselves, or neither."""
    steps = tuning.STEPS_FOR_A_SUMMARY + tuning.SUMMARY_STEPS_AN_AXIOM * len(axioms)
    for summary in summaries(axioms, budget):
        model = SummaryModel(summary, decider([*summary.stated, *summary.assumed]), steps)
        try:
            found = model.refute(None, budget)
        except Unsettled:
            return None
        if found is None:
            return model
        if model.is_real(found):
            return found
        # The clash may stand for one among other individuals of the same colours.
        clash = [axiom for axiom in found.axioms if FIXED not in owl.signature([axiom])]
        suspects = next(Pattern(clash, budget).matches(axioms), None)
        if suspects and (found := decider(suspects).inconsistency()):
            return found
    return None
