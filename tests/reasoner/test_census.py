"""Random crowds that compete for a few places: the census against the plain search."""

import random

from owltally_grammars.parser import Parser
from owltally_reasoner.budget import Budget
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner

DECLARED = "ObjectProperty: r ObjectProperty: s ObjectProperty: t DataProperty: d\n"


def crowd(seed):
    chance = random.Random(seed)
    pick = chance.choice

    def some(names, least, most):
        return ", ".join(chance.sample(names, chance.randint(least, most)))

    def role():
        return pick(("r", "r", "s", "t", "inverse r", "inverse s"))

    def kind():
        return pick(("A", "B", "P", "P", "owl:Thing", "{" + some("xyz", 1, 2) + "}", "(not A)"))

    def need():
        return pick(
            (
                f"{role()} some {kind()}",
                f"{role()} some P",
                f"{role()} min 2 {kind()}",
                f"{role()} value {pick('xyz')}",
                f"d some {{{some('123', 1, 2)}}}",
                kind(),
            )
        )

    def limit():
        return pick((f"{role()} max {pick('112')} {kind()}", f"{role()} only {kind()}"))

    def axiom():
        who, named = pick("abcdxy"), pick(("G", "G", "A", "B", "P"))
        return pick(
            (
                f"Class: {named} SubClassOf: {need()}",
                f"Class: {named} SubClassOf: {need()} or {need()}",
                f"Class: {named} SubClassOf: {limit()}",
                f"Individual: {who} Types: {need()}",
                f"Individual: {who} Types: {limit()}",
                f"Individual: {who} DifferentFrom: {pick('abcz'.replace(who, ''))}",
                f"ObjectProperty: {pick('rst')} Characteristics: InverseFunctional",
                f"ObjectProperty: {pick('st')} SubPropertyOf: {role()}",
                f"ObjectProperty: {pick('rst')} Range: {kind()}",
                f"Class: {named} HasKey: {some('rsd', 1, 2)}",
                f"DisjointClasses: {some('ABGP', 2, 3)}",
            )
        )

    fixed = [
        f"Class: P EquivalentTo: {{{some('xyz', 2, 3)}}}",
        f"Class: G SubClassOf: {need()}",
        f"DifferentIndividuals: {some('abcd', 2, 4)}",
        *[f"Individual: {name} Types: G" for name in "abcd"],
    ]
    text = DECLARED + "\n".join(fixed + [axiom() for _ in range(chance.randint(4, 10))])
    return [statement.axiom for statement in Parser().parse(text).statements]


def refutation(axioms, options=None):
    return Reasoner(axioms, Budget(60), options).inconsistency()


def test_a_census_refutes_what_the_search_does_and_names_enough_axioms():
    counted = 0
    for seed in range(300):
        axioms = crowd(seed)
        proof = refutation(axioms, Options().for_tallies())  # which takes a census before any guess
        assert (proof is None) == (refutation(axioms, Options(census=False)) is None), seed
        if proof is not None:
            assert refutation(proof.axioms, Options(census=False)) is not None, seed
            counted += any(tally.subject is None for tally in proof.tallies)
    assert counted > 5
