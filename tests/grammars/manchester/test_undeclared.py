import pytest
from owltally_grammars.document import Effect
from owltally_grammars.manchester.undeclared import MAX_REPORTED

from tests.grammars.manchester.support import edited, parse, written


def fixes(text):
    (problem,) = parse(text).problems
    assert problem.effect is Effect.NONE
    return {title: edited(text, edits) for title, edits in problem.suggestions}


def test_a_misspelt_name_is_reported_once_and_mended_everywhere():
    text = "Class: Animal\r\nClass: Cat SubClassOf: Aniaml\r\nClass: Dog SubClassOf: Aniaml\r\n"
    assert fixes(text) == {
        "Change to 'Animal'": text.replace("Aniaml", "Animal"),
        "Declare 'Aniaml' as a class": text + "\r\nClass: Aniaml\r\n",
    }


@pytest.mark.parametrize(
    ("text", "first_fix"),
    [
        ("Class: Cat SubClassOf: owl:thing", "Change to 'owl:Thing'"),
        ("DataProperty: d Range: xsd:interger", "Change to 'xsd:integer'"),
        ("Prefix: e: <urn:e:> Class: e:Pet Class: Cat SubClassOf: Pet", "Change to 'e:Pet'"),
        (
            "Class: E1 Annotations: rdfs:label \"sea kayak\" SubClassOf: 'see kayak'",
            "Change to 'sea kayak'",
        ),
        (
            'Class: E1 Annotations: rdfs:label "kayak" SubClassOf: kayak',
            "Change to the label 'kayak', in quotes",
        ),
        ("Class: Part101 SubClassOf: Part102", "Declare 'Part102' as a class"),
        ("Class: Cat SubClassOf: Car", "Declare 'Car' as a class"),
        ("Class: Eats SubClassOf: eats min 1 # no end", "Declare 'eats' as an object property"),
        ("Individual: a Facts: age 3", "Declare 'age' as a data property"),
        (
            "# Top\nOntology: <o> AnnotationProperty: skos:note",
            "Add 'Prefix: skos: <http://www.w3.org/2004/02/skos/core#>'",
        ),
    ],
)
def test_the_first_fix_is_the_likely_one_and_every_fix_works(text, first_fix):
    mended = fixes(text)
    assert next(iter(mended)) == first_fix
    assert all(not parse(each).problems for each in mended.values())


def test_a_name_of_another_kind_is_named_as_that():
    (problem,) = parse("ObjectProperty: eats Class: Cat SubClassOf: eats").problems
    assert problem.message == "'eats' is declared as an object property, but used here as a class."


def test_built_in_and_anonymous_names_need_no_frame():
    text = 'Individual: a Types: owl:Thing SameAs: _:b Annotations: rdfs:label "1"^^xsd:date'
    assert not parse(text).problems


def test_a_file_without_declarations_is_not_buried_in_warnings():
    document = parse("DisjointClasses: " + ", ".join(f"C{n}" for n in range(MAX_REPORTED + 20)))
    *named, rest = document.problems
    assert len(named) == MAX_REPORTED
    assert written(document, rest.span) == f"C{MAX_REPORTED}"
    assert "20 in all" in rest.message


def test_swapped_letters_in_a_short_name():
    (problem,) = parse("Class: Leg Class: Lag Class: A SubClassOf: Lge").problems
    assert [each.title for each in problem.suggestions][:-1] == ["Change to 'Leg'"]


def test_a_label_is_told_from_the_name_that_looks_like_it():
    text = 'Class: C_001 Annotations: rdfs:label "Pizza" Class: A SubClassOf: Pizza'
    (problem,) = parse(text).problems
    assert problem.message.endswith("Did you mean the label 'Pizza', in quotes?")
    assert problem.suggestions[0].edits[0].text == "'Pizza'"
