"""Each mistake is marked «so», with its message and the text after its first quick fix."""

import pytest
from owltally_grammars.document import Effect

from tests.grammars.manchester.support import axioms, edited, errors, parse

DECLARATIONS = """
Class: Animal Class: Fish Class: Cat ObjectProperty: eats DataProperty: age Individual: tom"""

MISTAKES = [
    ("Class: Cat «SubClassOf:»Animal", "needs a space", "Class: Cat SubClassOf: Animal"),
    ("«Class:»Cat SubClassOf: Animal", "needs a space", "Class: Cat SubClassOf: Animal"),
    ("«Object Property :» p", "no spaces", "ObjectProperty: p"),
    ("Class: Cat «SubClassOf :» Fish", "no spaces", "Class: Cat SubClassOf: Fish"),
    ("«Class :»Cat", "no spaces", "Class: Cat"),
    ("Class: Cat\n «Sub Class Of:» Fish", "no spaces", "Class: Cat\n SubClassOf: Fish"),
    ("Class: Cat «Subclass:» Fish", "mean 'SubClassOf:'", "Class: Cat SubClassOf: Fish"),
    ("Class: Cat «SubClassOf» Fish", "needs a colon", "Class: Cat SubClassOf: Fish"),
    ("Class: Cat\n«Clas:» Dog", "mean 'Class:'", "Class: Cat\nClass: Dog"),
    ("Class: Cat\n«Concept:» Dog", "neither a keyword nor", None),
    ("Class: Cat «Range:» Animal", "belongs in a frame of 'ObjectProperty:'", None),
    ("Individual: tom «SubClassOf:» Cat", "not of 'Individual:'", "Individual: tom Types: Cat"),
    ("«SubClassOf:» Animal", "needs a frame", None),
    ("«hello» world", "a frame such as 'Class:'", None),
    ("«Class:»", "Expected a name", None),
    ("Class: «Wild Cat»", "space", "Class: Wild_Cat"),
    ("Class: Cat«,» Dog", "'Class:' of its own", None),
    ("Class: Cat SubClassOf: eats exactly «Fish»", "whole number", None),
    ("Class: Cat SubClassOf: eats min «-1»", "0 or more", None),
    (
        "Class: Cat SubClassOf: eats «som» Fish",
        "mean 'some'",
        "Class: Cat SubClassOf: eats some Fish",
    ),
    ("Class: Cat SubClassOf: Fish «&» Cat", "mean 'and'", "Class: Cat SubClassOf: Fish and Cat"),
    ("Class: Cat SubClassOf: eats «Fish»", "'some' or 'and', is missing", None),
    ("Class: Cat SubClassOf: eats «some»", "a class expression after 'some'", None),
    ("Class: Cat SubClassOf: eats some «and» Fish", "but found 'and'", None),
    ("Class: Cat SubClassOf: «only»", "but found 'only'", None),
    ("Class: Cat SubClassOf: age «>» 5", "age some xsd:integer[> 2]", None),
    ("Class: Cat SubClassOf: «¬Fish»", "Expected a class", "Class: Cat SubClassOf: not Fish"),
    ("Class: Cat SubClassOf: «Fish.»", "full stop", "Class: Cat SubClassOf: Fish"),
    ("Class: Cat SubClassOf: «(»Fish", "never closed", "Class: Cat SubClassOf: (Fish)"),
    ("Class: Cat SubClassOf: Fish«)»", "closes nothing", None),
    ("Class: Cat SubClassOf: (Fish«,» Cat)", "join the parts", None),
    ("Class: Cat SubClassOf: Fish«,»", "No item follows", "Class: Cat SubClassOf: Fish"),
    (
        "Class: Cat SubClassOf: Fish,«,» Cat",
        "Nothing stands before",
        "Class: Cat SubClassOf: Fish, Cat",
    ),
    (
        "Class: Cat SubClassOf: Fish\n  «Cat»",
        "comma is missing",
        "Class: Cat SubClassOf: Fish,\n  Cat",
    ),
    (
        'Class: Cat SubClassOf: Fish«,» Annotations: rdfs:label "x"',
        "No item follows",
        'Class: Cat SubClassOf: Fish Annotations: rdfs:label "x"',
    ),
    ("Class: Cat DisjointWith: Fish ,«...»", "left out", None),
    ("Class: Cat «// a pet»", "starts with '#'", "Class: Cat # a pet"),
    ("Class: Cat «/* a pet */» SubClassOf: Fish", "starts with '#'", None),
    ("«/** A pet,\r\n * no Class: Dog\r\n */»", "starts with '#'", "# A pet,\r\n # no Class: Dog"),
    ("«Cat SubClassOf» Animal", "'Class: Cat SubClassOf: …'", None),
    ("«/* not closed»\nClass: Dog", "starts with '#'", None),
    ('Class: Cat Annotations: rdfs:label «"cat»', "no closing quotation mark", None),
    ("Class: Cat SubClassOf: «'»sea kayak", "no closing quote", None),
    ("Class: Cat SubClassOf: «<»http://a/b c>", "no closing '>'", None),
    ("Class: «http://a/b#c»", "angle brackets", "Class: <http://a/b#c>"),
    ("Class: Cat SubClassOf: Fish «\x07»", "U+0007", None),
    ("Class: «_:x»", "anonymous individual", None),
    ("Prefix: ex: «http://a/»", "angle brackets", "Prefix: ex: <http://a/>"),
    ("Prefix: «ex» <http://a/>", "colon", "Prefix: ex: <http://a/>"),
    ("Prefix: ex:«=»<http://a/>", "like this", "Prefix: ex: <http://a/>"),
    ("«Prefix» ex: <http://a/>", "needs a colon", "Prefix: ex: <http://a/>"),
    ("Class: «xds:»A", "mean 'xsd:'", "Class: xsd:A"),
    ("Class: «zoo:»A", "not declared", "Prefix: zoo: <http://example.org/zoo#>\nClass: zoo:A"),
    ("Individual: tom Facts: age «value» 3", "without the word", "Individual: tom Facts: age 3"),
    ("Individual: tom Facts: eats «3»", "'eats' is an object property", None),
    (
        "Individual: tom Facts: age «old»",
        "'age' is a data property",
        'Individual: tom Facts: age "old"',
    ),
    ("Class: Cat SubClassOf: age some «Fish»", "'Fish' is a class", None),
    ("Class: Cat SubClassOf: eats some «xsd:int»", "is a datatype", None),
    ("Datatype: Small Class: Cat SubClassOf: «Small»", "is a datatype", None),
    ("Class: Cat SubClassOf: inverse «age» some Fish", "'age' is a data property", None),
    ("Class: Cat SubClassOf: «rdfs:label» min 1", "is an annotation property", None),
    ("Class: Cat SubClassOf: age some («eats some Fish»)", "Expected a data range", None),
    ("DataProperty: age Characteristics: «Transitive»", "can be Functional", None),
    (
        "DataProperty: age Range: string[«minlenght» 1]",
        "not a facet",
        "DataProperty: age Range: string[minLength 1]",
    ),
    (
        'Class: A Annotations: rdfs:label "x" Class: B Annotations: rdfs:label "x" Class: «\'x\'»',
        "the label of 2 entities",
        None,
    ),
]


@pytest.mark.parametrize(("marked", "message", "mended"), MISTAKES)
def test_the_place_the_cause_and_the_fix(marked, message, mended):
    text = marked.replace("«", "").replace("»", "")
    (problem,) = errors(parse(text + DECLARATIONS))
    assert problem.span == (marked.index("«"), marked.index("»") - 1)
    assert message in problem.message
    if mended is not None:
        assert edited(text, problem.suggestions[0].edits) == mended
        assert not errors(parse(mended + DECLARATIONS))


@pytest.mark.parametrize(
    "head",
    ["Clas: Cat", "Class Cat", "Class:Cat", "Class :Cat", "Klasse Cat", "Concept: Cat", "Cat"],
)
@pytest.mark.parametrize("above", ["Fish", "Fish Fish", "Fish,\n  Fish\n  Range: Fish"])
def test_the_sections_of_a_broken_frame_do_not_go_to_the_one_above(head, above):
    text = (
        f"Class: Dog\n  SubClassOf: {above}\n{head}\n  SubClassOf: Feline\nClass: A SubClassOf: B"
    )
    assert errors(parse(text))
    assert set(axioms(text)) - {"SubClassOf(Dog Fish)"} == {"SubClassOf(A B)"}


@pytest.mark.parametrize(
    ("section", "kept"),
    [
        ("SubClassOf: A, r min, B", ["SubClassOf(X A)", "SubClassOf(X B)"]),
        ("SubClassOf: r some DisjointWith: B", ["DisjointClasses(X B)"]),
        ("SubClassOf: A Disjoint: B, C", ["SubClassOf(X A)"]),
        ("SubClassOf: r only A, B}", []),
        ("SubClassOf: A, r only (B, C", ["SubClassOf(X A)"]),
        ("DisjointUnionOf: A, B, C D", []),
        ("HasKey: p, q, 3", []),
        ("SubClassOf : A", ["SubClassOf(X A)"]),
    ],
)
def test_only_what_is_sure_is_kept(section, kept):
    assert axioms(f"Class: X {section}") == kept


@pytest.mark.parametrize(
    ("above", "indent", "keyword"),
    [
        ("Class: X\n  SubClassOf: r some A", "  ", "EquivalentTo"),
        ("Class: X\n  DisjointUnionOf: A, B", "", "Class"),
        ("DisjointClasses: A, B", "", "Individual"),
        ("Individual: i\n  Facts: r j", "", "ObjectProperty"),
    ],
)
def test_a_half_typed_keyword_costs_nothing_above_it(above, indent, keyword):
    for length in range(1, len(keyword) + 1):
        text = f"{above}\n{indent}{keyword[:length]}\nClass: Y"
        assert errors(parse(text))
        assert axioms(text) == axioms(above)


def test_a_word_that_may_go_on_with_the_item_costs_it():
    assert axioms("Class: X\n  DisjointUnionOf: A, B\n    C") == []
    assert axioms("Class: C\nClass: X\n  DisjointUnionOf: A, B\n  C") == []


def test_what_a_c_comment_holds_is_not_read():
    text = "Class: A\n/*\n  SubClassOf: Nothing\nClass: B\n*/\n  SubClassOf: C"
    assert axioms(text) == ["SubClassOf(A C)"]


def test_a_star_starts_a_comment_unless_it_is_in_a_name():
    text = "Prefix: * the default\n : <urn:x#>\nClass: A*\nClass: B SubClassOf: A* * , Nothing\n"
    document = parse(text)
    [statement] = document.statements
    assert statement.axiom.sup.iri == "urn:x#A*"
    assert [problem.effect for problem in document.problems] == [Effect.NONE] * 2
    assert edited(text, document.problems[1].suggestions[0].edits).endswith("A* # , Nothing\n")


def test_an_open_string_costs_its_line_only():
    text = 'Class: A Annotations: rdfs:label "a\nClass: B Annotations: rdfs:label "b" SubClassOf: A'
    assert axioms(text) == ["SubClassOf(B A)"]


def test_every_broken_keyword_is_shown_in_one_run():
    assert len(errors(parse("Class:A\nSubClassOf:B\nClass:B\nClas: C\n"))) == 4


def test_what_cannot_be_checked_is_set_aside():
    document = parse("Class: Cat SubClassOf: (age, age) some Ratio" + DECLARATIONS)
    assert [problem.effect for problem in document.problems] == [Effect.UNKNOWN]
    assert not document.statements
