from itertools import combinations

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.modules.premises import Register, axioms_of
from owltally_reasoner.proving import minimising
from owltally_reasoner.proving.prover import Probe, refute_all
from owltally_reasoner.proving.symmetry import Shape

from tests.reasoner.diagnosis.support import BASE, read


def orbit_sizes(axioms, fixed=()):
    orbits = Shape(axioms, fixed).orbits(Budget())
    return sorted(map(len, {frozenset(orbit) for orbit in orbits}))


def crowded(kinds, places):
    text = f"SubClassOf(:X ObjectMaxCardinality({places} :r))"
    text += "".join(f"SubClassOf(:X ObjectSomeValuesFrom(:r :K{n}))" for n in range(kinds))
    text += "".join(f"DisjointClasses(:K{m} :K{n})" for m, n in combinations(range(kinds), 2))
    return read(text)


def test_pairwise_disjointness_is_one_orbit():
    assert orbit_sizes(crowded(12, 11)) == [1, 12, 66]


def test_a_fixed_entity_stays_in_place():
    assert orbit_sizes(crowded(12, 11), [owl.Class(BASE + "K0")]) == [1, 1, 11, 11, 55]


def test_entities_that_move_together():
    text = "".join(f"ClassAssertion(:C{n} :a{n}) SubClassOf(:C{n} :D)" for n in range(20))
    assert orbit_sizes(read(text)) == [20, 20]


def test_values_change_places_if_no_range_tells_them_apart():
    text = "".join(f'SubClassOf(:C{n} DataHasValue(:p "{n}"^^xsd:int))' for n in range(120, 160))
    assert orbit_sizes(read(text)) == [40]
    assert orbit_sizes(read(text + "DataPropertyRange(:p xsd:byte)")) == [1, 8, 32]
    assert orbit_sizes(read(text + 'DataPropertyAssertion(:p :a "120.0"^^xsd:decimal)')) == [
        1,
        1,
        39,
    ]


def test_what_a_rule_or_key_tells_apart_stays_in_place():
    facts = "".join(f'DataPropertyAssertion(:p :a{n} "{n}"^^xsd:int)' for n in range(20))
    test = f"BuiltInAtom(<{owl.SWRLB}abs> Variable(:v) Variable(:v))"
    rule = f"DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:v))) Head({test}))"
    assert orbit_sizes(read(facts)) == [20]
    assert orbit_sizes(read(facts + rule)) == [1] * 21
    members = "".join(f"ClassAssertion(:C :a{n}) ClassAssertion(:C _:b{n})" for n in range(20))
    assert orbit_sizes(read(members + "HasKey(:C (:r) ())")) == [1, 20, 20]


def test_what_only_looks_alike_is_kept_apart():
    # Colour refinement cannot tell a ring of 12 from two rings of 6.
    rings = [("a", 12), ("b", 6), ("c", 6)]
    axioms = read(
        "".join(
            f"ObjectPropertyAssertion(:r :{name}{n} :{name}{(n + 1) % size})"
            for name, size in rings
            for n in range(size)
        )
    )
    for orbit in Shape(axioms, ()).orbits(Budget()):
        assert len({index < 12 for index in orbit}) == 1


def test_a_large_conflict_takes_few_questions(monkeypatch):
    questions = []
    monkeypatch.setattr(
        minimising, "still_refuted", lambda *args: questions.append(args) or refute_all(*args)
    )
    needed = crowded(12, 11)
    padding = read("".join(f"SubClassOf(:P{n} :K{n % 5})" for n in range(100)))
    core = Register().enter(padding[:50] + needed + padding[50:])
    shrunk = minimising.minimise(core, [Probe(owl.Class(BASE + "X"))], Budget(), None)
    assert (axioms_of(shrunk.premises), shrunk.minimal) == (tuple(needed), True)
    assert len(questions) < 10
