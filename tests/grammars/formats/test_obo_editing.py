"""Edits, renames and completion in OBO."""

import pytest
from owltally.language.completion import completions
from owltally.language.renaming import new_iri, renaming
from owltally_grammars.editing import Removal, Replacement, Revision, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.notation import notation_of
from owltally_grammars.text.renaming import Refusal
from owltally_reasoner import owl

from tests.grammars.formats.reading import applied, parse
from tests.grammars.formats.test_obo import OBO, SAMPLE

X1, X2, X3, X4 = (owl.Class(f"{OBO}X_{n}") for n in range(1, 5))
R = owl.ObjectProperty(OBO + "x#r")
TOP = (
    "ontology: x\n\n[Term]\nid: X:2\nname: two\n\n[Term]\nid: X:3\nname: three\n\n[Term]\nid: X:1\n"
)


def revised(document, revision):
    editor = notation_of(document).editor(document, Names(document))
    return applied(document.text, editor.edits(revision))


@pytest.mark.parametrize(
    ("before", "axiom", "after"),
    [
        ("is_a: X:2 {by=me} ! two", owl.SubClassOf(X1, X3), "is_a: X:3 {by=me} ! three"),
        ("is_a: X:2 ! ask Ann", owl.SubClassOf(X1, X3), "is_a: X:3 ! ask Ann"),
        (
            'relationship: r X:2 {minCardinality="5", by="me"} ! two',
            owl.SubClassOf(X1, owl.Min(3, R, X2)),
            'relationship: r X:2 {minCardinality="3", by="me"} ! two',
        ),
        (
            "intersection_of: X:2\nxref: Y:1\nintersection_of: X:3\nintersection_of: X:4",
            owl.EquivalentClasses((X1, owl.And((X2, X4)))),
            "intersection_of: X:2\nxref: Y:1\nintersection_of: X:4",
        ),
        (
            "intersection_of: X:2\nintersection_of: r X:3 ! three",
            owl.SubClassOf(X1, owl.And((X2, owl.Some(R, X3)))),
            "is_a: X:2\nrelationship: r X:3 ! three",
        ),
        (
            "union_of: X:2\nunion_of: X:4",
            owl.EquivalentClasses((X1, owl.Or((X2, X4, X3)))),
            "union_of: X:2\nunion_of: X:4\nunion_of: X:3 ! three",
        ),
    ],
)
def test_a_line_keeps_what_is_not_logic(before, axiom, after):
    document = parse(TOP + before)
    assert revised(document, Revision([Replacement(document.statements[0], axiom)])) == TOP + after


def test_an_axiom_that_is_turned_round_moves_to_the_other_stanza():
    document = parse((TOP + "is_a: X:2\n").replace("\n", "\r\n"))
    revision = Revision([Replacement(document.statements[0], owl.SubClassOf(X2, X1))])
    expected = TOP.replace("two", "two\nis_a: X:1").replace("\n", "\r\n")
    assert revised(document, revision) == expected


def test_what_obo_cannot_say_is_refused():
    document = parse(TOP + "is_a: X:2")
    axiom = owl.SubClassOf(X1, owl.Or((X2, X3)))
    with pytest.raises(Uneditable):
        revised(document, Revision([Replacement(document.statements[0], axiom)]))


def test_removals_also_inside_owl_axioms():
    document = parse(SAMPLE)
    removed = [Removal(document.statements[1]), Removal(document.statements[3])]
    expected = SAMPLE.replace(r"SubClassOf(:A :B)\n", "").replace("inters", "! inters")
    assert revised(document, Revision(removed=removed)) == expected


def test_a_rename_finds_every_id():
    text = SAMPLE + "\n[Term]\nid: X:3\nconsider: X:2\nproperty_value: p X:2\n"
    document = parse(text)
    edits = renaming(document, X2, new_iri(document, X2, "Y:7"))
    assert applied(text, edits) == text.replace("X:2", "Y:7")
    with pytest.raises(Refusal, match="xref"):
        new_iri(document, owl.ObjectProperty(OBO + "BFO_0000050"), "piece_of")


@pytest.mark.parametrize(
    ("typed", "first"),
    [("is_a: thr", "X:3"), ("disj", "disjoint_from:"), ("is_obsolete: t", "true")],
)
def test_completion(typed, first):
    document = parse(TOP + typed)
    assert completions(document, len(document.text), Names(document))[1][0].text == first
