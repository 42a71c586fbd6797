import random

import pytest
from owltally_grammars.parser import Parser
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.normal.flags import Flags
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner

from benchmarks.compare import decide
from benchmarks.generator import Generator

A, B, C = (owl.Class(name) for name in "ABC")
p = owl.ObjectProperty("p")
OPPOSITES = [
    owl.EquivalentClasses((A, owl.Min(1, p, owl.THING))),
    owl.EquivalentClasses((B, owl.Exactly(0, p, owl.THING))),
]


def test_a_refutation_cites_both_sides_of_a_flag():
    assert Flags(OPPOSITES).meanings.keys() == {p}
    assert Reasoner(OPPOSITES).emptiness(owl.And((A, B))).axioms == tuple(OPPOSITES)


def test_a_question_may_say_more_of_the_property():
    reasoner = Reasoner(OPPOSITES)
    assert reasoner.emptiness(owl.And((B, owl.Some(p, C)))) is not None
    assert reasoner.emptiness(owl.And((A, owl.Some(p, C)))) is None


def test_a_property_with_another_use_is_no_flag():
    assert not Flags([*OPPOSITES, owl.Range(p, C)]).meanings
    assert not Flags([*OPPOSITES, owl.SubClassOf(C, owl.Some(owl.Inverse(p), owl.THING))]).meanings


def test_flags_change_no_answer():
    for seed in range(60):
        generator, rng = Generator(seed, full=False), random.Random(seed)
        axioms = generator.ontology()[:6]
        for flag in (p, owl.DataProperty("d")):
            anything = owl.THING if flag == p else owl.ANY_LITERAL
            for test in (owl.Some(flag, anything), owl.Max(0, flag, anything)):
                axioms.append(owl.EquivalentClasses((rng.choice(generator.classes), test)))
        assert decide(axioms, Options(), 60) == decide(axioms, Options(lazy_unfolding=False), 60)


@pytest.mark.parametrize("number", [662, 663, 664])
def test_the_modal_puzzles_of_the_w3c(shared, number):
    text = (shared / f"corpus/w3c/WebOnt-description-logic-{number}.ofn").read_text()
    axioms = [each.axiom for each in Parser().parse(text).statements]
    reasoner = Reasoner(axioms, Budget().slice(steps=50_000), Options(self_check=False))
    assert reasoner.inconsistency() is None
