import pytest
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.diagnosis import diagnose
from owltally_reasoner.inference.queries import Queries

from tests.reasoner.diagnosis.support import BASE, RandomAxioms, read, short


def named(name):
    return owl.Class(BASE + name)


# Every premise is needed for the conclusion.
ENTAILMENTS = [
    ("SubClassOf(:A :B) SubClassOf(:B :C)", "SubClassOf(:A :C)"),
    ("SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:C :A)", "EquivalentClasses(:A :B :C)"),
    (
        "DisjointClasses(:A :B) DisjointClasses(:A :C) DisjointClasses(:B :C)",
        "DisjointClasses(:A :B :C)",
    ),
    (
        "EquivalentClasses(:W ObjectUnionOf(:A :B)) DisjointClasses(:A :B)",
        "DisjointUnion(:W :A :B)",
    ),
    ("InverseObjectProperties(:r :s) InverseObjectProperties(:s :t)", "SubObjectPropertyOf(:r :t)"),
    ("SubDataPropertyOf(:p :q) SubDataPropertyOf(:q :p)", "EquivalentDataProperties(:p :q)"),
    (
        'DataPropertyRange(:p DataOneOf("x")) DataPropertyDomain(:p DataHasValue(:q "x"))',
        "SubDataPropertyOf(:p :q)",
    ),
    (
        "TransitiveObjectProperty(:t) SubObjectPropertyOf(:r :t)",
        "SubObjectPropertyOf(ObjectPropertyChain(:r :t :r) :t)",
    ),
    (
        "SymmetricObjectProperty(:r) EquivalentObjectProperties(:r :s)",
        "InverseObjectProperties(:r :s)",
    ),
    (
        "ObjectPropertyRange(:r :A) ObjectPropertyRange(:s ObjectComplementOf(:A))",
        "DisjointObjectProperties(:r :s)",
    ),
    (
        "DataPropertyRange(:p xsd:int) DataPropertyRange(:q xsd:float)",
        "DisjointDataProperties(:p :q)",
    ),
    ("InverseObjectProperties(:r :s) ObjectPropertyRange(:s :A)", "ObjectPropertyDomain(:r :A)"),
    ("SubDataPropertyOf(:p :q) DataPropertyDomain(:q :A)", "DataPropertyDomain(:p :A)"),
    ("DataPropertyRange(:p xsd:byte)", "DataPropertyRange(:p xsd:decimal)"),
    ("ObjectPropertyRange(:r ObjectOneOf(:a))", "FunctionalObjectProperty(:r)"),
    ("ObjectPropertyDomain(:r ObjectOneOf(:a))", "InverseFunctionalObjectProperty(:r)"),
    (
        'DataPropertyRange(:p DataOneOf("1"^^xsd:int "1.0"^^xsd:decimal))',
        "FunctionalDataProperty(:p)",
    ),
    ("ReflexiveObjectProperty(:r) SubObjectPropertyOf(:r :s)", "ReflexiveObjectProperty(:s)"),
    ("AsymmetricObjectProperty(:r)", "IrreflexiveObjectProperty(:r)"),
    ("InverseObjectProperties(:r :r)", "SymmetricObjectProperty(:r)"),
    ("DisjointObjectProperties(:r ObjectInverseOf(:r))", "AsymmetricObjectProperty(:r)"),
    ("InverseObjectProperties(:r :s) TransitiveObjectProperty(:s)", "TransitiveObjectProperty(:r)"),
    ("InverseFunctionalObjectProperty(:r)", "HasKey(:A (:r) ())"),
    ("HasKey(:B () (:p)) SubClassOf(:A :B)", "HasKey(:A (:r) (:p :q))"),
    (
        'HasKey(DataHasValue(:p "true"^^xsd:boolean) () (:p)) DataPropertyRange(:p xsd:boolean)'
        'HasKey(DataHasValue(:p "false"^^xsd:boolean) () (:p))',
        "HasKey(owl:Thing () (:p))",
    ),
    ("ObjectPropertyAssertion(:r :a :b) ObjectPropertyRange(:r :B)", "ClassAssertion(:B :b)"),
    (
        "ObjectPropertyAssertion(:r :a :b) SameIndividual(:b :c)",
        "ObjectPropertyAssertion(:r :a :c)",
    ),
    ('DataPropertyAssertion(:p :a "1"^^xsd:int)', 'DataPropertyAssertion(:p :a "01"^^xsd:byte)'),
    ("IrreflexiveObjectProperty(:r)", "NegativeObjectPropertyAssertion(:r :a :a)"),
    ("DataPropertyRange(:p xsd:int)", 'NegativeDataPropertyAssertion(:p :a "x")'),
    ("ClassAssertion(ObjectOneOf(:b) :a) SameIndividual(:b :c)", "SameIndividual(:a :b :c)"),
    (
        "ClassAssertion(:A :a) ClassAssertion(ObjectComplementOf(:A) :b)",
        "DifferentIndividuals(:a :b)",
    ),
    ("SubClassOf(:A owl:Nothing) ClassAssertion(:A :a)", "SubClassOf(:X :Y)"),
]


@pytest.mark.parametrize(("premises", "conclusion"), ENTAILMENTS)
def test_entailment(premises, conclusion):
    needed, (axiom,) = read(premises), read(conclusion)
    noise = read("SubClassOf(:N :O) ClassAssertion(:N :n)")
    assert Queries(noise + needed).justification(axiom) == tuple(needed)
    for missing in needed:
        assert not Queries([each for each in noise + needed if each != missing]).entails(axiom)


def test_entailment_of_a_datatype_definition():
    axioms = read("DatatypeDefinition(:d DataIntersectionOf(xsd:byte xsd:unsignedInt))")
    same, other = read("""
        DatatypeDefinition(:d DataIntersectionOf(xsd:byte xsd:nonNegativeInteger))
        DatatypeDefinition(:d xsd:byte)
    """)
    assert Queries(axioms).justification(same) == tuple(axioms)
    assert not Queries(axioms).entails(other)


@pytest.mark.parametrize(
    "question",
    [
        "SubClassOf(:A ObjectMaxCardinality(2 :t))",
        'DataPropertyAssertion(:p :a "x"^^xsd:int)',
        "DataPropertyRange(:p DataComplementOf(xsd:int))",
    ],
)
def test_a_question_without_an_answer(question):
    queries = Queries(read("TransitiveObjectProperty(:t) DataPropertyRange(:p :undefined)"))
    with pytest.raises(Undecided):
        queries.entails(*read(question))


ZOO = read("""
    SubClassOf(:Cat :Pet) SubClassOf(:Pet :Animal) EquivalentClasses(:Cat :Feline)
    SubClassOf(:Kitten :Cat) SubClassOf(:Ghost :Cat) SubClassOf(:Ghost owl:Nothing)
    EquivalentClasses(:Hunter ObjectSomeValuesFrom(:eats :Animal))
    SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Mouse)) SubClassOf(:Mouse :Animal)
    SubClassOf(:Pet ObjectUnionOf(:Tame :Wild)) ClassAssertion(:Kitten :tom)
""")


def test_the_place_of_a_class():
    zoo = Queries(ZOO)
    assert short(zoo.equivalents(named("Cat"))) == "Feline"
    assert short(zoo.superclasses(named("Cat"))) == "Animal Hunter Pet"
    assert short(zoo.superclasses(named("Cat"), direct=True)) == "Hunter Pet"
    assert short(zoo.subclasses(named("Hunter"))) == "Cat Feline Kitten"
    assert short(zoo.subclasses(named("Animal"), direct=True)) == "Mouse Pet"
    assert short(zoo.subclasses(owl.THING, direct=True)) == "Animal Hunter Tame Wild"
    assert zoo.superclasses(named("Ghost")) == zoo.subclasses(named("Unheard")) == ()
    assert not zoo.is_satisfiable(named("Ghost"))


def test_the_types_of_an_individual():
    tom = owl.Individual(BASE + "tom")
    assert short(Queries(ZOO).types(tom)) == "Animal Cat Feline Hunter Kitten Pet"
    assert short(Queries(ZOO).types(tom, direct=True)) == "Kitten"
    assert Queries(ZOO).types(owl.Individual(BASE + "stranger")) == ()


def test_the_budget_can_be_replaced():
    zoo = Queries(ZOO, Budget(-1))
    with pytest.raises(Undecided):
        zoo.is_consistent()
    zoo.budget = Budget()
    assert zoo.is_consistent()


@pytest.mark.parametrize(
    ("text", "capacity"),
    [
        ("SubClassOf(:A :B)", None),
        ("SubClassOf(:A owl:Nothing)", 0),
        ("SubClassOf(:A ObjectHasValue(:r :a))", None),
        ("SubClassOf(:A ObjectOneOf(:a :b :c :d)) SameIndividual(:a :b)", 3),
        (
            "SubClassOf(:A ObjectSomeValuesFrom(:in :Room)) SubClassOf(:Room ObjectOneOf(:a :b :c))"
            "SubClassOf(:Room ObjectMaxCardinality(10 ObjectInverseOf(:in)))",
            30,
        ),
    ],
)
def test_capacity(text, capacity):
    assert Queries(read(text)).capacity(named("A")) == capacity


def check_random_ontology(seed):
    source = RandomAxioms(seed)
    axioms = source.ontology(10)
    queries = Queries(axioms)
    assert all(map(queries.entails, axioms))
    *_, found = diagnose(axioms)
    for conflict in found.conflicts:
        for axiom, narrowed in zip(conflict.axioms, conflict.narrowed, strict=True):
            assert Queries([axiom]).entails(narrowed)
    mentioned = [each for each in source.classes if each in owl.signature(axioms)]
    alive = [each for each in mentioned if queries.is_satisfiable(each)]
    holds = {(a, b) for a in alive for b in alive if queries.entails(owl.SubClassOf(a, b))}
    strict = {(a, b) for a, b in holds if (b, a) not in holds}
    for each in alive:
        assert set(queries.superclasses(each)) == {b for a, b in strict if a == each}
        assert set(queries.subclasses(each)) == {a for a, b in strict if b == each}


@pytest.mark.parametrize("seed", range(20))
def test_answers_about_a_random_ontology_agree(seed):
    check_random_ontology(seed)
