import pytest
from owltally_grammars.document import Annotation, Span
from owltally_reasoner.owl import RDF, RDFS, Class, DataProperty, Individual, Literal

from tests.grammars.manchester.support import (
    NAMESPACE,
    TANGLED,
    axioms,
    edited,
    errors,
    parse,
    written,
)

STANDARD = [
    ("Class: A SubClassOf: B, C", "SubClassOf(A B); SubClassOf(A C)"),
    ("Class: A EquivalentTo: B DisjointWith: C", "EquivalentClasses(A B); DisjointClasses(A C)"),
    ("Class: A DisjointUnionOf: B, C", "DisjointUnion(A B C)"),
    ("DataProperty: d Class: A HasKey: d inverse r", "HasKey(A (ObjectInverseOf(r)) (d))"),
    ("ObjectProperty: r Domain: A Range: B", "ObjectPropertyDomain(r A); ObjectPropertyRange(r B)"),
    ("ObjectProperty: r Characteristics: Asymmetric", "AsymmetricObjectProperty(r)"),
    ("ObjectProperty: r InverseOf: s", "InverseObjectProperties(r s)"),
    (
        "ObjectProperty: r EquivalentTo: inverse s",
        "EquivalentObjectProperties(r ObjectInverseOf(s))",
    ),
    (
        "ObjectProperty: r SubPropertyChain: s o o",
        "SubObjectPropertyOf(ObjectPropertyChain(s o) r)",
    ),
    ("DataProperty: d SubPropertyOf: e", "SubDataPropertyOf(d e)"),
    ("DataProperty: d DisjointWith: e", "DisjointDataProperties(d e)"),
    ("DataProperty: d Range: not integer", "DataPropertyRange(d DataComplementOf(xsd:integer))"),
    (
        "Datatype: T EquivalentTo: integer[< 0]",
        'DatatypeDefinition(T DatatypeRestriction(xsd:integer xsd:maxExclusive "0"^^xsd:integer))',
    ),
    ("AnnotationProperty: p Domain: A Range: xsd:string SubPropertyOf: rdfs:label", ""),
    ("Individual: _:x Types: A SameAs: b", "ClassAssertion(A _:x); SameIndividual(_:x b)"),
    ("Individual: a Facts: not r b", "NegativeObjectPropertyAssertion(r a b)"),
    ("Class: C DisjointClasses: A, B", "DisjointClasses(A B)"),
    ("Individual: c DifferentIndividuals: a, b", "DifferentIndividuals(a b)"),
    ('SameIndividual: Annotations: p "x" a, b', "SameIndividual(a b)"),
    ("DataProperty: e EquivalentProperties: d, e", "EquivalentDataProperties(d e)"),
    (
        'Class: A SubClassOf: Annotations: Annotations: p 1 p 2, q "x"@en B, Annotations: p A C',
        "SubClassOf(A B); SubClassOf(A C)",
    ),
    ('Class: A Annotations: p "# Class: B\n" # SubClassOf: C\nSubClassOf: D', "SubClassOf(A D)"),
    ("Class: <a#b>SubClassOf:<c>", "SubClassOf(a#b c)"),
]
AS_WRITTEN = [
    (
        "class: A subclassof: r SOME B AND C",
        "SubClassOf(A ObjectIntersectionOf(ObjectSomeValuesFrom(r B) C))",
    ),
    ("Class: r some B SubClassOf: Thing", "SubClassOf(ObjectSomeValuesFrom(r B) owl:Thing)"),
    ("Class: Thing Class: A SubClassOf: Thing", "SubClassOf(A Thing)"),
    ("ObjectProperty: inverse (r) SubPropertyOf: s", "SubObjectPropertyOf(ObjectInverseOf(r) s)"),
    ('Class: Annotations: rdfs:label "a" A SubClassOf: B', "SubClassOf(A B)"),
    ("Prefix: alias: <urn:P1> Class: alias: SubClassOf: B", "SubClassOf(urn:P1 B)"),
    ("Class: ex:a/b SubClassOf: ex:1 Prefix: ex: <urn:x:>", "SubClassOf(urn:x:a/b urn:x:1)"),
    ("Prefix: class: <urn:x:> Class: class:A SubClassOf: B", "SubClassOf(urn:x:A B)"),
    ("Ontology: <urn:o> Class: A SubClassOf: B", "SubClassOf(urn:o#A urn:o#B)"),
    (
        "Prefix: e: <urn:1:> Class: e:A SubClassOf: B Prefix: e: <urn:2:> Class: e:A SubClassOf: B",
        "SubClassOf(urn:1:A B); SubClassOf(urn:2:A B)",
    ),
    ("Class: A SuperClassOf: B Individuals: a", "SubClassOf(B A); ClassAssertion(A a)"),
    ("Class: A DisjointUnionOf: B", "EquivalentClasses(A B)"),
    ("Class: A SubClassOf: DisjointWith: B", "DisjointClasses(A B)"),
    (
        "Class: Not Class: Or SubClassOf: Not, r min 1 Or",
        "SubClassOf(Or Not); SubClassOf(Or ObjectMinCardinality(1 r Or))",
    ),
    (
        "Individual: 1 Individual: 2 Facts: r 1 DifferentFrom: 1",
        "ObjectPropertyAssertion(r 2 1); DifferentIndividuals(2 1)",
    ),
    ("Class: xsd:int Class: A SubClassOf: xsd:int", "SubClassOf(A xsd:int)"),
    ("Class: C++ Class: A SubClassOf: C++", "SubClassOf(A C++)"),
    ("Class: 'a b' SubClassOf: 'B'", "SubClassOf(a%20b B)"),
    (
        "Class: 'it's'  SubClassOf: ‘a\u00a0b’ Class: E1 Annotations: rdfs:label “a b”",
        "SubClassOf(it's E1)",
    ),
    (
        "ValuePartition: r V [A, B]",
        "FunctionalObjectProperty(r); ObjectPropertyRange(r V); SubClassOf(A V); SubClassOf(B V); "
        "DisjointClasses(A B)",
    ),
    ("", ""),
    ("# nothing here", ""),
]


@pytest.mark.parametrize(("text", "expected"), STANDARD + AS_WRITTEN)
def test_frames(text, expected):
    assert not errors(parse(text))
    assert "; ".join(axioms(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A or B and not C", "ObjectUnionOf(A ObjectIntersectionOf(B ObjectComplementOf(C)))"),
        ("r some A and B", "ObjectIntersectionOf(ObjectSomeValuesFrom(r A) B)"),
        (
            "A that r only s value b",
            "ObjectIntersectionOf(A ObjectAllValuesFrom(r ObjectHasValue(s b)))",
        ),
        ("not r max 2", "ObjectComplementOf(ObjectMaxCardinality(2 r))"),
        (
            "inverse r exactly 0 {a, b}",
            "ObjectExactCardinality(0 ObjectInverseOf(r) ObjectOneOf(a b))",
        ),
        ("inv(r) self", "ObjectHasSelf(ObjectInverseOf(r))"),
        ("inverse (inverse (r)) some Self", "ObjectHasSelf(r)"),
        (
            "r onlysome A",
            "ObjectIntersectionOf(ObjectSomeValuesFrom(r A) ObjectAllValuesFrom(r A))",
        ),
        ("value value value", "ObjectHasValue(value value)"),
        ("d some int", "DataSomeValuesFrom(d xsd:int)"),
        ("d value -3", 'DataHasValue(d "-3"^^xsd:integer)'),
        ("d value 3.0", 'DataHasValue(d "3.0"^^xsd:decimal)'),
        ("d value 1e3", 'DataHasValue(d "1e3"^^xsd:double)'),
        ("d value -INFf", 'DataHasValue(d "-INF"^^xsd:float)'),
        ("d value true", 'DataHasValue(d "true"^^xsd:boolean)'),
        (r'd value "\"\\\emph"', r'DataHasValue(d "\"\\\\emph"^^xsd:string)'),
        (
            "d only xsd:double[>0]",
            'DataAllValuesFrom(d DatatypeRestriction(xsd:double xsd:minExclusive "0"^^xsd:double))',
        ),
    ],
)
def test_descriptions(text, expected):
    assert axioms(f"Class: X SubClassOf: {text}") == [f"SubClassOf(X {expected})"]


@pytest.mark.parametrize(
    "elsewhere",
    [
        "DataProperty: p",
        "Individual: a Facts: p 3",
        "Class: B SubClassOf: p only (T or {1})",
        "Datatype: T Class: B SubClassOf: p some T",
        "DataProperty: d SubPropertyOf: p",
        "DataProperty: d EquivalentProperties: p, d",
    ],
)
def test_other_frames_tell_that_a_property_is_about_data(elsewhere):
    frame, expected = "Class: A SubClassOf: p max 1", "SubClassOf(A DataMaxCardinality(1 p))"
    assert expected in axioms(f"{frame} {elsewhere}")
    assert expected in axioms(f"{elsewhere} {frame}")


def test_imports_declare_and_label():
    document = parse(
        f"Prefix: : <{NAMESPACE}> Class: A SubClassOf: p min 1, 'sea kayak'",
        known=[DataProperty(NAMESPACE + "p"), Class("urn:1")],
        annotations=[Annotation("urn:1", RDFS + "label", Literal("sea kayak"))],
    )
    first, second = (statement.axiom.sup for statement in document.statements)
    assert (first.property, second) == (DataProperty(NAMESPACE + "p"), Class("urn:1"))
    assert not document.problems


def test_the_header():
    document = parse("Prefix: e: <urn:e:> Ontology: e:o <urn:v> Import: e:other Import: <b.omn>")
    assert (document.ontology_iri, document.version_iri) == ("urn:e:o", "urn:v")
    assert [(iri, written(document, span)) for iri, span in document.imports] == [
        ("urn:e:other", "e:other"),
        ("b.omn", "<b.omn>"),
    ]


def test_spans_reach_down_to_the_parts():
    document = parse("Class: A SubClassOf: Annotations: p 1 (r min 2 (B or not C)), r max 1")
    first, second = document.statements
    paths = [(), (0,), (1,), (1, 0), (1, 1), (1, 1, 1, 0)]
    assert [written(document, first.span_at(path)) for path in paths] == [
        "(r min 2 (B or not C))",
        "A",
        "r min 2 (B or not C)",
        "r",
        "B or not C",
        "C",
    ]
    assert second.span_at((1, 1)) is None


def test_mentions_include_annotation_values_and_rules():
    document = parse(TANGLED)
    boats = [each for each in document.mentions if each.entity == Class(NAMESPACE + "Boat")]
    assert [each.declares for each in boats] == [False, True, False, False]
    assert {written(document, each.span) for each in boats} == {"Boat"}
    for mention in document.mentions:
        assert mention in document.mentions_in(Span(mention.span.end, mention.span.end))
    assert Individual(NAMESPACE + "1") in document.declared


def test_only_an_entitys_own_annotations_are_listed():
    document = parse(
        'Class: <a> Annotations: Annotations: <p> 1 <q> "x"@en SubClassOf: Annotations: <p> 2 B'
    )
    assert document.annotations == [("a", "q", Literal("x", RDF + "PlainLiteral", "en"))]


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: "\ufeff" + text.replace("    ", "\t"),
        lambda text: text.replace(": ", ":\u00a0").replace("Class:\u00a0None", "Class: None"),
        lambda text: (
            text.replace(' "', " “").replace('"', "”").replace(" '", " ‘").replace("'", "’")
        ),
    ],
)
def test_the_way_a_file_is_saved_changes_nothing(save):
    clean, saved = parse(TANGLED), parse(save(TANGLED))
    assert axioms(saved.text) == axioms(TANGLED)
    assert saved.annotations == clean.annotations
    assert [each.code for each in saved.problems] == [each.code for each in clean.problems]


def test_facets_without_spaces_are_no_iri():
    assert axioms("DataProperty: p Range: integer[<5],integer[>0]") == axioms(
        "DataProperty: p Range: integer[< 5], integer[> 0]"
    )


def test_a_hash_that_cuts_a_name_is_pointed_out():
    text = "Prefix: o: <urn:o/> Class: o:go#A SubClassOf: B\nClass: B #C"
    [problem] = parse(text).problems
    assert axioms(edited(text, problem.suggestions[0].edits)) == ["SubClassOf(urn:o/go#A B)"]
