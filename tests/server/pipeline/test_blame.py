import subprocess

import owltally
import pytest
from owltally.pipeline.checker import Checker
from owltally.workspace.settings import Settings
from owltally.workspace.units import identity
from owltally_reasoner.diagnosis.blame.versions import History

from tests.server.explain.support import manchester

MENU = manchester("""
ObjectProperty: hasTopping Range: Topping
Class: Dish DisjointWith: Topping
Class: Topping
Class: Ham SubClassOf: Topping DisjointWith: Egg, Kale
Class: Egg SubClassOf: Topping DisjointWith: Kale
Class: Kale SubClassOf: Topping
Class: Roma SubClassOf: Dish, hasTopping some Ham
Class: Pisa SubClassOf: Dish, hasTopping some Egg
Class: Bari SubClassOf: Dish, hasTopping some Kale
Class: Lodi SubClassOf: Dish, hasTopping some Kale, hasTopping some Egg
""")


def first(text):
    conflict = owltally.check_text(text, fixes=True).conflicts[0]
    return conflict.culprit.text, conflict.fixes[0].applied_to(text), conflict


@pytest.mark.parametrize(
    ("right", "slip", "blamed"),
    [
        ("Range: Topping", "Range: Dish", "Dish"),
        ("Kale SubClassOf: Topping", "Kale SubClassOf: Roma", "Roma"),
        ("some Kale, has", "only Kale, has", "hasTopping only Kale"),
    ],
)
def test_a_slip_is_blamed_and_undone_from_the_text_alone(right, slip, blamed):
    assert first(MENU.replace(right, slip))[:2] == (blamed, MENU)


@pytest.mark.parametrize(
    ("body", "title"),
    [
        ("Class: C SubClassOf: hasTopping some Ham, hasTopping only (Ham and Egg)", "`Ham or Egg`"),
        ("Class: C EquivalentTo: Dish or (hasTopping only Ham) DisjointWith: Pisa", "Dish and"),
        ("Individual: d Types: Dish Individual: t Types: Ham Facts: hasTopping d", "`d hasTop"),
        (
            "Individual: ovo Types: Dish Individual: ova Types: Egg Facts: hasTopping ova\n"
            "Individual: d Facts: hasTopping ovo",
            "Change `ovo` to `ova`",
        ),
    ],
)
def test_the_first_fix_undoes_the_slip(body, title):
    _, mended, conflict = first(MENU + body)
    assert title in conflict.fixes[0].title and owltally.check_text(mended).ok


def test_conflicts_through_one_wrong_axiom_are_one_problem():
    report = owltally.check_text(MENU.replace("Range: Topping", "Range: Dish"))
    [problem] = report.problems
    assert len(problem) == len(report.conflicts) >= 4
    assert {each.place.line for each in problem} == {2}
    assert problem[0].blame == f"All {len(problem)} conflicts pass through this line."


def test_the_blame_moves_to_the_axiom_without_which_nothing_is_left():
    text = manchester("""
        Class: Item DisjointWith: Event Class: Event ObjectProperty: use Domain: Item
        Class: Tool SubClassOf: {}, {}
        Class: Saw SubClassOf: Tool, use some owl:Thing""")
    assert (
        first(text.format("Event", "Item"))[0] == first(text.format("Item", "Event"))[0] == "Event"
    )


def records(bad):
    facts = "".join(
        f"Individual: t{n} Types: {'Dish' if n < bad else 'Ham'}\n"
        f"Individual: d{n} Facts: hasTopping t{n}\n"
        for n in range(12)
    )
    return MENU + facts


def test_a_few_bad_records_are_each_blamed_but_not_if_all_are_bad():
    assert len(owltally.check_text(records(4)).problems) == 4
    assert len(owltally.check_text(records(12)).problems) == 1


def test_a_fix_that_widens_a_definition_goes_last_and_says_so():
    text = manchester("""
        Class: Pipe SubClassOf: not (has some Leak)
        Class: Leaky EquivalentTo: Pipe and (has some Leak)""")
    adds = [", so that " in fix.title for fix in first(text)[2].fixes]
    assert adds == sorted(adds) and not adds[0]
    assert any("so that every `Pipe` is a `Leaky`" in fix.title for fix in first(text)[2].fixes)


def test_a_domain_is_widened_together_with_the_range_of_its_inverse():
    text = manchester("""
        ObjectProperty: lid Domain: Jar InverseOf: lidOf ObjectProperty: lidOf Range: Jar
        Class: Jar Class: Pot DisjointWith: Jar SubClassOf: lid some owl:Thing""")
    assert first(text)[1].count("Jar or Pot") == 2


def after_typing(*versions):
    checker = Checker("menu.omn", History())
    for text in versions:
        checker.loader.store.buffers = {identity("menu.omn"): text}
        report = checker.check(Settings(fixes=1))
    return report.conflicts[0]


WIDER = MENU.replace("Kale SubClassOf: Topping", "Kale SubClassOf: Topping, Egg").replace(
    "Egg SubClassOf: Topping DisjointWith: Kale", "Egg SubClassOf: Topping DisjointWith: Roma"
)
EDITED = WIDER.replace("DisjointWith: Roma", "DisjointWith: Kale")


def test_the_edit_is_blamed_even_where_the_text_points_elsewhere():
    assert after_typing(EDITED).place.line == 7
    conflict = after_typing(WIDER, EDITED)
    assert conflict.place.line == 6 and "edit" in conflict.blame
    assert conflict.fixes[0].title.startswith("Change back to `Roma`")
    assert conflict.fixes[0].applied_to(EDITED) == WIDER


def test_half_typed_versions_and_later_edits_do_not_hide_the_change():
    typing = [WIDER.replace("With: Roma", f"With: {word}") for word in ("(", "Ka", "Kal")]
    later = EDITED + "Class: Asti SubClassOf: Dish"
    assert (
        after_typing(WIDER, *typing, EDITED, later).fixes[0].title.startswith("Change back to `Ro")
    )


def test_retyping_an_axiom_of_an_old_conflict_is_no_change():
    broken = EDITED.replace("With: Kale\n", "With: (\n")
    assert after_typing(EDITED, broken, EDITED).blame == ""


def test_a_keyword_is_changed_back_in_place():
    sound = (
        MENU + "Class: C SubClassOf: hasTopping some Egg, hasTopping only (Ham or\n Egg or Kale)"
    )
    slipped = sound.replace("Egg or", "Egg and")
    assert after_typing(sound, slipped).fixes[0].applied_to(slipped) == sound


def test_a_revision_takes_the_place_of_the_last_edit(tmp_path, capsys):
    from owltally.cli.main import main

    file = tmp_path / "menu.omn"
    file.write_text(WIDER)
    assert main(["check", str(file), "--since", "HEAD"]) == 2
    assert "not in a Git repository" in capsys.readouterr().err
    who = ["-c", "user.name=t", "-c", "user.email=t@example.org"]
    for command in (["init"], ["add", "."], [*who, "commit", "-m", "Start"]):
        subprocess.run(["git", "-C", tmp_path, *command], check=True, capture_output=True)
    file.write_text(EDITED)
    assert main(["check", str(file), "--since=--help"]) == 2
    assert "has no revision '--help'" in capsys.readouterr().err
    assert main(["check", str(file), "--since", "HEAD"]) == 1
    printed = capsys.readouterr().out
    assert "menu.omn:6:" in printed and "has changed since HEAD" in printed
    assert "fix: Change back to `Roma`" in printed
