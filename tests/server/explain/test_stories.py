import pytest
from owltally.explain.conflicts import explain_conflict, explain_derived, explain_merge
from owltally.explain.model import Link
from owltally.explain.plain import plain
from owltally_reasoner.diagnosis import Conflict

from tests.server.explain.support import Checked, manchester

PETS = manchester("""
    DisjointClasses: Pet, Wild
    Class: Cat SubClassOf: Pet
    Individual: tom Types: Cat, Wild
    """)


def test_a_story_runs_from_the_facts_to_the_contradiction():
    checked = Checked(PETS)
    assert checked.sentence() == "`tom` would be both a `Pet` and a `Wild`, which are disjoint."
    assert checked.details() == [
        "1. `tom` is a `Cat` (line 4).",
        "2. Every `Cat` is a `Pet` (line 3).",
        "3. `tom` is a `Wild` (line 4).",
        "4. `Pet` and `Wild` are disjoint (line 2), yet `tom` is both a `Pet` and a `Wild`.",
    ]


@pytest.mark.parametrize(
    ("body", "sentence"),
    [
        (
            "ObjectProperty: likes Characteristics: Irreflexive Individual: a Facts: likes a",
            "Nothing is its own `likes` value, but `a` would break that rule.",
        ),
        (
            "DataProperty: age Characteristics: Functional Individual: a Facts: age 3, age 4",
            "`age` allows one value, but `3` and `4` are different values.",
        ),
        (
            'DataProperty: age Range: xsd:integer Individual: a Facts: age "old"',
            '`a` would have an impossible `age` value: `"old"` is not an `xsd:integer`.',
        ),
        (
            "ObjectProperty: p Range: A, B DisjointClasses: A, B",
            "`p` cannot relate anything: every `p` value must be both an `A` and a `B`, "
            "which are disjoint.",
        ),
        (
            "Class: C SubClassOf: r some A, r only (not A)",
            "`C` cannot have any members: each would have an `r` value that is an `A`, "
            "but is allowed none.",
        ),
        (
            "Individual: a Types: r some (r some A), r only (r exactly 0 A)",
            "An `r` value of `a` would have an `r` value that is an `A`, but is allowed none.",
        ),
        (
            "DataProperty: dose Individual: a Types: dose max 0 Facts: dose 5",
            "`a` would have a `dose` value, but is allowed none.",
        ),
        (
            "ObjectProperty: r Characteristics: Symmetric Individual: a Facts: r b "
            "Individual: b Facts: not r a",
            "`b` would have `a` as an `r` value, which is ruled out.",
        ),
        (
            "ObjectProperty: r Characteristics: InverseFunctional DisjointClasses: A, B "
            "Individual: a Types: A Facts: r n Individual: b Types: B Facts: r n",
            "No two things share an `r` value, so `a` would be both an `A` and a `B`, "
            "which are disjoint.",
        ),
    ],
)
def test_the_sentence_names_the_contradiction(body, sentence):
    assert Checked(manchester("\n" + body)).sentence() == sentence


def test_an_only_that_holds_of_nothing_is_told_by_cases():
    checked = Checked(
        manchester("""
        ObjectProperty: cites Domain: Paper
        Class: Survey EquivalentTo: cites only Book SubClassOf: Paper
        Class: Person DisjointWith: Paper
        """)
    )
    steps = checked.details()
    assert steps[0] == "1. Take any `Person`."
    assert steps[1] == "2. Case 1: it has `cites` values only in `Book`."
    assert any(
        step.endswith("Case 2: it has a `cites` value that is not a `Book`.") for step in steps
    )


def test_an_only_that_is_met_at_a_glance_needs_no_cases():
    text = manchester("""
        Class: Herbivore EquivalentTo: eats only Plant DisjointWith: Fly
        Class: Fly SubClassOf: eats max 0
        Class: Grass SubClassOf: Plant
        """)
    starving, grazing = (Checked(t).details() for t in (text, text.replace("max 0", "only Grass")))
    assert not any("Case" in step for step in starving + grazing)
    assert starving[-1].startswith("`eats only Plant` is also true of whatever has no `eats` value")
    assert "Every `Grass` is a `Plant`" in grazing[2] and "also true" not in grazing[-1]


@pytest.mark.parametrize(
    ("body", "note"),
    [
        ("Class: C SubClassOf: r some C, r only A, r only (not A)", "are not alternatives"),
        ("Class: E EquivalentTo: not A, r some B Class: A SubClassOf: r some B", "2 definitions"),
        (
            "DataProperty: m Range: xsd:float Individual: a Facts: m 3.5",
            "`3.5` is an `xsd:decimal`",
        ),
    ],
)
def test_a_note_names_the_usual_slip(body, note):
    assert note in plain(Checked(manchester("\n" + body)).explanation().notes[0])


def test_a_long_chain_is_cut_short():
    chain = "".join(f"Class: C{n} SubClassOf: C{n + 1}\n" for n in range(60))
    checked = Checked(manchester(f"\n{chain}DisjointClasses: C0, C60"))
    assert len(checked.details()) == 15
    assert "48 more steps follow (lines 8–55)" in checked.details()[7]


def test_lines_of_an_import_link_to_that_file():
    upper = manchester("\nDisjointClasses: Pet, Wild\nClass: Pet Class: Wild")
    checked = Checked(manchester("\nClass: Cat SubClassOf: Pet, Wild"), imports=[("up.omn", upper)])
    assert Link("up.omn, line 2", "up.omn", 2) in checked.explanation().story[-1]


def test_a_rough_conflict_is_listed_without_reasoning():
    checked = Checked(PETS)
    rough = explain_conflict(Conflict(checked.conflicts[0].axioms), checked.sources)
    assert plain(rough.sentence) == (
        "What is said of `tom` cannot all hold, given the disjointness of `Pet` and `Wild`."
    )
    assert plain(rough.story[0]) == "`tom` is a `Cat` (line 4)."


def test_a_derived_class_names_its_root():
    checked = Checked(manchester("\nClass: A SubClassOf: owl:Nothing Class: B SubClassOf: A"))
    explanation = explain_derived(checked.diagnosis.derived[0], checked.sources)
    assert plain(explanation.sentence) == "`B` cannot have any members, because `A` is empty."


def test_a_merge_names_only_the_bound():
    checked = Checked(manchester("\nIndividual: x Types: Boat and r max 1 Facts: r a, r b"))
    assert plain(explain_merge(checked.diagnosis.merges[0], checked.sources).sentence) == (
        "`a` and `b` must be the same individual, because `x` has at most 1 `r` value."
    )


def test_a_class_that_is_stated_to_be_empty_is_not_explained_by_itself():
    sentence = Checked(manchester("Class: B SubClassOf: owl:Nothing")).sentence()
    assert sentence == "`B` cannot have any members: it is stated to be a kind of `owl:Nothing`."
