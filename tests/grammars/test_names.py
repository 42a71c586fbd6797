import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.parser import Parser
from owltally_reasoner.owl import THING, Class, Not

MAIN = """
Prefix: : <urn:t:>  Prefix: obo: <urn:obo/>  Prefix: part_of: <urn:obo/BFO_0000050>
Class: Cat Annotations: rdfs:label "chat"@fr, rdfs:label "house\n cat"@en, rdfs:comment "Purrs."
Class: <urn:far/Dog>  Class: <urn:far/Cat>
"""
IMPORTED = 'Class: <urn:obo/GO_0005634> Annotations: rdfs:label "nucleus"'


@pytest.fixture(scope="module")
def names():
    return Names(Parser().parse(MAIN), Parser().parse(IMPORTED))


@pytest.mark.parametrize(
    ("iri", "written", "short", "display"),
    [
        ("urn:t:Cat", "Cat", "Cat", "Cat"),
        ("urn:t:some", ":some", "some", "some"),
        ("urn:t:Thing", ":Thing", "Thing", "Thing"),
        (THING.iri, "owl:Thing", "owl:Thing", "owl:Thing"),
        ("urn:far/Dog", "<urn:far/Dog>", "Dog", "Dog"),
        ("urn:far/Cat", "<urn:far/Cat>", "<urn:far/Cat>", "<urn:far/Cat>"),
        ("urn:obo/BFO_0000050", "part_of:", "part_of:", "part_of:"),
        ("urn:obo/GO_0005634", "obo:GO_0005634", "obo:GO_0005634", "'nucleus'"),
    ],
)
def test_the_three_ways_to_name(names, iri, written, short, display):
    assert (
        notation_of(Syntax.MANCHESTER).namer(names)(iri),
        names.short(iri),
        names.display(iri),
    ) == (written, short, display)


def test_labels_and_comments(names):
    cat = Class("urn:t:Cat")
    assert (names.label(cat), names.comment(cat)) == ("house cat", "Purrs.")
    assert names.label("urn:far/Dog") is None


def test_labels_are_printed_only_for_reading(names):
    term = Not(Class("urn:obo/GO_0005634"))
    assert notation_of(Syntax.MANCHESTER).render(term, names.for_reading()) == "not 'nucleus'"
    assert notation_of(Syntax.MANCHESTER).render(term, names) == "not obo:GO_0005634"


def test_functional_syntax_has_no_simple_names(names):
    assert notation_of(Syntax.FUNCTIONAL).namer(names)("urn:t:Cat") == ":Cat"


def test_a_prefix_that_changes_its_meaning_is_not_used():
    document = Parser().parse("Prefix: e: <urn:1:> Class: e:A Prefix: e: <urn:2:> Class: e:A")
    assert notation_of(document).namer(Names(document))("urn:1:A") == "<urn:1:A>"


def test_a_memo_follows_the_labels():
    parser, memo = Parser(), {}
    for label in ("one", "one", "two"):
        document = parser.parse(f'Class: <urn:a> Annotations: rdfs:label "{label}"')
        assert Names(document, memo=memo).label("urn:a") == label
