import pytest
from owltally_grammars.document import Span
from owltally_grammars.manchester.editing import removal
from owltally_grammars.manchester.expecting import expected_at
from owltally_grammars.manchester.formatting import formatting
from owltally_grammars.manchester.highlighting import highlights

from tests.grammars.manchester.support import edited, parse, written

DECLARATIONS = "ObjectProperty: eats DataProperty: age Class: Fish\n"
EXPRESSION = "Class ObjectProperty DataProperty"


def expectation(marked):
    text = DECLARATIONS + marked
    document = parse(text.replace("|", ""))
    return document, expected_at(document, text.index("|"))


@pytest.mark.parametrize(
    ("marked", "kinds"),
    [
        ("Class: A SubClassOf: |", EXPRESSION),
        ("Class: A SubClassOf: B B, Fi|", EXPRESSION),
        ("Class: A SubClassOf: eats some (A or |", EXPRESSION),
        ("Class: A SubClassOf: age some (xsd:int or |", "Datatype"),
        ("Class: A SubClassOf: age some xsd:int and |", EXPRESSION),
        ("Class: A SubClassOf: eats value |", "Individual"),
        ("Class: A SubClassOf: age value |", ""),
        ('Class: A SubClassOf: age value "1"^^|', "Datatype"),
        ("Class: A SubClassOf: {a, |", "Individual"),
        ("Class: A SubClassOf: inverse |", "ObjectProperty"),
        ("Class: A SubClassOf: eats min |", ""),
        ("Class: A SubClassOf: Annotations: |", "AnnotationProperty"),
        ('Class: A SubClassOf: Annotations: p "x"@en |', EXPRESSION),
        ('Class: A Annotations: p "x", |', "AnnotationProperty"),
        ("DataProperty: d Range: |", "Datatype"),
        ("DataProperty: d EquivalentTo: |", "DataProperty"),
        ("Individual: a Facts: |", "ObjectProperty DataProperty"),
        ("Individual: a Facts: eats |", "Individual"),
        ("DifferentIndividuals: a, |", "Individual"),
        ("Class: A SubClassOf: # a |", ""),
        ('Class: A Annotations: p "a| b"', ""),
    ],
)
def test_the_kinds_of_name_that_fit(marked, kinds):
    assert " ".join(kind.__name__ for kind in expectation(marked)[1].kinds) == kinds


@pytest.mark.parametrize(
    ("marked", "offered", "withheld"),
    [
        ("Class: A\n  Sub|", "SubClassOf: Class:", "Range: SuperClassOf:"),
        ("Cla|ss: A", "Class: SubClassOf:", "Facts:"),
        ("Class: A SubClassOf: eats |", "some min Self", "and not"),
        ("Class: A SubClassOf: age |", "some value", "Self"),
        ("Class: A SubClassOf: Fish |", "and or DisjointWith:", "some"),
        ("Class: A SubClassOf: eats some |", "not inverse", "and Class:"),
        ("Class: A SubClassOf: age some xsd:int[|", ">= length", "some"),
        ("ObjectProperty: r Characteristics: |", "Transitive", "some"),
        ("DataProperty: d Characteristics: |", "Functional", "Transitive"),
    ],
)
def test_the_keywords_that_fit(marked, offered, withheld):
    keywords = set(expectation(marked)[1].keywords)
    assert keywords >= set(offered.split())
    assert keywords.isdisjoint(withheld.split())


@pytest.mark.parametrize(
    ("marked", "word"),
    [("ex:Fi|sh", "ex:Fish"), ("'sea ka|", "'sea ka"), ("(|", ""), ("<http://a/|", "<http://a/")],
)
def test_the_word_that_a_completion_replaces(marked, word):
    document, found = expectation("Class: A SubClassOf: " + marked)
    assert written(document, found.span) == word
    assert found.kinds


def test_frames_and_sections():
    document = parse(
        "Ontology: <o>\nclass: A\n  subclassof: B # c\n  Annotations: p 1\n\n# d\nClass: B"
    )
    _, frame, last = document.frames
    assert (frame.keyword, written(document, frame.subject.span)) == ("Class:", "A")
    assert written(document, frame.span).endswith("p 1")
    assert [(keyword, written(document, span)) for keyword, span in frame.sections] == [
        ("SubClassOf:", "subclassof: B"),
        ("Annotations:", "Annotations: p 1"),
    ]
    assert document.frame_before(last.span.start) == frame
    assert document.frames_in(Span(20, 21)) == [frame]


def test_a_keyword_that_is_used_as_a_name_is_not_highlighted():
    document = parse('Class: A SubClassOf: value value "x", length min 2 # c')
    assert [(written(document, span), kind) for span, kind in highlights(document)] == [
        ("Class:", "keyword"),
        ("SubClassOf:", "keyword"),
        ("value", "operator"),
        ('"x"', "string"),
        ("min", "operator"),
        ("2", "number"),
        ("# c", "comment"),
    ]


def test_formatting():
    text = (
        "Prefix:  : <a>  Prefix: b: <b> Ontology: <o>\n# Cats\n  Class:  A SubClassOf: r some ( B\n"
        "or C ) ,D   # why\n\n\n\n# next\nDisjointWith:\nE\nClass: Wild   Cat\nClass:   Z"
    )
    assert edited(text, formatting(parse(text), "  ")) == (
        "Prefix: : <a>\nPrefix: b: <b>\n\nOntology: <o>\n\n# Cats\nClass: A\n"
        "  SubClassOf: r some (B\n"
        "      or C), D   # why\n\n  # next\n  DisjointWith:\n    E\n\n"
        "Class: Wild   Cat\nClass: Z\n"
    )


@pytest.mark.parametrize(
    ("text", "after"),
    [
        ("Class: A\n  SubClassOf: X\n  SubClassOf: B\n", "Class: A\n  SubClassOf: B\n"),
        ("Class: A\r\n  SubClassOf:\r\n    X\r\n", "Class: A\r\n"),
        ("Class: A SubClassOf: X, B", "Class: A SubClassOf: B"),
        ("Class: A SubClassOf: B, X Class: B", "Class: A SubClassOf: B Class: B"),
        ("Class: A SubClassOf: B, Annotations: p 1, p 2 (X), C", "Class: A SubClassOf: B, C"),
        ("Class: A SubClassOf:\n  B, # b\n  X\n", "Class: A SubClassOf:\n  B # b\n"),
        ("Class: A\n  SubClassOf: X # why\n", "Class: A\n  # why\n"),
        ("Class: A DisjointUnionOf: B, X", "Class: A"),
        ("Class: A\nDisjointClasses: A, X\nClass: B", "Class: A\nClass: B"),
        ("Class: r some A\n  SubClassOf: X\nClass: B", "Class: B"),
    ],
)
def test_removal(text, after):
    document = parse(text)
    (statement,) = (each for each in document.statements if "X" in written(document, each.span))
    assert edited(text, removal(document, statement)) == after


def test_format_leaves_a_frames_last_comments_with_it():
    text = (
        "Class: A\n SubClassOf: B # b\n     # C\n # DisjointWith: D\n# About B\nClass: B\n\t# end\n"
    )
    laid_out = edited(text, formatting(parse(text), "  "))
    assert laid_out.splitlines() == [
        *("Class: A", "  SubClassOf: B # b", "    # C", "  # DisjointWith: D"),
        *("", "# About B", "Class: B", "  # end"),
    ]
    assert formatting(parse(laid_out), "  ") == []
