import random

from owltally_reasoner import owl
from owltally_reasoner.diagnosis import diagnose, refutes


def test_the_empty_properties_are_those_that_a_test_of_each_finds():
    names = [owl.ObjectProperty(f"urn:p{n}") for n in range(7)]
    a, sizes = owl.Class("urn:A"), set()
    for seed in range(30):
        chance = random.Random(seed)
        kinds = [owl.SubPropertyOf] * 4 + [owl.InverseProperties]
        kinds.append(lambda *pair: owl.EquivalentProperties(pair))
        kinds.append(lambda sub, sup: owl.SubPropertyOf(owl.Inverse(sub), sup))
        axioms = [chance.choice(kinds)(*chance.sample(names, 2)) for _ in range(6)]
        axioms += [owl.Domain(chance.choice(names), each) for each in (a, owl.Not(a))]
        *_, last = diagnose(axioms)
        assert list(last.empty_properties) == [each for each in names if refutes(axioms, each)]
        sizes.add(len(last.empty_properties))
    assert {0, 1, 2, 3} <= sizes
