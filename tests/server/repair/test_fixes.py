import owltally
import pytest
from owltally_reasoner.budget import Budget, Cancelled
from owltally_reasoner.profile import screen

from tests.server.explain.support import Checked, manchester
from tests.server.repair.claims import check_fixes

BOX = """
    Class: Box SubClassOf: r min 40 A, r min 25 B, r max 64 Item
    Class: A SubClassOf: Item
    Class: B SubClassOf: Item
    DisjointClasses: A, B
    """


def test_numbers_move_to_the_nearest_that_works():
    assert Checked(manchester(BOX)).titles()[:3] == [
        "Raise `r max 64 Item` to `max 65` (line 2): no conflict remains",
        "Lower `r min 25 B` to `min 24` (line 2): no conflict remains",
        "Lower `r min 40 A` to `min 39` (line 2): no conflict remains",
    ]


def test_a_number_also_makes_room_for_what_the_conflict_left_out():
    more = "Class: Box SubClassOf: r min 5 C Class: C SubClassOf: Item DisjointWith: A, B"
    titles = Checked(manchester(BOX) + more).titles()
    assert titles[0] == "Raise `r max 64 Item` to `max 70` (line 2): no conflict remains"


def test_no_fix_works_by_leaving_a_class_empty():
    checked = Checked(manchester(BOX) + "Individual: box Types: Box")
    assert checked.titles() and not any("box Type" in title for title in checked.titles())


def test_an_inconsistency_that_hides_an_empty_class_gets_fixes_that_mend_both():
    checked = Checked(
        manchester("""
        ObjectProperty: r Characteristics: Functional
        Class: A SubClassOf: r min 2
        Class: B EquivalentTo: not A SubClassOf: inverse r some (A and B)
        """)
    )
    fixes = check_fixes(checked, 0)
    assert fixes and all(", and comment out" in fix.title for fix in fixes)
    assert not any(Checked(fix.applied_to(checked.text)).conflicts for fix in fixes)


def test_a_change_that_brings_a_new_conflict_is_not_offered():
    checked = Checked(
        manchester("""
        Class: Small EquivalentTo: r max 2 DisjointWith: Trio
        Class: Trio SubClassOf: r exactly 3
        Class: Box SubClassOf: Small, r min 3
        """)
    )
    titles = [fix.title for fix in check_fixes(checked, 0)]
    assert titles[0].startswith("Lower `r min 3` to `min 2`")
    assert not any(title.startswith("Raise") for title in titles)


def test_the_title_counts_the_conflicts_that_remain():
    checked = Checked(manchester(BOX) + "Class: X SubClassOf: A, B")
    assert checked.titles()[0].endswith("to `max 65` (line 2): 1 other conflict remains")


COLOURS = """
    Class: Flag SubClassOf: shows min 4 Colour
    Class: Colour EquivalentTo: {red, blue}
    DifferentIndividuals: red, blue
    """


def test_as_many_names_are_added_as_are_missing_each_with_its_frame():
    text = Checked(manchester(COLOURS)).after("Add 2 new names")
    assert "{red, blue, newColour, newColour2}" in text
    assert text.endswith("\nIndividual: newColour\n\nIndividual: newColour2\n")


def test_a_member_that_the_list_forgot_comes_before_a_new_name():
    text = manchester(COLOURS).replace("min 4", "min 3") + "Individual: green Types: Colour"
    assert Checked(text).titles()[0].startswith("Add `green` to the members of `Colour`")


@pytest.mark.parametrize(
    ("body", "title", "result"),
    [
        ("Class: C SubClassOf: r some (A and B)", "Change", ": (r some A) and (r some B)\n"),
        ("Class: C SubClassOf: r min 2 (A and B)", "Change `A and B`", "r min 2 (A or B)"),
        ("Class: C SubClassOf: r some C, r only A, r only B", "Join", "C, r only (A or B)\n"),
        (
            "Class: A EquivalentTo: C and (r only D) Class: B SubClassOf: C, r max 0",
            "Change `r only D`",
            "C and (r only D) and (r some D) Class",
        ),
        (
            "Class: E EquivalentTo: A, r some C Class: B SubClassOf: r some C",
            "Join the definitions",
            "EquivalentTo: A and (r some C) Class",
        ),
        ("DataProperty: m Range: xsd:float Individual: a Facts: m 3.5", "Change `3.5`", "m 3.5f"),
        ('DataProperty: m Range: {"x", "y"} Individual: a Facts: m "X"', "Change", 'm "x"'),
        ("Class: C SubClassOf: r some A, r only B", "Allow `A` too", "r only (B or A)"),
        ("ObjectProperty: r Domain: A, B", "Join the domains", "Domain: A or B\n"),
        ("ObjectProperty: r Range: A, B", "Join the ranges", "Range: A or B\n"),
    ],
)
def test_the_best_fix_keeps_the_meaning(body, title, result):
    checked = Checked(manchester(f"\n{body}\nDisjointClasses: A, B"))
    assert checked.titles()[0].startswith(title)
    assert result in checked.after(title)
    check_fixes(checked, 0)


@pytest.mark.parametrize(
    ("body", "title", "result"),
    [
        ("DataProperty: m Range: xsd:integer Individual: a Facts: m 2.5", "Change", "xsd:decimal"),
        (
            "DataProperty: m Range: xsd:decimal[<= 1.5] Individual: a Facts: m 2.5",
            "Move",
            "[<= 2.5]",
        ),
        (
            "DataProperty: m Class: A EquivalentTo: m some xsd:integer[>= 2] "
            "Individual: b Types: B Facts: m 2",
            "Move",
            "[>= 3]",
        ),
    ],
)
def test_one_value_is_suspected_before_its_range_is_moved(body, title, result):
    checked = Checked(manchester(f"\n{body}\nDisjointClasses: A, B"))
    assert checked.titles()[0].startswith("Comment out") and " m 2" in checked.titles()[0]
    assert result in checked.after(title)
    check_fixes(checked, 0)


def test_a_name_that_is_not_listed_gets_no_alias():
    text = manchester(COLOURS).replace("min 4", "min 1").replace("red, blue\n", "red, blue, tan\n")
    titles = Checked(text + "Individual: tan Types: Colour").titles()
    assert any(each.startswith("Add `tan`") for each in titles)
    assert not any("new name" in each for each in titles)


def test_a_title_names_the_list_that_a_part_is_dropped_from():
    checked = Checked(manchester("\nClass: C SubClassOf: r some (A and B) DisjointClasses: A, B"))
    assert "Drop `B` from `A and B` (line 2): no conflict remains" in checked.titles()


def test_the_end_of_a_data_range_moves_as_far_as_needed():
    checked = Checked(manchester("\nClass: Die SubClassOf: face min 9 xsd:integer[>= 1, <= 6]"))
    check_fixes(checked, 0)
    assert checked.after("Move `<= 6`").endswith("[>= 1, <= 9]")
    assert checked.after("Move `>= 1`").endswith("[>= -2, <= 6]")


def test_three_domains_in_one_list_are_joined():
    checked = Checked(manchester("\nObjectProperty: r Domain: A, B, C\nDisjointClasses: A, B, C"))
    assert "Domain: A or B or C\n" in checked.after("Join")


def test_an_axiom_that_is_written_twice_is_changed_twice():
    checked = Checked(
        manchester("""
        Class: A DisjointWith: B
        Class: B DisjointWith: A
        Class: C SubClassOf: A, B
        """)
    )
    assert checked.after("Comment out `A DisjointWith B`").count("# DisjointWith") == 2


def test_an_imported_axiom_is_left_alone():
    upper = manchester("\nClass: Small SubClassOf: r max 2\nObjectProperty: r")
    checked = Checked(manchester("\nClass: Box SubClassOf: Small, r min 3"), imports=[("u", upper)])
    assert checked.titles()[0].startswith("Lower")
    assert not any("max" in title for title in checked.titles())


def test_trig_gets_advice_without_edits():
    checked = Checked(
        "@prefix : <http://example.org/t#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
        ":A a owl:Class ; owl:disjointWith :B . :B a owl:Class . :g { :x a :A, :B }",
        "t.trig",
    )
    assert checked.fixes() and all(fix.edits == () for fix in checked.fixes())


def test_a_forced_merge_can_be_made_an_error_or_made_explicit():
    checked = Checked(
        manchester("""
        ObjectProperty: r Characteristics: Functional
        Individual: x Facts: r a, r b
        """)
    )
    different, same = checked.repairer.merge_fixes(checked.diagnosis.merges[0])
    assert different.title == "To have this reported as an error, declare `a` and `b` different"
    assert Checked(different.applied_to(checked.text)).diagnosis.consistent is False
    after = Checked(same.applied_to(checked.text)).diagnosis
    assert after.consistent and not after.merges


def test_fixes_end_quietly_when_time_is_up_and_loudly_when_cancelled():
    checked = Checked(manchester(BOX))
    assert list(checked.repairer.fixes(checked.conflicts[0], Budget(-1))) == []
    with pytest.raises(Cancelled):
        list(checked.repairer.fixes(checked.conflicts[0], Budget(cancelled=lambda: True)))


@pytest.mark.parametrize(
    ("name", "text", "added"),
    [
        (
            "t.omn",
            manchester("""
            ObjectProperty: hasPart Characteristics: Transitive
            Class: Bike SubClassOf: hasPart exactly 2 Wheel
            """),
            "\nObjectProperty: hasDirectPart\n    SubPropertyOf: hasPart\n",
        ),
        ("t.dl", "Trans(hasPart)\nWheel ⊑ ≤1 hasPart⁻.Bike", "\nhasDirectPart ⊑ hasPart\n"),
    ],
)
def test_a_transitive_property_is_counted_through_a_sub_property(name, text, added):
    checked = Checked(text, name)
    (violation,) = screen([each.axiom for each in checked.document.statements]).violations
    fixes = list(checked.repairer.violation_fixes(violation))
    assert [fix.title.split()[0] for fix in fixes] == ["Count", "Drop", "Comment"]
    assert fixes[0].applied_to(text).endswith(added)
    for fix in fixes:
        statements = Checked(fix.applied_to(text), name).document.statements
        assert not screen([each.axiom for each in statements]).violations


def test_a_file_without_a_default_prefix_gets_no_bare_name():
    text = "Ontology: <http://e.org/t>\nClass: <#C> SubClassOf: <#r> min 3 {<#o1>, <#o2>}\n"
    after = Checked(text.replace("<#", "<http://e.org/t#")).after("Add")
    assert after.count("<http://e.org/t#o3>") == 2


def test_a_title_tells_the_whole_triple_of_an_object_that_shares_its_predicate():
    text = """@prefix : <http://e.org/x#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        :Cat a owl:Class ; owl:disjointWith :Dog . :Dog a owl:Class .
        :tom a :Cat, :Dog ."""
    [conflict] = owltally.check_text(text, fixes=True).conflicts
    assert "Comment out `:tom a :Dog` (line 3): no conflict remains" in [
        each.title for each in conflict.fixes
    ]
