import itertools

import owltally
import pytest
from owltally_reasoner import owl
from owltally_reasoner.profile import screen

from tests.reasoner.diagnosis.support import read, show

TRANSITIVE = "TransitiveObjectProperty(:t) "


def outcome(text):
    """Each violation as its code, its effect and the numbers of its axioms."""
    axioms = read(text)
    kept, violations = screen(axioms)
    found = [(v.code, v.effect, [axioms.index(p.axiom) for p in v.places]) for v in violations]
    aside = {numbers[0] for _, effect, numbers in found if effect != "none"}
    assert list(kept) == [axiom for number, axiom in enumerate(axioms) if number not in aside]
    assert all(violation.describe() for violation in violations)
    return found


def chain(*roles):
    return f"SubObjectPropertyOf(ObjectPropertyChain({' '.join(roles[:-1])}) {roles[-1]}) "


@pytest.mark.parametrize(
    "use",
    [
        "SubClassOf(:A ObjectMaxCardinality(1 :t))",
        "SubClassOf(ObjectMinCardinality(2 ObjectInverseOf(:t) :B) :A)",
        "ClassAssertion(ObjectSomeValuesFrom(:r ObjectHasSelf(:t)) :a)",
        "FunctionalObjectProperty(:t)",
        "InverseFunctionalObjectProperty(:t)",
        "IrreflexiveObjectProperty(:t)",
        "AsymmetricObjectProperty(:t)",
        "DisjointObjectProperties(:r :t)",
    ],
)
def test_uses_that_need_a_simple_property(use):
    assert outcome(TRANSITIVE + use) == [("non-simple-property", "invalid", [1, 0])]
    assert outcome(use) == []


def test_the_way_to_the_chain_is_shown():
    text = chain(":p", ":q", ":t") + (
        "InverseObjectProperties(:u :t) SubObjectPropertyOf(:u :v) SubObjectPropertyOf(:w :u)"
        "SubClassOf(:A ObjectIntersectionOf(ObjectMaxCardinality(1 :w) ObjectMaxCardinality(2 :v)))"
    )
    assert outcome(text) == [("non-simple-property", "invalid", [4, 2, 1, 0])]
    (violation,) = screen(read(text)).violations
    assert show(owl.part_at(*violation.places[0])) == "ObjectMaxCardinality(2 :v)"
    assert violation.describe() == (
        "OWL 2 DL does not allow `v` to be counted, because it includes `t`, which is implied by a "
        "chain; this axiom is set aside"
    )


def test_a_count_that_means_some_is_only_a_warning():
    text = TRANSITIVE + "SubClassOf(:A ObjectMinCardinality(1 :t))"
    assert outcome(text) == [("non-simple-property", "none", [1, 0])]


def test_the_top_property_is_not_simple():
    text = "SubClassOf(:A ObjectMaxCardinality(3 owl:topObjectProperty))"
    assert outcome(text) == [("non-simple-property", "invalid", [0])]


@pytest.mark.parametrize(
    "text",
    [
        chain(":r", ":r", ":r"),
        chain(":r", ":s", ":r") + chain(":t", ":s", ":r") + "SymmetricObjectProperty(:r)",
        chain(":s", ":r", ":r") + "SubObjectPropertyOf(:s :r)",
        chain(":r", "owl:topObjectProperty", ":r", "owl:topObjectProperty"),
    ],
)
def test_regular_chains(text):
    assert outcome(text) == []


@pytest.mark.parametrize(
    ("text", "causes"),
    [
        (chain(":s", ":r", ":s", ":r"), [[0]]),
        (chain(":r", ":s", ":r", ":r"), [[0]]),
        (chain("ObjectInverseOf(:r)", ":s", ":r"), [[0]]),
        (chain(":p", ":q", ":r") + "SubObjectPropertyOf(:r :p)", [[0, 1]]),
        (chain(":p", ":q", ":r") + chain(":r", ":q", ":p"), [[0, 1], [1, 0]]),
    ],
)
def test_irregular_chains(text, causes):
    assert outcome(text) == [("irregular-chain", "invalid", numbers) for numbers in causes]


def test_being_below_the_top_property_closes_no_cycle():
    top = "owl:topObjectProperty"
    assert not outcome(chain(":p", top, ":r") + f"SubObjectPropertyOf(:r {top})")


def test_order_does_not_change_what_is_set_aside():
    axioms = read(
        chain(":p", ":q", ":r")
        + chain(":r", ":q", ":p")
        + TRANSITIVE
        + "FunctionalObjectProperty(:t)"
    )
    kept = {frozenset(screen(order).axioms) for order in itertools.permutations(axioms)}
    assert kept == {frozenset(axioms[2:3])}


def ranged(datatype, facet, value):
    return f"DataPropertyRange(:p DatatypeRestriction({datatype} {facet} {value}))"


@pytest.mark.parametrize(
    ("text", "code", "effect"),
    [
        ('DataPropertyAssertion(:p :a "ten"^^xsd:integer)', "ill-typed-literal", "invalid"),
        ('DataPropertyAssertion(:p :a "ten"^^rdfs:Literal)', "ill-typed-literal", "none"),
        (ranged("xsd:int", "xsd:minInclusive", '"x"^^xsd:int'), "ill-typed-literal", "invalid"),
        (ranged("xsd:int", "xsd:length", '"1"^^xsd:int'), "bad-facet", "invalid"),
        (ranged("xsd:string", "xsd:pattern", '"(a"'), "bad-facet", "invalid"),
        (ranged("xsd:string", "xsd:pattern", r'"\\p{IsOgham}"'), "bad-facet", "unknown"),
        (ranged("xsd:double", "xsd:minInclusive", '"0"^^xsd:integer'), "bad-facet", "none"),
        (
            "DataPropertyRange(:p xsd:date) DataPropertyRange(:q xsd:date)",
            "nonstandard-datatype",
            "none",
        ),
        ("DataPropertyRange(:p :money)", "undefined-datatype", "none"),
        ("DatatypeDefinition(xsd:int xsd:byte)", "bad-datatype-definition", "invalid"),
        ("FunctionalDataProperty(owl:topDataProperty)", "top-data-property", "invalid"),
        ("SubClassOf(:A rdf:List) SubClassOf(:B rdf:List)", "reserved-name", "none"),
        ("FunctionalDataProperty(:p) FunctionalObjectProperty(:p)", "illegal-punning", "none"),
        ("SameIndividual(:a _:b)", "anonymous-individual", "none"),
    ],
)
def test_one_violation(text, code, effect):
    assert [each[:2] for each in outcome(text)] == [(code, effect)]


def test_a_bad_date_is_a_warning_except_as_a_bound():
    bad = '"259"^^xsd:date'
    assert ("ill-typed-literal", "none", [0]) in outcome(f"DataPropertyAssertion(:p :a {bad})")
    assert ("ill-typed-literal", "invalid", [0]) in outcome(
        ranged("xsd:date", "xsd:minInclusive", bad)
    )


def test_what_owl_2_dl_allows_passes():
    assert not outcome(
        "SubDataPropertyOf(:p owl:topDataProperty) ClassAssertion(:A :A) ClassAssertion(:A _:b)"
        "ObjectPropertyAssertion(:A _:b _:c) "
        "DatatypeDefinition(:d xsd:int) DataPropertyRange(:p :d)"
    )


def test_a_cyclic_definition_takes_its_users_along():
    found = outcome(
        "DatatypeDefinition(:d DataComplementOf(:e)) DatatypeDefinition(:e DataUnionOf(:d xsd:int))"
        "DatatypeDefinition(:f :e) DataPropertyRange(:p :f) DataPropertyRange(:p xsd:int)"
    )
    assert [numbers for _, _, numbers in found] == [[0, 1], [1, 0], [2, 1], [3, 2]]


def test_objects_and_data_do_not_mix():
    r, p = owl.ObjectProperty("urn:r"), owl.DataProperty("urn:p")
    a, c = owl.Individual("urn:a"), owl.Class("urn:C")
    mixed = [
        owl.SubPropertyOf(r, p),
        owl.Characteristic(p, owl.Trait.INVERSE_FUNCTIONAL),
        owl.Range(p, c),
        owl.Range(r, owl.OneOf((a, owl.Literal("a")))),
        owl.PropertyAssertion(a, p, a),
        owl.SubClassOf(c, owl.HasSelf(p)),
    ]
    kept, violations = screen(mixed)
    assert kept == ()
    assert [each.code for each in violations] == ["mixed-kinds"] * len(mixed)


def test_a_data_property_that_ranges_over_any_resource_takes_any_value():
    report = owltally.check_text(
        "Datatype: rdfs:Resource  DataProperty: d Range: rdfs:Resource  Individual: a Facts: d 5"
    )
    assert report.verdict == "consistent"
