"""A second way to answer whether a conflict survives the loss of an axiom.

What is left often has models only if individuals or witnesses are shared, which the search tries
last. A model of stronger axioms, which force that sharing, is a model too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, OutOfSteps
from owltally_reasoner.modules.premises import Premise, Premises, axioms_of
from owltally_reasoner.options import Options
from owltally_reasoner.owl import Axiom, Individual
from owltally_reasoner.proving.prover import Probe, refute_all

STEPS_FOR_A_TRY = 30_000
STEPS_FOR_A_PREMISE = 20
MOST_TRIES = 4
MOST_SHARED = 100


def still_refuted(
    premises: Premises, probes: Sequence[Probe], budget: Budget, options: Options | None
) -> Premises | None:
    """As `refute_all`."""
    steps = STEPS_FOR_A_TRY + STEPS_FOR_A_PREMISE * len(premises)
    try:
        return refute_all(premises, probes, budget.slice(steps=steps), options)
    except OutOfSteps:
        budget.check()
    for sharing in islice(_sharings(axioms_of(premises)), MOST_TRIES):
        stronger = (*premises, *map(Premise, sharing))
        try:
            if refute_all(stronger, probes, budget.slice(steps=steps), options) is None:
                return None
        except OutOfSteps:
            budget.check()
    return refute_all(premises, probes, budget, options)


def _sharings(axioms: Sequence[Axiom]) -> Iterator[list[Axiom]]:
    """Individuals of the same types are one; or the witnesses of one at-least serve everyone."""
    types: dict[Individual, list[owl.Expression]] = {}
    apart = {i for a in axioms if isinstance(a, owl.DifferentIndividuals) for i in a.operands}
    for axiom in axioms:
        if isinstance(axiom, owl.ClassAssertion) and axiom.individual not in apart:
            types.setdefault(axiom.individual, []).append(axiom.type)
    alike: dict[frozenset[owl.Expression], list[Individual]] = {}
    for individual, classes in types.items():
        alike.setdefault(frozenset(classes), []).append(individual)
    if groups := [tuple(group) for group in alike.values() if len(group) > 1]:
        yield list(map(owl.SameIndividual, groups))
    counts = {
        term: None
        for axiom in axioms
        for _, term in owl.walk(axiom)
        if isinstance(term, owl.Min | owl.Exactly) and isinstance(term.filler, owl.Class)
    }
    for term in counts:
        if 1 < term.count <= MOST_SHARED:
            names = tuple(Individual(f"_:shared {number}") for number in range(term.count))
            yield [owl.SubClassOf(term.filler, owl.OneOf(names)), owl.DifferentIndividuals(names)]
