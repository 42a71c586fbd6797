"""The finding `unintended-equivalence`."""

import owltally
import pytest
from owltally.pipeline import mending
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis import Stage, diagnose
from owltally_reasoner.diagnosis.collapses import said_to_be_equivalent
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.options import Options
from owltally_reasoner.profile import screen

from benchmarks.generator import random_taxonomy

HEAD = "Prefix: : <http://e.org/#>\nOntology: <http://e.org/>\nObjectProperty: r\n"
CASES = {
    "circle": (
        "Class: A SubClassOf: B\nClass: B EquivalentTo: C\nClass: C SubClassOf: A\n",
        [4, 5, 6],
        "Comment out `C SubClassOf A`",
    ),
    "copied definition": (
        "Class: C\nClass: A EquivalentTo: r some C\nClass: B EquivalentTo: r some C\n",
        [5, 6],
        "Make the definition of `B`",
    ),
    "by cases": (
        "Class: A SubClassOf: B or C\nClass: B SubClassOf: A\nClass: C SubClassOf: B\n",
        [4, 5, 6],
        "Comment out",
    ),
    "everything": ("Characteristics: Reflexive\nDomain: A\nClass: A\n", [4, 5], "r Self"),
}


def collapses(text):
    report = owltally.check_text(text, fixes=True)
    assert report.ok
    return [each for each in report.findings if each.code == "unintended-equivalence"]


@pytest.mark.parametrize("name", CASES)
def test_one_warning_with_its_axioms_and_fixes_that_end_it(name):
    body, lines, first_fix = CASES[name]
    (finding,) = collapses(HEAD + body)
    assert sorted(each.place.line for each in finding.axioms) == lines
    assert finding.severity == "warning" and finding.explanation.story
    assert first_fix in finding.fixes[0].title
    assert finding.fixes[-1].title.startswith("If it is meant")
    assert not any(collapses(fix.applied_to(HEAD + body)) for fix in finding.fixes)


@pytest.mark.parametrize(
    "body",
    [
        "Class: A EquivalentTo: B\nClass: B EquivalentTo: C\nClass: C",
        "Class: A\nClass: owl:Thing SubClassOf: A",
    ],
)
def test_what_is_said_outright_is_no_collapse(body):
    assert not collapses(HEAD + body)


def test_the_collapses_are_the_equivalences_of_the_taxonomy():
    found = 0
    for seed in range(100):
        axioms = [
            a for a in screen(random_taxonomy(seed)).axioms if not said_to_be_equivalent(a)[1:]
        ]
        options = Options(self_check=False)
        taxonomy = Queries(axioms, Budget(2), options).taxonomy()
        if taxonomy.equivalents or (taxonomy.parents and not taxonomy.empty):
            *_, last = diagnose(axioms, Budget(5), options, until=Stage.COLLAPSES)
            groups = sorted(tuple(sorted(c.iri for c in each.classes)) for each in last.collapses)
            assert last.stage < Stage.COLLAPSES or tuple(groups) == taxonomy.equivalents, seed
            found += len(groups)
    assert found > 20


def test_an_equivalence_that_only_a_conflict_causes_is_no_finding_of_its_own():
    text = """Class: Gardener DisjointWith: Device
        ObjectProperty: waters Domain: Gardener, Device
        Class: DryBed EquivalentTo: Bed and inverse waters only owl:Nothing"""
    codes = {each.code for each in owltally.check_text(text).findings}
    assert "unsatisfiable-property" in codes and "unintended-equivalence" not in codes


@pytest.mark.parametrize("error", ["", "Class: D SubClassOf: not D\n"])
def test_beside_an_error_its_fixes_have_only_a_short_turn(monkeypatch, error):
    monkeypatch.setattr(mending, "STEPS_FOR_THE_REST", 0)
    report = owltally.check_text(HEAD + CASES["circle"][0] + error, fixes=True)
    mended = {each.code for each in report.findings if each.fixes}
    assert ("unintended-equivalence" in mended) == (not error)
    assert all(each.fixes for each in report.conflicts)
