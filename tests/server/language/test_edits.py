"""Renaming and formatting, which must never damage a text."""

import random

import pytest
from owltally.language.navigation import mention_at
from owltally.language.renaming import new_iri, renaming
from owltally_grammars.document import Span
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser
from owltally_grammars.text.decoding import decode
from owltally_grammars.text.renaming import Refusal

OMN = "Prefix: : <http://e/#>\nPrefix: ex: <http://e/#>\nPrefix: o: <http://o/>\n"
OFN = "Prefix(:=<http://e/#>)\nOntology(\n"


def applied(text, edits):
    for (start, end), new in sorted(edits, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def renamed(marked, typed, name):
    document = Parser().parse(marked.replace("|", ""), name=name)
    entity = mention_at(document, marked.index("|")).entity
    return applied(document.text, renaming(document, entity, new_iri(document, entity, typed)))


@pytest.mark.parametrize(
    ("before", "typed", "after"),
    [
        (
            "Class: |A SubClassOf: :A, ex:A, <http://e/#A>, o:A, AA # A",
            "B",
            "Class: B SubClassOf: :B, ex:B, <http://e/#B>, o:A, AA # A",
        ),
        (
            "Class: |A Annotations: rdfs:label \"a\"\nClass: C SubClassOf: 'a'",
            "B",
            "Class: B Annotations: rdfs:label \"a\"\nClass: C SubClassOf: 'a'",
        ),
        (
            "Class: |A Annotations: skos:prefLabel \"A\"\nClass: C SubClassOf: 'A'",
            "B",
            'Class: B Annotations: skos:prefLabel "A"\nClass: C SubClassOf: B',
        ),
        (
            "Class: 'A' Annotations: rdfs:label \"A\"\nClass: C SubClassOf: |A",
            "B",
            'Class: B Annotations: rdfs:label "A"\nClass: C SubClassOf: B',
        ),
        ("Class: |'a b'\nClass: C SubClassOf: 'a b'", "B", "Class: B\nClass: C SubClassOf: B"),
        ("Class: |A SubClassOf: ex:A", "o:B", "Class: o:B SubClassOf: o:B"),
        ("Class: |A", "some", "Class: :some"),
        ("Class: |A\nIndividual: A", "B", "Class: B\nIndividual: B"),
        ("Class: |A\nClass: C SubClassOf: (A and", "B", "Class: B\nClass: C SubClassOf: (B and"),
        ("Class: A\nClass: C SubClassOf: (|A and", "B", "Class: B\nClass: C SubClassOf: (B and"),
        (
            "Class: |A Annotations: rdfs:seeAlso A\nRule: A(?x) -> A(?x)",
            "B",
            "Class: B Annotations: rdfs:seeAlso B\nRule: B(?x) -> B(?x)",
        ),
    ],
)
def test_renaming_in_manchester(before, typed, after):
    assert renamed(OMN + before, typed, "a.omn") == OMN + after


def test_renaming_in_functional_syntax():
    text = (
        'Declaration(Class(:{0}))\nAnnotationAssertion(rdfs:label :{1} ":A")\nSubClassOf(:{1}\n'
        "DLSafeRule(Body(ClassAtom(:{1} Variable(:x))) Head())\n)"
    )
    assert renamed(OFN + text.format("|A", "A"), "B", "a.ofn") == OFN + text.format("B", "B")


@pytest.mark.parametrize(
    ("before", "typed", "after"),
    [
        ("|X_1 ⊑ X₁ ⊓ X_{1} ⊓ X_2 # X_1", "Y", "Y ⊑ Y ⊓ Y ⊓ X_2 # X_1"),
        ("|A ⊑ \\mathsf{A}", "B", "B ⊑ \\mathsf{B}"),
        ("|A ⊑ B", "sea kayak", "'sea kayak' ⊑ B"),
        ("|A ⊑ B", "and", "'and' ⊑ B"),
        ("|A ⊑ B\nC ⊑ (A ⊓", "D", "D ⊑ B\nC ⊑ (D ⊓"),
    ],
)
def test_renaming_in_dl(before, typed, after):
    assert renamed(before, typed, "a.dl") == after


@pytest.mark.parametrize(
    ("marked", "typed", "why"),
    [
        ("Class: |A", " ", "empty"),
        ("Class: |A", "a b", "cannot contain ' '"),
        ("Class: |A", "a#b", "cannot contain '#'"),
        ("Class: |A", "no:B", "prefix no: is not declared"),
        ("Class: |A", "<B>", "not a full IRI"),
        ("Class: |A", "owl:Thing", "reserves"),
        ("Individual: |a", "_:a", "anonymous"),
        ("Class: A SubClassOf: |owl:Thing", "B", "part of OWL"),
    ],
)
def test_renaming_is_refused(marked, typed, why):
    with pytest.raises(Refusal, match=why):
        renamed(OMN + marked, typed, "a.omn")


def formatted(text, name):
    document = Parser().parse(text, name=name)
    return applied(text, notation_of(document).layout(document, "  "))


def test_functional_layout():
    before = (
        "Prefix( : = <http://e/#> )  Ontology( <http://e/>\n\n\n\n   # kept  as is\n"
        "  SubClassOf (:A\nObjectUnionOf( :B   # why\n:C\n) )  SubClassOf(:B  :C)\n"
        "SubClassOf(  :Broken  )\n"
        'DataPropertyAssertion(:p :a "x  y" ^^ xsd:string)\n  )'
    )
    assert formatted(before, "a.ofn") == (
        "Prefix(:=<http://e/#>)\nOntology(<http://e/>\n\n# kept  as is\n"
        "SubClassOf(:A\n  ObjectUnionOf(:B   # why\n    :C\n  ))\nSubClassOf(:B :C)\n"
        "SubClassOf(  :Broken  )\n"
        'DataPropertyAssertion(:p :a "x  y"^^xsd:string)\n)\n'
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("A⊑ ∃ r ⁻ . ( B⊔¬ C )  # why", "A ⊑ ∃r⁻.(B ⊔ ¬C)  # why"),
        ("A  sub  exists  r . B and >=2 r.{ a,b }", "A sub exists r.B and >= 2 r.{a, b}"),
        ("r ( a,b );a:C", "r(a, b); a : C"),
        ("$A  \\sqsubseteq  B$", "$A  \\sqsubseteq  B$"),
        ("A⊑  ⊓ B", "A⊑  ⊓ B"),
    ],
)
def test_dl_layout(before, after):
    assert formatted(before, "a.dl") == after


def meaning(text, name):
    document = Parser().parse(text, name=name)
    highlights = notation_of(document).highlights(document, Span(0, len(text)))
    return (
        [statement.axiom for statement in document.statements],
        list(document.annotations),
        [problem.code for problem in document.problems],
        [text[start:end] for (start, end), colour in highlights if colour == "comment"],
    )


SAMPLES = {
    "a.omn": OMN + 'Class: A # one\n SubClassOf: r min 2 (B or not {a, b}), d value "x"@en\n',
    "a.ofn": OFN + 'SubClassOf(:A # one\n ObjectUnionOf(:B DataHasValue(:d "x"@en)))\n'
    'AnnotationAssertion(rdfs:label :A "a\n b") # two\n)',
    "a.dl": "A ⊑ ≥2 r⁻.(B ⊔\n ¬{a, b}) # one\nr o s sub t; ~r(a, b)\nA == not B & =2 inv(r).C\n",
}


@pytest.mark.parametrize("name", SAMPLES)
def test_layout_keeps_meaning_and_comments_of_mangled_texts(name):
    chance = random.Random(name)
    for _ in range(300):
        text = SAMPLES[name]
        for _ in range(chance.randrange(6)):
            at = chance.randrange(len(text))
            text = (
                text[:at]
                + chance.choice(["", " ", "  ", "\n", "\r\n"])
                + text[at + chance.randrange(2) :]
            )
        once = formatted(text, name)
        assert meaning(once, name) == meaning(text, name), text
        assert formatted(once, name) == once, text


def test_layout_keeps_the_meaning_of_the_shared_cases(shared):
    paths = [path for suffix in ("dl", "ofn") for path in (shared / "cases").rglob(f"*.{suffix}")]
    assert paths
    for path in paths[:60]:
        text = decode(path.read_bytes()).text
        assert meaning(formatted(text, path.name), path.name) == meaning(text, path.name), path
