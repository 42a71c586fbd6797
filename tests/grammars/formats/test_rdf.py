import pytest
from owltally_grammars.document import Effect, Syntax
from owltally_grammars.text import limits
from owltally_reasoner import owl

from tests.grammars.formats.reading import axioms, parse

HEADER = f"""@prefix : <urn:t#> . @prefix owl: <{owl.OWL}> . @prefix rdfs: <{owl.RDFS}> .
@prefix rdf: <{owl.RDF}> . @prefix xsd: <{owl.XSD}> .
@prefix swrl: <http://www.w3.org/2003/11/swrl#> .
:r a owl:ObjectProperty . :d a owl:DatatypeProperty . :note a owl:AnnotationProperty .
"""
SOME = "[ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ]"


def turtle(body, **options):
    return parse(HEADER + body, Syntax.TURTLE, **options)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (":A owl:unionOf (:B :C) .", "EquivalentClasses(A ObjectUnionOf(B C))"),
        (":A owl:intersectionOf (:B) .", "EquivalentClasses(A B)"),
        (":A owl:oneOf () .", "EquivalentClasses(A Nothing)"),
        (":A owl:onProperty :r ; owl:hasValue :a .", "EquivalentClasses(A ObjectHasValue(r a))"),
        ("[] a owl:AllDifferent ; owl:distinctMembers (:a :b) .", "DifferentIndividuals(a b)"),
        (
            ":d rdfs:range [ a owl:DataRange ; owl:oneOf ('x') ] .",
            'DataPropertyRange(d DataOneOf("x"))',
        ),
        (":p rdfs:range xsd:int .", "DataPropertyRange(p int)"),
        (":p rdfs:subPropertyOf :d .", "SubDataPropertyOf(p d)"),
        ("_:x :r _:x .", "ObjectPropertyAssertion(r _:x _:x)"),
        (":A rdfs:subClassOf :B ; :note [ rdfs:label 'x' ] .", "SubClassOf(A B)"),
        (":note rdfs:range :A ; rdfs:subPropertyOf rdfs:label . :a a :A .", "ClassAssertion(A a)"),
    ],
)
def test_mapping(body, expected):
    document = turtle(body)
    assert not document.problems
    assert axioms(document) == [expected]


@pytest.mark.parametrize("main", ["", f":A rdfs:subClassOf {SOME} ."])
def test_an_annotated_axiom_is_stated_once(main):
    document = turtle(
        f"{main} [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;"
        f" owl:annotatedTarget {SOME} ; :d 'why' ."
    )
    assert not document.problems
    assert axioms(document) == ["SubClassOf(A ObjectSomeValuesFrom(r B))"]


def test_use_tells_the_kind_of_an_undeclared_property():
    document = turtle(":p a owl:FunctionalProperty . :a :p 'x' .")
    assert axioms(document) == ["FunctionalDataProperty(p)", 'DataPropertyAssertion(p a "x")']


def test_imports_tell_an_assertion_from_an_annotation():
    alone = turtle(":a :p :b .")
    assert (axioms(alone), [each.code for each in alone.problems]) == ([], ["undeclared-name"])
    importing = turtle(":a :p :b .", known=[owl.ObjectProperty("urn:t#p")])
    assert (axioms(importing), importing.problems) == (["ObjectPropertyAssertion(p a b)"], [])


def test_the_header():
    document = turtle(
        "<old> a owl:Ontology . <> a owl:Ontology ; owl:imports <old> ; owl:versionIRI <urn:1> .",
        name="file:///my folder/main.ttl",
    )
    assert document.ontology_iri == "file:///my%20folder/main.ttl"
    assert document.version_iri == "urn:1"
    assert [each.iri for each in document.imports] == ["file:///my%20folder/old"]


@pytest.mark.parametrize(
    ("body", "words", "effect"),
    [
        (":A rdfs:subClassOf [ owl:someValuesFrom :B ] .", "no owl:onProperty", Effect.INVALID),
        (":A rdfs:subClassOf [ owl:onProperty :r ] .", "no filler", Effect.INVALID),
        (
            ":a a [ owl:onProperty :r ; owl:minCardinality 1 ; owl:maxCardinality 2 ] .",
            "has both",
            Effect.INVALID,
        ),
        (
            ":a a [ owl:onProperty :r ; owl:cardinality 1 ; owl:onClass :B ] .",
            "qualified",
            Effect.INVALID,
        ),
        (":a a [ owl:onProperty :r ; owl:cardinality -1 ] .", "whole number", Effect.INVALID),
        (":a a _:x . _:x owl:complementOf _:x .", "contains itself", Effect.INVALID),
        (":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .", "circle", Effect.INVALID),
        (":A rdfs:subClassOf 'B' .", "class name is needed", Effect.INVALID),
        (":a :r 'x' .", "cannot be a literal", Effect.INVALID),
        (":d a owl:TransitiveProperty .", "data property", Effect.INVALID),
        ("[] owl:members (:A :B) .", "type owl:AllDisjointClasses", Effect.INVALID),
        ("[] owl:minQualifiedCardinality 2 .", "says nothing", Effect.NONE),
        ("[] owl:sourceIndividual :a .", "type owl:NegativeProperty", Effect.INVALID),
        (":A owl:onProperty :r .", "no part of any axiom", Effect.INVALID),
        (":A owl:subClassOf :B .", "Did you mean rdfs:subClassOf?", Effect.INVALID),
        (":A rdfs:lable 'x' .", "Did you mean rdfs:label?", Effect.NONE),
        (":a a rdf:Bag .", "no meaning in OWL 2", Effect.NONE),
        (":r rdfs:subPropertyOf :note .", "annotation property", Effect.NONE),
        (f"{SOME} .", "No axiom uses", Effect.NONE),
        (":T a rdfs:Datatype ; rdfs:subClassOf rdfs:Literal .", "no subclasses", Effect.NONE),
        (":T rdfs:subClassOf xsd:string .", "no subclasses", Effect.NONE),
        (":a :d (1 2) . :b :d (3) .", "no lists as values", Effect.NONE),
        (
            ":a a [ owl:unionOf :A, :B ] .",
            "one list, not several values. Write ( :A :B )",
            Effect.INVALID,
        ),
        (":A owl:hasKey :r .", "takes one list", Effect.INVALID),
        (
            ":a a [ owl:onProperty :r ; owl:someValueFrom :B ] .",
            "owl:someValuesFrom?",
            Effect.INVALID,
        ),
        (":a a [ owl:onproperty :r ; owl:someValuesFrom :B ] .", "owl:onProperty?", Effect.INVALID),
        (
            "[] a owl:AllDisjointClass ; owl:members (:A :B) .",
            "AllDisjointClasses?",
            Effect.INVALID,
        ),
        ("[] a swrl:Imp ; swrl:body () .", "no swrl:head", Effect.INVALID),
        (":a :rr :b ; :rr :c . :rrr a owl:ObjectProperty .", "as annotations", Effect.NONE),
        (":a :knws :b . :knows a owl:ObjectProperty .", "Did you mean 'knows'?", Effect.NONE),
        (":a <urn:v#p> :b ; <urn:v#q> 1 .", "vocabulary <urn:v#>", Effect.NONE),
        (
            "@prefix sh: <http://www.w3.org/ns/shacl#> . :A a sh:NodeShape ;"
            " sh:property [ sh:path (:r [ sh:inversePath :r ]) ; sh:in (1 2) ] .",
            "SHACL",
            Effect.NONE,
        ),
    ],
)
def test_triples_without_an_axiom_are_reported_once(body, words, effect):
    document = turtle(body)
    [problem] = document.problems
    assert words in problem.message
    assert problem.effect is effect
    assert problem.span.start >= len(HEADER)
    assert not document.statements


def test_blank_nodes_cannot_blow_up():
    doubling = "".join(f"_:n{n} owl:unionOf (_:n{n + 1} _:n{n + 1}) ." for n in range(60))
    document = turtle(f":a a _:n0 . {doubling} _:n60 owl:complementOf :A .")
    assert [problem.code for problem in document.problems] == [limits.CODE]


def test_nesting():
    def nested(depth):
        return turtle(
            ":a a " + "[ owl:onProperty :r ; owl:allValuesFrom " * depth + ":B" + "]" * depth + "."
        )

    assert len(nested(limits.MAX_NESTING).statements) == 1
    assert [problem.code for problem in nested(3000).problems] == [limits.CODE]


@pytest.mark.parametrize(
    ("body", "expected", "words"),
    [
        (":a :r (:b :c) .", "ObjectPropertyAssertion(r a _:anon1)", "no lists as values"),
        (":T a rdfs:Datatype ; owl:oneOf ('x') .", 'DatatypeDefinition(T DataOneOf("x"))', "other"),
        (
            ":d rdfs:range [ owl:onDatatype xsd:string ;"
            " owl:withRestrictions ([ xsd:pattern 'a' ; xsd:length '1' ]) ] .",
            'DataPropertyRange(d DatatypeRestriction(string pattern "a" length "1"))',
            "a node of its own",
        ),
        (
            ":p a owl:SymmetricProperty ; rdfs:subPropertyOf rdfs:seeAlso .",
            "SymmetricObjectProperty(p)",
            "annotation property",
        ),
        (
            ":p rdfs:range :A . :a :p 1 . :b :p 2 .",
            "ObjectPropertyRange(p A)",
            "is not declared, and its other uses",
        ),
    ],
)
def test_what_is_outside_owl_2_dl_but_plain_is_a_warning(body, expected, words):
    document = turtle(body)
    [problem] = document.problems
    assert problem.effect is Effect.NONE
    assert words in problem.message
    assert axioms(document) == [expected]


def test_only_a_declared_property_makes_a_fact_of_the_header():
    document = turtle(":o a owl:Ontology ; :r :a ; :r 'Ann' ; :note :b ; :other :c .")
    assert (axioms(document), document.problems) == (["ObjectPropertyAssertion(r o a)"], [])


def test_a_characteristic_declares_an_object_property():
    assert owl.ObjectProperty("urn:t#p") in turtle(":p a owl:TransitiveProperty .").declared


def test_the_files_own_word_that_a_property_annotates_holds():
    document = turtle(":a :note :b .", known=[owl.ObjectProperty("urn:t#note")])
    assert not document.statements


def test_a_rule():
    document = turtle(
        ":x a swrl:Variable . [] a swrl:Imp ; :d 'a remark' ; swrl:body ("
        " [ a swrl:DatavaluedPropertyAtom ; swrl:propertyPredicate :d ; swrl:argument1 :x ;"
        "   swrl:argument2 <urn:swrl#y> ]"
        " [ a swrl:BuiltinAtom ; swrl:builtin :less ; swrl:arguments (<urn:swrl#y> 'z') ] ) ;"
        " swrl:head [ a swrl:AtomList ; rdf:first :atom ; rdf:rest rdf:nil ] ."
        " :atom a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :a ."
    )
    x, y = owl.Variable("urn:t#x"), owl.Variable("urn:swrl#y")
    body = (
        owl.PropertyAtom(owl.DataProperty("urn:t#d"), x, y),
        owl.BuiltInAtom("urn:t#less", (y, owl.Literal("z"))),
    )
    head = (owl.ClassAtom(owl.Class("urn:t#A"), owl.Individual("urn:t#a")),)
    assert not document.problems
    assert [each.axiom for each in document.statements] == [owl.Rule(body, head)]
