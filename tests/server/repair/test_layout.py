import pytest

from tests.server.explain.support import HEADER, Checked
from tests.server.repair.claims import check_fixes

OMN = HEADER + "\nDisjointClasses: A, B\n"
OFN = "Prefix(:=<http://example.org/t#>)\nOntology(\n  DisjointClasses(:A :B)\n"
FRAME = {"omn": (OMN, ""), "ofn": (OFN, ")\n"), "dl": ("Disjoint(A, B)\n", "")}

EDITS = [
    ("omn", "Class: C\n  SubClassOf: r min 3, r max # note 1\n 2\n", "Raise",
            "Class: C\n  SubClassOf: r min 3, r max # note 1\n 3\n"),
    ("omn", "Class: C\n  SubClassOf: A,\n    B # note 1\n", "Comment out `C SubClassOf B",
            "Class: C\n  SubClassOf: A\n    # B # note 1\n"),
    ("omn", "Class: C\n  SubClassOf: A, B\n", "Comment out `C SubClassOf A",
            "Class: C\n  SubClassOf: # A,\n  B\n"),
    ("omn", "Class: C SubClassOf: A, B\n", "Comment out `C SubClassOf B",
            "Class: C SubClassOf: A # B\n"),
    ("omn", "Class: C SubClassOf: A SubClassOf: B", "Comment out `C SubClassOf A",
            "Class: C # SubClassOf: A\nSubClassOf: B"),
    ("omn", 'Class: C SubClassOf: A\n SubClassOf: Annotations: rdfs:label "😀\ny" B\n',
            "Comment out `C SubClassOf B",
            'Class: C SubClassOf: A\n # SubClassOf: Annotations: rdfs:label "😀\n# y" B\n'),
    ("omn", "Class: C SubClassOf: ((r some A)) and # note 1\n  (r only B)\n", "Drop `r some A",
            "Class: C SubClassOf: # note 1\n  (r only B)\n"),
    ("omn", "Class: C SubClassOf: A that (r some A) and (B) # note 1\n", "Drop `B",
            "Class: C SubClassOf: A that (r some A) # note 1\n"),
    ("omn", "Class: C SubClassOf: D, E\nDisjointClasses: D, # note 1\n  F, E\n", "Take `E",
            "Class: C SubClassOf: D, E\nDisjointClasses: D, # note 1\n  F\n"),
    ("omn", "Class: C SubClassOf: r min 3 {\n    a,\n    b\n  }", "Add",
            "Class: C SubClassOf: r min 3 {\n    a,\n    b,\n    newMember\n  }\n\n"
            "Individual: newMember\n"),
    ("omn", "ObjectProperty: r\n  Characteristics: Symmetric, Functional\n"
            "Class: C SubClassOf: r min 2\n", "Drop `Functional",
            "ObjectProperty: r\n  Characteristics: Symmetric\nClass: C SubClassOf: r min 2\n"),
    ("ofn", "  SubClassOf(:C ObjectIntersectionOf(:A # note 1\n    :B))\n", "Change",
            "  SubClassOf(:C ObjectUnionOf(:A # note 1\n    :B))\n"),
    ("ofn", "  SubClassOf(:C ObjectIntersectionOf(:A # note 1\n    :B))\n", "Drop `A",
            "  SubClassOf(:C # note 1\n    :B)\n"),
    ("ofn", "  ObjectPropertyRange(:r :A) # note 1\n  ObjectPropertyRange(:r :B)\n", "Join",
            "  ObjectPropertyRange(:r ObjectUnionOf(:A :B)) # note 1\n"),
    ("ofn", "  SubClassOf(:C ObjectMinCardinality(3 :r ObjectOneOf(:o1 :o2)))\n", "Add",
            "  Declaration(NamedIndividual(:o3))\n"
            "  SubClassOf(:C ObjectMinCardinality(3 :r ObjectOneOf(:o1 :o2 :o3)))\n"),
    ("ofn", "  SubClassOf(:C :A) SubClassOf(:C :B)", "Comment out `SubClassOf(:C :B)",
            "  SubClassOf(:C :A) # SubClassOf(:C :B)\n  "),
    ("dl", "C ⊑ ∃r.A ⊓ ∀r.B\n", "Allow", "C ⊑ ∃r.A ⊓ ∀r.(B ⊔ A)\n"),
    ("dl", "C sub exists r.A and forall r.B\n", "Allow",
           "C sub exists r.A and forall r.(B or A)\n"),
    ("dl", "C [= A & B\n", "Change", "C [= A | B\n"),
    ("dl", "$C \\sqsubseteq \\geq 3 r_2.A \\sqcap \\leq 2 r_2.A$ \\\\\n", "Raise",
           "$C \\sqsubseteq \\geq 3 r_2.A \\sqcap \\leq 3 r_2.A$ \\\\\n"),
    ("dl", "C ⊑ A; C ⊑ B\n", "Comment out `C ⊑ A", "# C ⊑ A;\nC ⊑ B\n"),
    ("dl", "C ⊑ A\nC ⊑ B. # note 1\n", "Comment out `C ⊑ B", "C ⊑ A\n# C ⊑ B. # note 1\n"),
]  # fmt: skip


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(("kind", "old", "title", "new"), EDITS)
def test_an_edit_keeps_comments_and_layout(kind, old, title, new, newline):
    head, tail = FRAME[kind]
    checked = Checked((head + old + tail).replace("\n", newline), f"t.{kind}")
    assert checked.after(title) == (head + new + tail).replace("\n", newline)
    check_fixes(checked, 0)
