"""Saturation: what it settles, what it leaves open, and that it never changes an answer."""

import random
from dataclasses import dataclass
from itertools import pairwise

import pytest
from owltally_grammars.parser import Parser
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, OutOfTime
from owltally_reasoner.diagnosis import Session, Stage
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.options import Options
from owltally_reasoner.profile import screen
from owltally_reasoner.saturation import Saturation

from benchmarks.generator import HornGenerator, random_taxonomy

BASE = "http://example.org/t#"


def read(text):
    document = Parser().parse(f"Prefix(:=<{BASE}>) Ontology({text})")
    return [statement.axiom for statement in document.statements]


def saturate(text):
    return Saturation().of(read(text), Budget())


def some(role, filler):
    return f"ObjectSomeValuesFrom(:{role} {filler})"


SETTLED = {
    "chain": f"""SubClassOf(:A {some("r", some("s", ":C"))}) SubClassOf({some("t", ":C")} :B)
        SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)""",
    "transitive": f"""SubClassOf(:A {some("r", some("r", ":C"))}) TransitiveObjectProperty(:r)
        EquivalentClasses(:B {some("r", ":C")})""",
    "range at the end of a chain": f"""SubClassOf(:A {some("r", some("s", ":C"))})
        SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r) ObjectPropertyRange(:r :D)
        SubClassOf({some("r", "ObjectIntersectionOf(:C :D)")} :B)""",
    "inverse": f"""SubClassOf(:A {some("r", ":C")}) InverseObjectProperties(:r :s)
        SubClassOf(:C ObjectAllValuesFrom(:s :B))""",
    "functional": f"""SubClassOf(:A {some("r", ":C")}) SubClassOf(:A {some("r", ":D")})
        FunctionalObjectProperty(:r) SubClassOf({some("r", "ObjectIntersectionOf(:C :D)")} :B)""",
    "functional back to the predecessor": f"""SubClassOf(:A {some("r", some("s", ":B"))})
        InverseObjectProperties(:r :s) FunctionalObjectProperty(:s)""",
    "a context that is its own successor": f"""InverseFunctionalObjectProperty(:r)
        SubClassOf(:A {some("r", ":C")}) SubClassOf(:C :A) SubClassOf(:C ObjectSomeValuesFrom(
        ObjectInverseOf(:r) ObjectSomeValuesFrom(ObjectInverseOf(:r) :B)))""",
    "satisfied disjunction": """SubClassOf(:C ObjectUnionOf(:B :D))
        SubClassOf(:A :B) SubClassOf(:B :C)""",
    "value": f"""SubClassOf(:A ObjectHasValue(:r :i)) ClassAssertion(:C :i)
        SubClassOf({some("r", ":C")} :B)""",
    "data": """SubClassOf(:A DataHasValue(:d "1"^^xsd:int)) DataPropertyRange(:d xsd:integer)
        FunctionalDataProperty(:d) DataPropertyDomain(:d :B)""",
    "self": "SubClassOf(:A ObjectHasSelf(:r)) ObjectPropertyRange(:r :B)",
}
OPEN = {
    "cases": "SubClassOf(:A ObjectUnionOf(:C :D)) SubClassOf(:C :B) SubClassOf(:D :B)",
    "cases further on": f"""SubClassOf(:A {some("r", "ObjectUnionOf(:C :D)")})
        SubClassOf({some("r", ":C")} :B) SubClassOf({some("r", ":D")} :B)""",
    "universal in a definition": """EquivalentClasses(:B ObjectAllValuesFrom(:r :C))
        SubClassOf(:A ObjectAllValuesFrom(:r :C))""",
    "an individual learns": f"""SubClassOf(:A ObjectHasValue(:r :i))
        SubClassOf(:A ObjectHasValue(:s :i))
        SubClassOf(:A ObjectAllValuesFrom(:r :C)) SubClassOf({some("s", ":C")} :B)""",
    "the universal property": """SubClassOf(:A ObjectAllValuesFrom(owl:topObjectProperty :B))""",
}


@pytest.mark.parametrize("name", SETTLED)
def test_settled_without_the_tableau(name):
    saturated = saturate(SETTLED[name])
    assert saturated.is_consistent
    assert saturated.is_settled(BASE + "A")
    assert BASE + "B" in saturated.above(BASE + "A")


@pytest.mark.parametrize("name", OPEN)
def test_what_needs_another_rule_is_left_to_the_tableau(name):
    assert not saturate(OPEN[name]).is_settled(BASE + "A")
    assert Queries(read(OPEN[name])).includes(owl.Class(BASE + "A"), owl.Class(BASE + "B"))


def test_a_doubt_opens_only_the_classes_that_reach_it():
    saturated = saturate(OPEN["cases"] + "SubClassOf(:E :C)")
    assert saturated.is_settled(BASE + "E")


def test_an_axiom_of_an_unknown_type_leaves_everything_open():
    @dataclass(frozen=True)
    class Novel:
        pass

    saturated = Saturation().of([*read("SubClassOf(:A :B)"), Novel()], Budget())
    assert saturated.is_consistent is None
    assert not saturated.is_settled(BASE + "A")
    assert not saturated.is_settled(BASE + "OnlyDeclared")


def test_a_rule_leaves_the_individuals_open_and_the_classes_that_reach_them():
    facts = read("ClassAssertion(:C :i) SubClassOf(:A ObjectHasValue(:r :i)) SubClassOf(:C :B)")
    saturated = Saturation().of([*facts, owl.Rule((), ())], Budget())
    assert saturated.is_consistent is None
    assert not saturated.is_individual_settled(BASE + "i")
    assert not saturated.is_settled(BASE + "A")
    assert saturated.is_settled(BASE + "C")


def test_a_class_that_is_only_declared_is_under_owl_thing():
    lone = owl.Class(BASE + "Lone")
    queries = Queries(read("SubClassOf(:A :B)"), declared=[lone])
    assert queries.taxonomy().parents[lone.iri] == []
    assert lone in queries.subclasses(owl.THING, direct=True)


def line(length):
    names = [owl.Class(f"{BASE}C{index}") for index in range(length)]
    return names, [owl.SubClassOf(low, high) for high, low in pairwise(names)]


def test_a_deep_hierarchy_needs_no_recursion():
    names, axioms = line(5000)
    assert Queries(axioms[::-1]).taxonomy().parents[names[-1].iri] == [names[-2].iri]


def test_an_edit_reopens_only_what_it_reaches():
    names, axioms = line(2)
    axioms += [owl.SubClassOf(owl.Class(f"{BASE}D{n}"), owl.And(tuple(names))) for n in range(500)]
    saturation, first, second = Saturation(), Budget(), Budget()
    saturation.of(axioms, first)
    edited = saturation.of([*axioms, *read("SubClassOf(:D7 :D8)")], second)
    assert BASE + "D8" in edited.above(BASE + "D7")
    assert second.stats.steps < 5 < 500 < first.stats.steps


def test_it_goes_on_after_time_has_run_out():
    axioms, saturation = read(SETTLED["chain"]), Saturation()
    with pytest.raises(OutOfTime):
        saturation.of(axioms, Budget(-1))
    assert BASE + "B" in saturation.of(axioms, Budget()).above(BASE + "A")


def test_random_taxonomies_are_the_same_with_and_without_it():
    settled = 0
    for seed in range(160):
        axioms = screen(random_taxonomy(seed)).axioms
        taxonomy = Queries(axioms, Budget(2)).taxonomy()
        plain = Queries(axioms, Budget(2), Options(saturation=False, self_check=False)).taxonomy()
        assert taxonomy == plain or taxonomy.undecided or plain.undecided, seed
        settled += sum(map(Saturation().of(axioms, Budget()).is_settled, taxonomy.parents))
    assert settled > 500


@pytest.mark.parametrize("seed", range(24))
def test_after_any_edits_the_hierarchy_is_that_of_a_fresh_start(seed):
    rng, generator = random.Random(seed), HornGenerator(seed, full=seed % 2 == 1)
    axioms, session = generator.ontology(), Session(Options(self_check=False))
    for _ in range(12):
        if axioms and rng.random() < 0.5:
            del axioms[rng.randrange(len(axioms))]
        if rng.random() < 0.6:
            axioms.append(rng.choice(generator.ontology()))
        allowed = screen(axioms).axioms
        list(session.diagnose(allowed, Budget(2), until=Stage.CLASSES))
        options = Options(self_check=False)
        edited = Queries(allowed, Budget(2), options, prepared=session.prepared()).taxonomy()
        fresh = Queries(allowed, Budget(2), options).taxonomy()
        assert edited == fresh or edited.undecided or fresh.undecided


def test_a_class_that_cannot_be_decided_leaves_the_others_their_places():
    doubtful = """DataPropertyRange(:d :undefined) Declaration(Datatype(:undefined))
        SubClassOf(:Odd DataHasValue(:d "5")) SubClassOf(:Odd :A)"""
    taxonomy = Queries(read(doubtful + OPEN["cases"])).taxonomy()
    assert "undefined" in str(taxonomy.undecided)
    assert taxonomy.parents[BASE + "A"] == [BASE + "B"]
    assert taxonomy.parents[BASE + "Odd"] == [BASE + "A"]
