"""Ontologies with carets under each squiggle, and the finding's code after them."""

import json
import re
import textwrap

import owltally
import pytest
from owltally.codes import CODES
from owltally.lsp.marks import Mark
from owltally.pipeline.checker import Checker
from owltally.workspace.settings import Settings
from owltally_reasoner.diagnosis import Session

CARETS = re.compile(r"(\^+) ([a-z-]+)")


def check(text):
    text = textwrap.dedent(text)
    wanted, above = set(), 0
    for number, line in enumerate(text.split("\n"), 1):
        if not line.startswith("#"):
            above = number
        for carets in CARETS.finditer(line):
            wanted.add((above, carets.start(1) + 1, carets.end(1) + 1, carets[2]))
    report = owltally.check_text(text)
    assert wanted == {
        (place.line, place.column, place.end_column, finding.code)
        for finding in report.findings
        for place, _ in Mark(finding, {}).squiggles()
    }
    return report


def test_only_the_part_that_matters_is_marked():
    check("""
        ObjectProperty: seat
        Class: Boat
        Class: Canoe
            SubClassOf: Boat and (seat min 3 Boat)
        #                         ^^^^^^^^^^^^^^^ unsatisfiable-class
            SubClassOf: seat max 2 Boat
        #               ^^^^^^^^^^^^^^^ unsatisfiable-class
    """)


def test_a_derived_class_points_to_its_root():
    report = check("""
        Class: Root SubClassOf: owl:Nothing
        #                       ^^^^^^^^^^^ unsatisfiable-class
        Class: Leaf SubClassOf: Root
        #                       ^^^^ derived-unsatisfiable-class
    """)
    root, leaf = report.findings
    assert (leaf.severity, leaf.related[0].place) == ("information", root.place)
    assert len(report.unsatisfiable) == 2


def test_an_axiom_that_is_stated_twice_is_marked_twice_and_counted_once():
    report = check("""
        Class: A DisjointWith: B
        #                      ^ unsatisfiable-class
        Class: B DisjointWith: A
        #                      ^ unsatisfiable-class
            SubClassOf: A
        #               ^ unsatisfiable-class
    """)
    assert (report.logical_axioms, len(report.findings[0].axioms)) == (2, 2)


def test_an_axiom_outside_owl_2_dl_links_to_its_cause():
    report = check("""
        ObjectProperty: part Characteristics: Transitive
        Class: Car SubClassOf: part max 4
        #                      ^^^^^^^^^^ non-simple-property
    """)
    assert (report.verdict, report.findings[0].related[0].place.line) == ("invalid", 2)


@pytest.mark.parametrize(
    "text, verdict",
    [
        ("", "consistent"),
        ("Class: A SubClassOf: Undeclared", "consistent"),
        ("Individual: a Types: A\nRule: A(?x) -> A(?x)", "consistent"),
        ("Individual: a Types: A\nRule: A(?x), swrlb:sin(?s, 1) -> A(?x)", "unknown"),
        ("Individual: a Types: A\nRule: A(?x), swrlb:sin(?s, 1) -> A(?x)\nClass: (", "invalid"),
        ("Individual: a Types: owl:Nothing\nClass: B SubClassOf: (", "inconsistent"),
    ],
)
def test_the_worst_that_applies_is_the_verdict(text, verdict):
    assert owltally.check_text(text).verdict == verdict


def broken(*_, **__):
    raise ZeroDivisionError("on purpose")


def test_a_bug_in_the_reasoner_is_no_verdict_and_the_next_check_works(examples, monkeypatch):
    checker = Checker(str(examples / "quartet.omn"))
    with monkeypatch.context() as patch:
        patch.setattr(Session, "diagnose", lambda *_, **__: map(broken, [0]))
        report = checker.check(Settings())
    assert (report.verdict, [each.code for each in report.findings]) == (
        "unknown",
        ["internal-error"],
    )
    assert checker.check(Settings()).ok


@pytest.mark.parametrize(
    "function",
    ["owltally.explain.conflicts.explain_conflict", "owltally.repair.repairer.Repairer.fixes"],
)
def test_a_bug_in_the_words_or_the_fixes_leaves_the_conflict(examples, monkeypatch, function):
    monkeypatch.setattr(function, broken)
    report = owltally.check(examples / "canada.omn", fixes=True)
    assert [each.code for each in report.findings] == ["internal-error", "unsatisfiable-class"]
    assert report.verdict == "consistent" and len(report.conflicts[0].axioms) == 14


def test_the_cases_have_their_known_answers_and_all_their_conflicts(shared):
    for name, known in json.loads((shared / "cases" / "expected.json").read_text()).items():
        report = owltally.check(shared / "cases" / name)
        assert (report.verdict, list(report.unsatisfiable)) == (
            known["verdict"],
            sorted(known["unsatisfiable"]),
        ), name
        assert {each.code for each in report.findings} <= CODES.keys() - {"internal-error"}, name
        for conflict in report.conflicts:
            lines = {one.place.line for one in conflict.axioms if one.place.file == report.file}
            assert sorted(lines) in known["conflicts"] + known.get("property_conflicts", []), name
