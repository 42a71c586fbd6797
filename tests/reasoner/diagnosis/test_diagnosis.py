import itertools

import pytest
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Cancelled, OutOfTime, Undecided
from owltally_reasoner.diagnosis import Stage, diagnose, refutes
from owltally_reasoner.proving import prover
from owltally_reasoner.reasoner import Reasoner

from tests.reasoner.diagnosis.support import BASE, RandomAxioms, read, short, show


def final(axioms, **options):
    *_, last = diagnose(read(axioms) if isinstance(axioms, str) else axioms, **options)
    return last


def conflicts(text):
    """Each conflict as its subject and the numbers of its axioms."""
    axioms = read(text)
    found = final(axioms)
    assert found.stage is Stage.DONE
    assert all(conflict.minimal for conflict in found.conflicts)
    return sorted(
        (short([each.subject] if each.subject else []), [axioms.index(a) for a in each.axioms])
        for each in found.conflicts
    )


HARBOUR = """
    DisjointClasses(:Fixed :Floating) SubClassOf(:Berth :Fixed) SubClassOf(:Quay :Berth)
    SubClassOf(:Pontoon :Berth) SubClassOf(:Pontoon :Floating) SubClassOf(:FuelPontoon :Pontoon)
    SubClassOf(:Marina ObjectSomeValuesFrom(:offers :FuelPontoon))
    SubClassOf(:Club ObjectSomeValuesFrom(:owns owl:Thing))
    SubClassOf(:Club ObjectAllValuesFrom(:owns :Pontoon))
"""


def test_one_root_and_the_classes_that_follow_from_it():
    assert conflicts(HARBOUR) == [("Pontoon", [0, 1, 3, 4])]
    axioms = read(HARBOUR)
    assert [
        (short([each.subject]), short(each.roots), [axioms.index(a) for a in each.axioms])
        for each in final(axioms).derived
    ] == [
        ("Club", "Pontoon", [7, 8]),
        ("FuelPontoon", "Pontoon", [5]),
        ("Marina", "Pontoon", [6, 5]),
    ]


def test_the_verdict_comes_before_any_pinpointing():
    verdict = final(HARBOUR, until=Stage.CLASSES)
    assert (verdict.stage, verdict.consistent, verdict.conflicts) == (Stage.CLASSES, True, ())
    assert short(verdict.empty_classes) == "Club FuelPontoon Marina Pontoon"


def test_a_cycle_of_empty_classes_has_one_root():
    text = "EquivalentClasses(:A :B) SubClassOf(:B :C) SubClassOf(:B ObjectComplementOf(:C))"
    assert conflicts(text) == [("B", [1, 2])]


def test_independent_conflicts_of_one_class():
    assert conflicts("""
        DisjointClasses(:A :B) DisjointClasses(:C :D)
        SubClassOf(:X :A) SubClassOf(:X :B) SubClassOf(:X :C) SubClassOf(:X :D)
    """) == [("X", [0, 2, 3]), ("X", [1, 4, 5])]


def test_a_derived_class_with_a_conflict_of_its_own():
    text = "SubClassOf(:A owl:Nothing) SubClassOf(:B :A) SubClassOf(:B :C) DisjointClasses(:B :C)"
    assert conflicts(text) == [("A", [0]), ("B", [2, 3])]
    assert final(text).derived == ()


def test_an_axiom_that_is_written_in_both_directions_gives_one_conflict():
    assert conflicts("""
        DisjointClasses(:A :B) DisjointClasses(:B :A) EquivalentClasses(:X :A)
        EquivalentClasses(:A :X) EquivalentClasses(:X :B) EquivalentClasses(:B :X)
    """) == [("A", [0, 2, 4])]


def test_two_individuals_run_into_one_disjointness():
    assert conflicts("""
        DisjointClasses(:Cat :Dog) ClassAssertion(:Cat :tom) ClassAssertion(:Dog :tom)
        ClassAssertion(:Cat :rex) ClassAssertion(:Dog :rex) ClassAssertion(:Cat :felix)
    """) == [("", [0, 1, 2]), ("", [0, 3, 4])]


def test_members_of_one_empty_class_are_one_conflict():
    text = "SubClassOf(:A owl:Nothing) ClassAssertion(:A :a) ClassAssertion(:A :b)"
    assert len(conflicts(text)) == 1


def test_a_class_that_only_assertions_leave_empty():
    assert conflicts("""
        SubClassOf(:A ObjectOneOf(:a)) DisjointClasses(:A :B) ClassAssertion(:B :a)
    """) == [("A", [0, 1, 2])]


def test_empty_properties():
    text = """
        DisjointClasses(:Person :Prop)
        ObjectPropertyDomain(:r :Prop) ObjectPropertyDomain(:r :Person)
        SubObjectPropertyOf(:s :r) DataPropertyRange(:p xsd:int) DataPropertyRange(:p xsd:string)
    """
    assert conflicts(text) == [("p", [4, 5]), ("r", [0, 1, 2])]
    found = final(text)
    assert short(found.empty_properties) == "p r s"
    assert [(short([each.subject]), short(each.roots)) for each in found.derived] == [("s", "r")]


def test_only_the_parts_that_matter_are_kept():
    (conflict,) = final("""
        EquivalentClasses(:Compact ObjectIntersectionOf(:Van ObjectExactCardinality(3 :bed)))
        SubClassOf(:Family ObjectIntersectionOf(:Compact :Cosy ObjectMinCardinality(4 :bed :Bunk)))
    """).conflicts
    assert [show(axiom) for axiom in conflict.narrowed] == [
        "SubClassOf(:Compact ObjectMaxCardinality(3 :bed))",
        "SubClassOf(:Family ObjectIntersectionOf(:Compact ObjectMinCardinality(4 :bed :Bunk)))",
    ]
    assert conflict.focus == (((1, 1),), ((1, 0), (1, 2)))
    assert (conflict.tallies[0].total_needed, conflict.tallies[0].total_available) == (4, 3)


@pytest.mark.parametrize(
    ("head", "focus"), [("DisjointClasses(", ((3,), (8,))), ("DisjointUnion(:W ", ((4,), (9,)))]
)
def test_two_names_of_a_long_disjointness(head, focus):
    names = " ".join(f":C{n}" for n in range(12))
    (conflict,) = final(f"{head}{names}) SubClassOf(:X :C3) SubClassOf(:X :C8)").conflicts
    assert show(conflict.narrowed[0]) == "DisjointClasses(:C3 :C8)"
    assert conflict.focus == (focus, (), ())


BOAT = """
    SubClassOf(:Scull ObjectMaxCardinality(2 :rowedBy)) ClassAssertion(:Scull :heron)
    ObjectPropertyAssertion(:rowedBy :heron :ines) ObjectPropertyAssertion(:rowedBy :heron :joao)
    ObjectPropertyAssertion(:rowedBy :heron :kaia) ClassAssertion(:Coach :lena)
"""


def test_a_bound_that_forces_a_merge():
    (merge,) = final(BOAT).merges
    assert short(merge.individuals) == "ines joao kaia"
    assert merge.bound == read(BOAT)[0]
    assert merge.axioms == tuple(read(BOAT)[:5])


def test_a_crowd_under_one_bound_is_one_merge():
    crowd = "".join(f"ClassAssertion(:Seat :guest{n}) " for n in range(30))
    found = final(crowd + "SubClassOf(:Seat ObjectOneOf(:bow :middle :stern))")
    assert (len(found.merges), found.unfinished) == (1, ())


def test_a_merge_that_the_author_states_is_no_news():
    assert final(BOAT + "SameIndividual(:ines :x) SameIndividual(:x :kaia)").merges == ()


@pytest.mark.parametrize("steps", [1, 8])
def test_a_merge_in_large_data_is_found_near_or_far(steps):
    others = "".join(f"ClassAssertion(:Crew :c{n}) " for n in range(1100))
    facts = "".join(
        f"ObjectPropertyAssertion(:next :{side}{n} :{side}{n + 1}) "
        for side in "ab"
        for n in range(steps)
    )
    ends = f"ClassAssertion(:Last :a{steps}) ClassAssertion(:Last :b{steps}) "
    bound = "SubClassOf(:Last ObjectHasValue(:next :end)) InverseFunctionalObjectProperty(:next)"
    found = final(others + facts + ends + bound)
    assert {short(each.individuals) for each in found.merges} == {
        f"a{n} b{n}" for n in range(steps + 1)
    }


def test_a_cause_far_from_the_merged_individuals_is_found():
    others = "".join(f"ClassAssertion(:Crew :c{n}) " for n in range(1100))
    chain = "".join(f"ObjectPropertyAssertion(:next :n{n} :n{n + 1}) " for n in range(8))
    (merge,) = final(f"""{others} {chain} ClassAssertion(:Solo :n0)
        SubClassOf(:Solo ObjectAllValuesFrom(:next :Solo))
        SubClassOf(:Solo ObjectMaxCardinality(1 :rower))
        ObjectPropertyAssertion(:rower :n8 :a) ObjectPropertyAssertion(:rower :n8 :b)
    """).merges
    assert short(merge.individuals) == "a b"


def test_a_key_forces_a_merge():
    (merge,) = final("""
        ClassAssertion(:Dog :a) ClassAssertion(:Dog :b) HasKey(:Dog () (:chip))
        DataPropertyAssertion(:chip :a "7") DataPropertyAssertion(:chip :b "7")
    """).merges
    assert (short(merge.individuals), type(merge.bound)) == ("a b", owl.HasKey)


AGE = 'DataPropertyRange(:p :Age) DataPropertyAssertion(:p :a "300"^^xsd:integer) '


def test_a_definition_is_part_of_its_conflict():
    assert conflicts(AGE + "DatatypeDefinition(:Age xsd:byte)") == [("", [0, 1, 2])]


def test_no_conflict_rests_on_an_undefined_datatype():
    found = final(AGE)
    assert (found.consistent, found.conflicts) == (None, ())
    assert "Age" in found.undecided
    assert final('DataPropertyRange(:p :Age) DataPropertyAssertion(:p :a "x"^^:Age)').consistent


def test_a_conflict_beside_an_undefined_datatype_stands():
    text = AGE + "ClassAssertion(DataMaxCardinality(0 :p) :a)"
    assert conflicts(text) == [("", [1, 2])]


def test_a_class_that_may_be_empty_is_undecided():
    found = final("DataPropertyRange(:p :Age) SubClassOf(:A DataSomeValuesFrom(:p xsd:int))")
    assert (found.consistent, found.empty_classes) == (True, ())
    assert "Age" in found.undecided


def test_an_unreadable_date_is_some_date():
    text = 'DataPropertyRange(:p xsd:date) DataPropertyAssertion(:p :a "259"^^xsd:date) '
    assert final(text).consistent
    other = 'FunctionalDataProperty(:p) DataPropertyAssertion(:p :a "1999-01-01"^^xsd:date)'
    assert final(text + other).consistent is None


def test_owl_nothing_is_not_reported():
    found = final("SubClassOf(owl:Nothing :B)", classes=[owl.Class(BASE + "A"), owl.NOTHING])
    assert (found.consistent, found.empty_classes) == (True, ())


class Countdown(Budget):
    """Runs out after a number of polls, whatever the clock says."""

    def __init__(self, polls):
        self.left = polls
        super().__init__(None, self.tick)

    def tick(self):
        self.left -= 1
        if self.left < 0:
            raise OutOfTime("the time limit was reached")
        return False


@pytest.mark.parametrize("text", [HARBOUR, HARBOUR + "ClassAssertion(:Club :c)", BOAT])
def test_time_can_run_out_anywhere(text):
    axioms, truth = read(text), final(text)
    for polls in itertools.count(0, 3):
        budget = Countdown(polls)
        found = final(axioms, budget=budget)
        if budget.left >= 0:
            break
        assert found.stage >= Stage.CLASSES
        assert found.consistent in (None, truth.consistent)
        if found.undecided is None:
            assert (found.consistent, found.empty_classes) == (
                truth.consistent,
                truth.empty_classes,
            )
        explained = {each.subject for each in (*found.conflicts, *found.derived)}
        assert explained >= set(found.empty_classes)
        assert all(refutes(each.axioms, each.subject) for each in found.conflicts)
    assert found == truth


@pytest.mark.parametrize("obstacle", [OutOfTime, Undecided])
def test_a_hard_class_does_not_hide_an_empty_one(monkeypatch, obstacle):
    class Stuck(Reasoner):
        def empty_classes(self, classes):
            return ((each, found) for each in classes if (found := self.emptiness(each)))

        def emptiness(self, expression):
            if expression == owl.Class(BASE + "Hard"):
                budget.left -= 400
                raise obstacle("too hard")
            return super().emptiness(expression)

    monkeypatch.setattr(prover, "Reasoner", Stuck)
    budget = Countdown(4000)
    text = "SubClassOf(:Hard ObjectUnionOf(:B :C)) SubClassOf(:Empty owl:Nothing)"
    found = final(text, budget=budget)
    assert short(found.empty_classes) == "Empty"
    assert found.undecided is not None


def test_a_cancellation_is_raised():
    with pytest.raises(Cancelled):
        final(HARBOUR, budget=Budget(None, lambda: True))


def check_against_the_reasoner(axioms):
    found = final(axioms)
    reasoner = Reasoner(axioms)
    assert found.stage is Stage.DONE
    assert found.consistent == (reasoner.inconsistency() is None)
    if found.consistent:
        classes = [e for e in owl.signature(axioms) if isinstance(e, owl.Class)]
        assert set(found.empty_classes) == {each for each in classes if reasoner.emptiness(each)}
    roots = {each.subject for each in found.conflicts}
    derived = {each.subject for each in found.derived}
    assert roots.isdisjoint(derived)
    assert roots | derived == {*found.empty_classes, *found.empty_properties} | (
        set() if found.consistent else {None}
    )
    assert all(each.roots and roots.issuperset(each.roots) for each in found.derived)
    assert len({(each.subject, each.axioms) for each in found.conflicts}) == len(found.conflicts)
    for conflict in found.conflicts:
        assert refutes(conflict.axioms, conflict.subject)
        assert refutes(conflict.narrowed, conflict.subject)
        for fewer in itertools.combinations(conflict.axioms, len(conflict.axioms) - 1):
            assert not refutes(fewer, conflict.subject)
        for axiom, paths in zip(conflict.axioms, conflict.focus, strict=True):
            assert all(owl.part_at(axiom, path) for path in paths)
    for merge in found.merges:
        assert refutes([*merge.axioms, owl.DifferentIndividuals(merge.individuals)], None)
    return found


@pytest.mark.parametrize("seed", range(60))
def test_conflicts_of_random_ontologies_are_real_and_minimal(seed):
    check_against_the_reasoner(RandomAxioms(seed).ontology(14))
