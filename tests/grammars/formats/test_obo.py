"""OBO, as OWL API maps it."""

import random

import pytest
from owltally_grammars.contents import Remark
from owltally_grammars.document import Effect, Syntax
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser
from owltally_grammars.text import limits
from owltally_grammars.vocabulary import (
    DEFINITION,
    DEPRECATED,
    LABEL,
    REPLACED_BY,
    WELL_KNOWN_PREFIXES,
)
from owltally_reasoner import owl

from tests.grammars.formats.reading import axioms, errors, fixed, marked, parse

OBO = "http://purl.obolibrary.org/obo/"
HEADER = "format-version: 1.4\nontology: x\n"
SAMPLE = (
    HEADER
    + r"""import: http://e.org/other.owl ! elsewhere
owl-axioms: Prefix(:=<urn:t#>)\nOntology(\nDataPropertyAssertion(:d :i \"a\")\nSubClassOf(:A :B)\n)

! a comment
[Term]
id: X:1
name: 2-{a}-b\, c {source="here"} ! a comment
alt_id: X:9
def: "A \"thing\"! Really." [X:ref "why"]
is_a: X:2 {source="a, b"} ! two
intersection_of: X:2
intersection_of: part_of X:3

[Term]
id: X:2
is_obsolete: true
replaced_by: X:3

[Typedef]
id: part_of
xref: BFO:0000050
is_transitive: true
"""
)


def term(lines, rest=""):
    return parse(f"{HEADER}\n[Term]\nid: X:1\n{lines}\n{rest}")


@pytest.mark.parametrize(
    ("lines", "axiom"),
    [
        ("is_a: X:2 ! two", "SubClassOf(X_1 X_2)"),
        ("  is_a :\tX:2!two", "SubClassOf(X_1 X_2)"),
        ("equivalent_to: X:2", "EquivalentClasses(X_1 X_2)"),
        ("disjoint_from: X:2", "DisjointClasses(X_1 X_2)"),
        ("union_of: X:2\nunion_of: X:3", "EquivalentClasses(X_1 ObjectUnionOf(X_2 X_3))"),
        (
            "intersection_of: X:2\nname: one\n\n[Term]\nid: X:1\nintersection_of: r X:3",
            "EquivalentClasses(X_1 ObjectIntersectionOf(X_2 ObjectSomeValuesFrom(r X_3)))",
        ),
        (
            'is_a: X:2 {gci_filler="X:3", gci_relation="r"}',
            "SubClassOf(ObjectIntersectionOf(X_1 ObjectSomeValuesFrom(r X_3)) X_2)",
        ),
    ],
)
def test_the_lines_of_a_term(lines, axiom):
    document = term(lines)
    assert (axioms(document), document.problems) == ([axiom], [])


@pytest.mark.parametrize(
    ("qualifiers", "restriction"),
    [
        ("", "ObjectSomeValuesFrom(r X_2)"),
        ('{cardinality="2"}', "ObjectExactCardinality(2 r X_2)"),
        ("{minCardinality=2}", "ObjectMinCardinality(2 r X_2)"),
        ('{source="s", maxCardinality="2"}', "ObjectMaxCardinality(2 r X_2)"),
        ('{cardinality="0"}', "ObjectAllValuesFrom(r ObjectComplementOf(X_2))"),
        ('{maxCardinality="0"}', "ObjectAllValuesFrom(r ObjectComplementOf(X_2))"),
        (
            '{minCardinality="1", maxCardinality="2"}',
            "ObjectIntersectionOf(ObjectMinCardinality(1 r X_2) ObjectMaxCardinality(2 r X_2))",
        ),
        ('{all_only="true"}', "ObjectAllValuesFrom(r X_2)"),
        (
            '{all_only="true", all_some="true"}',
            "ObjectIntersectionOf(ObjectSomeValuesFrom(r X_2) ObjectAllValuesFrom(r X_2))",
        ),
    ],
)
def test_qualifiers_of_a_relationship(qualifiers, restriction):
    assert axioms(term(f"relationship: r X:2 {qualifiers}")) == [f"SubClassOf(X_1 {restriction})"]


def test_the_lines_of_a_relation_and_of_an_instance():
    document = parse(
        HEADER + "[Typedef]\nid: r\nis_a: s\ndomain: X:1\nrange: X:2\ninverse_of: t\n"
        "transitive_over: s\nholds_over_chain: s t\nis_functional: true\nis_symmetric: false\n"
        "is_anti_symmetric: true\n[Instance]\nid: X:5\ninstance_of: X:1\nrelationship: r X:6"
    )
    assert axioms(document) == [
        "SubObjectPropertyOf(r s)",
        "ObjectPropertyDomain(r X_1)",
        "ObjectPropertyRange(r X_2)",
        "InverseObjectProperties(r t)",
        "SubObjectPropertyOf(ObjectPropertyChain(r s) r)",
        "SubObjectPropertyOf(ObjectPropertyChain(s t) r)",
        "FunctionalObjectProperty(r)",
        "ClassAssertion(X_1 X_5)",
        "ObjectPropertyAssertion(r X_5 X_6)",
    ]


@pytest.mark.parametrize(
    ("typedef", "expected"),
    [
        ("is_metadata_tag: true\nis_transitive: true", []),
        ("is_class_level: true", ["SubClassOf(X_1 ObjectHasValue(r X_2))"]),
        ("xref: Y:1\nxref: RO:2\nxref: Z:3", ["SubClassOf(X_1 ObjectSomeValuesFrom(RO_2 X_2))"]),
    ],
)
def test_a_later_typedef_changes_a_relationship(typedef, expected):
    assert axioms(term("relationship: r X:2", f"[Typedef]\nid: r\n{typedef}")) == expected


def test_definitions_are_seen_through_the_view_relation():
    document = parse(
        HEADER
        + "logical-definition-view-relation: v\n[Term]\nid: X:1\nunion_of: X:2\nunion_of: X:3"
    )
    assert axioms(document) == [
        "EquivalentClasses(X_1 ObjectSomeValuesFrom(v ObjectUnionOf(X_2 X_3)))"
    ]


@pytest.mark.parametrize(
    ("id", "iri"),
    [
        ("GO:0000001", OBO + "GO_0000001"),
        ("GO:a_b", OBO + "GO#_a_b"),
        ("plain", OBO + "x#plain"),
        ("X:a/b", OBO + "X_a%2Fb"),
        ("https://e.org/a", "https://e.org/a"),
        ("ex:a_b", "http://e.org/ns#a_b"),
        ("owl:Thing", owl.OWL + "Thing"),
    ],
)
def test_ids_and_their_iris(id, iri):
    document = parse(f"{HEADER}idspace: ex http://e.org/ns#\n[Term]\nid: {id}")
    assert document.declared == [owl.Class(iri)]
    assert document.context.id(iri) == id


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_header_annotations_and_places(newline):
    document = parse(SAMPLE.replace("\n", newline))
    assert not document.problems
    assert (document.syntax, document.ontology_iri) == (Syntax.OBO, OBO + "x.owl")
    assert [each.iri for each in document.imports] == ["http://e.org/other.owl"]
    assert [marked(document, each.span) for each in document.statements] == [
        r"DataPropertyAssertion(:d :i \"a\")",
        "SubClassOf(:A :B)",
        'is_a: X:2 {source="a, b"}',
        f"intersection_of: X:2{newline}intersection_of: part_of X:3",
        "is_transitive: true",
    ]
    assert marked(document, document.statements[3].span_at((1, 1, 1))) == "X:3"
    assert {
        (s.removeprefix(OBO), p, getattr(v, "lexical", v)) for s, p, v in document.annotations
    } == {
        ("X_1", LABEL, "2-{a}-b, c"),
        ("X_1", DEFINITION, 'A "thing"! Really.'),
        ("X_2", DEPRECATED, "true"),
        ("X_2", REPLACED_BY, OBO + "X_3"),
        ("X_9", DEPRECATED, "true"),
        ("X_9", REPLACED_BY, OBO + "X_1"),
    }
    part_of = [each for each in document.mentions if each.entity.iri == OBO + "BFO_0000050"]
    assert [(marked(document, each.span), each.declares) for each in part_of] == [
        ("part_of", False),
        ("part_of", True),
    ]


@pytest.mark.parametrize(
    ("line", "words", "mended"),
    [
        ("is-a: X:2", "Did you mean 'is_a'?", "is_a: X:2"),
        ("is_a X:2", "a tag, a colon and a value", "is_a: X:2"),
        ("is_a: X:2 # two", "a comment starts with '!'", "is_a: X:2 ! two"),
        ("is_obsolete: True", "true or false", "is_obsolete: true"),
        ("relationship: r X:2 {cardnality=2}", "qualifier", "relationship: r X:2 {cardinality=2}"),
        ("relationship: X:2", "the id of a relation, then", None),
        ("is_a: X:2, X:3", "a line of its own", None),
        ("domain: X:2", "belongs in a [Typedef]", None),
        ("relationship: r X:2 {cardinality=two}", "whole number", None),
        ("relationship: r X:2 {cardinality=2", "Qualifiers are written", None),
        ('is_a: X:2 {gci_relation="r"}', "go together", None),
        ("intersection_of: X:2\nintersection_of: X:3\nintersection_of:", "takes", None),
    ],
)
def test_a_mistake_costs_one_axiom(line, words, mended):
    document = term(line, "is_a: X:7")
    [problem] = errors(document)
    assert words in problem.message
    assert axioms(document) == ["SubClassOf(X_1 X_7)"]
    assert mended is None or fixed(document, problem) == term(mended, "is_a: X:7").text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[Term]\nid: X:1\n\nid: X:2\nis_a: X:3", "Is [Term] missing"),
        ("[term]\nid: X:1\nis_a: X:3", "Did you mean '[Term]'?"),
        ("[Term]\nname: one\nis_a: X:3", "no 'id:'"),
        ("is_a: X:3", "not in the header"),
    ],
)
def test_lines_without_a_subject_are_never_given_to_another(text, words):
    document = parse(HEADER + text)
    assert words in errors(document)[0].message
    assert not document.statements


def test_what_owl_cannot_say_is_left_out_with_a_warning():
    document = parse("[Typedef]\nid: r\nunion_of: s\nmy_own_tag: anything {")
    assert [each.effect for each in document.problems] == [Effect.NONE]


def test_limits_hold():
    deep = "ObjectComplementOf(" * 200 + "<a:a>" + ")" * 200
    for document in (
        term(f'relationship: r X:2 {{cardinality="{"9" * 5000}"}}'),
        parse(f"{HEADER}owl-axioms: Ontology(SubClassOf(<a:a> {deep}))"),
    ):
        assert [each.code for each in errors(document)] == [limits.CODE]


@pytest.mark.parametrize("seed", range(4))
def test_reading_after_edits_equals_reading_afresh(seed):
    chance, parser, text = random.Random(seed), Parser(), SAMPLE
    scraps = ["", "\n", "[", "[Term]\n", "id: X:2\n", "{", '"', "\\", "!", "xref: RO:1\n", "\r"]
    for _ in range(120):
        at = chance.randrange(len(text) + 1)
        text = text[:at] + chance.choice(scraps) + text[at + chance.randrange(4) :]
        edited, fresh = parser.parse(text, syntax=Syntax.OBO), parse(text, Syntax.OBO)
        assert edited == fresh
        text = SAMPLE if chance.random() < 0.1 else text


def test_contents_have_the_annotations_of_owl_api():
    document = term(
        'synonym: "uno" EXACT es [Y:1 "one, two", Y:2] {by="me"}\nis_a: X:2 {source="s"}\n'
        'property_value: p "1" xsd:integer\nxref: Y:3 "three" ! a comment'
    )
    contents, in_owl = notation_of(document).contents(document), WELL_KNOWN_PREFIXES["oboInOwl"]
    remarks = dict(contents.items)
    xref, one = in_owl + "hasDbXref", OBO + "X_1"
    assert remarks[one, in_owl + "hasExactSynonym", owl.Literal("uno")] == (
        Remark(in_owl + "by", owl.Literal("me")),
        Remark(in_owl + "hasSynonymType", OBO + "x#es"),
        Remark(xref, owl.Literal("Y:1")),
        Remark(xref, owl.Literal("Y:2")),
    )
    assert remarks[document.statements[0].axiom] == (Remark(in_owl + "source", owl.Literal("s")),)
    assert remarks[one, OBO + "x#p", owl.Literal("1", owl.XSD + "integer")] == ()
    assert remarks[one, xref, owl.Literal("Y:3")] == (Remark(LABEL, owl.Literal("three")),)
    assert contents.remarks == [Remark(in_owl + "hasOBOFormatVersion", owl.Literal("1.4"))]
