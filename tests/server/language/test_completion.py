import pytest
from owltally.language.completion import completions
from owltally.language.matching import Matcher
from owltally_grammars.names import Names
from owltally_grammars.parser import Parser

MANCHESTER = """Prefix: : <http://e/#>
Prefix: obo: <http://obo/>
Class: Boat
Class: obo:B_0001 Annotations: rdfs:label "sea kayak"
Class: obo:B_0002 Annotations: rdfs:label "twin"
Class: obo:B_0003 Annotations: rdfs:label "twin"
ObjectProperty: borrows
DataProperty: beam
Individual: bob
"""
FUNCTIONAL = """Prefix(:=<http://e/#>)
Ontology(
Declaration(Class(:Boat)) Declaration(ObjectProperty(:borrows))
Declaration(DataProperty(:beam)) Declaration(NamedIndividual(:bob))
"""
DL = "Boat ⊑ ∃borrows.{bob}\n"


def offered(marked, name):
    """What completion at the `|` would write."""
    document = Parser().parse(marked.replace("|", ""), name=name)
    _, offers = completions(document, marked.index("|"), Names(document))
    return [offer.text for offer in offers]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("Class: A SubClassOf: borrows some Boa|", ["Boat"]),
        ("Class: A SubClassOf: borrows value b|", ["bob"]),
        ("Class: A SubClassOf: beam some bo|", ["xsd:boolean"]),
        ("Class: A SubClassOf: borrows onl|", ["only"]),
        ("Class: A\n  SubC|", ["SubClassOf:"]),
        ("Class: A SubClassOf: kay|", ["obo:B_0001"]),
        ("Class: A SubClassOf: 'sea k|", ["'sea kayak'"]),
        ("Class: A SubClassOf: 'tw|", ["obo:B_0002", "obo:B_0003"]),
        ("Class: A SubClassOf: obo:B_0003|", ["obo:B_0003"]),
        ("Class: A SubClassOf: :Boa|", [":Boat"]),
        ("Class: A SubClassOf: <http://e/#Boa|", ["<http://e/#Boat>"]),
        ("Class: A SubClassOf: Undeclared\nClass: B SubClassOf: Und|", ["Undeclared"]),
        ("Class: Bo|", []),
        ("ObjectProperty: inv|", []),
        ("Individual: |", []),
        ("Class: 'sea k|", ["'sea kayak'"]),
        ("Class: A # Bo|", []),
        ('Class: A Annotations: rdfs:label "Bo|"', []),
    ],
)
def test_manchester(typed, expected):
    assert offered(MANCHESTER + typed, "a.omn") == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("SubCl|", ["SubClassOf"]),
        ("SubClassOf(:b|", [":Boat"]),
        ("SubClassOf(:Boat Some|", ["ObjectSomeValuesFrom", "DataSomeValuesFrom"]),
        ("SubClassOf(:Boat ObjectMinCardinality(|", []),
        ("SubClassOf(:Boat ObjectMinCardinality(2 :b|", [":borrows"]),
        ("SubClassOf(:Boat DataHasValue(:b|", [":beam"]),
        ("SubClassOf(:Boat :Boat |", []),
        ('ClassAssertion(Annotation(rdfs:label "x"@en) ObjectOneOf(:bob) :b|', [":bob"]),
        ('DataPropertyAssertion(:beam :bob "1"^^xsd:boo|', ["xsd:boolean"]),
        ("HasKey(:Boat (:b|", [":borrows"]),
        ("HasKey(:Boat () (:b|", [":beam"]),
        ("Declaration(Class(:Bo|", []),
        ("Declaration(Named|", ["NamedIndividual"]),
        ("AnnotationAssertion(lab|", ["rdfs:label"]),
        ("SubClassOf(<http://e/#B|", ["<http://e/#Boat>"]),
        ("SubObjectPropertyOf(Chain|", ["ObjectPropertyChain"]),
        ("# Sub|", []),
    ],
)
def test_functional(typed, expected):
    assert offered(FUNCTIONAL + typed + "\n)", "a.ofn") == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("A ⊑ b|", ["Boat"]),
        ("A ⊑ ∃b|", ["borrows"]),
        ("A ⊑ ≥2 b|", ["borrows"]),
        ("A ⊑ ∀borrows.b|", ["Boat"]),
        ("A ⊑ {b|", ["bob"]),
        ("A ⊑ Boat |", ["⊑", "≡", "⊓", "⊔"]),
        ("Boat(b|", ["bob"]),
        ("Trans(b|", ["borrows"]),
        ("borrows ⊑ b|", ["borrows"]),
        ("b|", ["Boat", "bob", "borrows"]),
        ("A ⊑ Novel|", []),
        ("A ⊑ Boat \\sqcap|", ["⊓"]),
        ("A \\sqsub|", ["⊑"]),
        ("a \\approx|", ["≈"]),
        ("A ⊑ Boat \\\\|", []),
        ("A ⊑ Boat % \\sqcap|", []),
    ],
)
def test_dl(typed, expected):
    assert offered(DL + typed, "a.dl") == expected


def test_dl_operators_are_spelt_as_in_the_file():
    assert offered("A sub exists r.B\nC sub B a|", "a.dl") == ["and"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (MANCHESTER + "Class: A SubClassOf: beam some int[> 1], 'sea kayak' # x", "a.omn"),
        (FUNCTIONAL + 'HasKey(:Boat (:borrows) ()) Annotation(:a "x"^^:t) ))(', "a.ofn"),
        (DL + "(a, b) : r⁻; ¬r(a, b), a ≠ b\n$\\{a\\} \\sqsubseteq (=2 inv(r).Self)$", "a.dl"),
    ],
)
def test_every_place_in_every_beginning_of_a_text_gets_an_answer(text, name):
    parser = Parser()
    for end in range(len(text) + 1):
        for document in (parser.parse(text[:end], name=name), parser.parse(text, name=name)):
            word, _ = completions(document, end, Names(document))
            assert word.start <= end <= word.end and "\n" not in text[word.start : end]


def test_closer_matches_rank_first():
    best = Matcher("sea").best
    assert [best(text)[0] for text in ("Sea", "seat", "hasSeat", "StrongEastAir")] == [0, 1, 2, 3]
    assert best("disease") is None
    assert best("StrongEastAir", "rough sea") == (2, "rough sea")
