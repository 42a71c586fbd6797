"""A check that stops early says so."""

import owltally
import pytest
from owltally.pipeline.checker import Checker
from owltally.workspace.settings import Settings
from owltally_reasoner.budget import OutOfTime
from owltally_reasoner.diagnosis import further, merges, session


def notes(text):
    report = owltally.check_text(text)
    return [each.message for each in report.findings if each.code == "incomplete"], report


def bad_records(count):
    return "".join(f"Class: C{n}\nIndividual: i{n} Types: C{n}, not C{n}\n" for n in range(count))


def twins(count):
    facts = "".join(f"Individual: i{n} Facts: p a{n}, p b{n}\n" for n in range(count))
    return "ObjectProperty: p Characteristics: Functional\n" + facts


@pytest.mark.parametrize(
    "module, cap, text, task",
    [
        (further, "MOST_PATTERNS", bad_records, "further conflicts"),
        (merges, "MOST_MERGES", twins, "forced merges"),
    ],
)
def test_a_cap_is_named_only_if_there_is_more_behind_it(monkeypatch, module, cap, text, task):
    monkeypatch.setattr(module, cap, 2)
    assert notes(text(2))[0] == []
    [note], _ = notes(text(3))
    assert f"{task} stopped: there are more than the 2" in note


def test_the_search_for_one_more_inconsistency_is_bounded_in_steps(monkeypatch):
    monkeypatch.setattr(further, "STEPS_FOR_A_PATTERN", 1)
    monkeypatch.setattr(further, "STEPS_FOR_A_PREMISE", 0)
    [note], report = notes(bad_records(3))
    assert note.endswith("others would take long to find, so mend these first.")
    assert len(report.conflicts) == 1 and report.conflicts[0].minimal


def test_the_last_stages_have_the_time_that_was_given(monkeypatch):
    left = []
    monkeypatch.setattr(
        session, "forced_merges", lambda it, _: left.append(it.budget.remaining()) or ()
    )
    owltally.check_text(twins(1), timeout=1000)
    assert left[0] > 900


def test_a_stage_that_runs_out_of_time_is_named_with_its_codes(monkeypatch):
    def slow(*_):
        raise OutOfTime
        yield

    monkeypatch.setattr(session._Run, "_properties", slow)
    [note], report = notes(twins(1))
    assert "time ran out in the search for empty properties." in note
    assert report.ok and "unsatisfiable-property" in report.unfinished
    assert "forced-merge" in {each.code for each in report.findings} - report.unfinished


def test_no_answer_points_at_the_axioms_that_prevent_one():
    others = "".join(f"Class: C{n} SubClassOf: C{n + 1}\n" for n in range(20))
    text = "Datatype: Age\nDataProperty: age Range: Age\nIndividual: i Facts: age 5\n" + others
    [finding] = [each for each in owltally.check_text(text).findings if each.code == "undecided"]
    assert sorted(each.place.line for each in finding.axioms) == [2, 3]
    assert finding.place.line in (2, 3)


@pytest.mark.parametrize("name, text", [("a.omn", ""), ("a.owl", " \n"), ("a.ttl", "# to do")])
def test_an_empty_file_gets_a_warning_and_so_does_its_importer(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    (tmp_path / "b.omn").write_text(f"Ontology: <urn:b>\nImport: <{name}>")
    for report in (owltally.check(tmp_path / name), owltally.check(tmp_path / "b.omn")):
        assert report.ok and [each.code for each in report.findings] == ["empty-file"]


OPEN = """Datatype: Age
DataProperty: age Range: Age
Class: Child SubClassOf: age value 5
Class: Other
Class: Wrong SubClassOf: Other, not Other
"""


def test_a_conflict_is_mended_although_another_class_has_no_answer():
    [conflict] = owltally.check_text(OPEN, fixes=True).conflicts
    assert conflict.fixes[0].title.endswith("no conflict remains in what could be checked")


@pytest.mark.parametrize(
    "edit, verdict, empty",
    [
        (("age value 5", "age value 5, Wrong"), "consistent", 2),
        (("Range: Age", ""), "consistent", 1),
        (("Datatype: Age", "Datatype: Age EquivalentTo: xsd:string"), "consistent", 2),
        (("not Other", "owl:Thing"), "unknown", 0),
    ],
)
def test_an_open_question_is_asked_again_if_an_edit_bears_on_it(tmp_path, edit, verdict, empty):
    (file := tmp_path / "a.omn").write_text(OPEN)
    checker = Checker(str(file))
    assert checker.check(Settings()).verdict == "unknown"
    file.write_text(OPEN.replace(*edit))
    report = checker.check(Settings())
    assert (report.verdict, len(report.unsatisfiable)) == (verdict, empty)


@pytest.mark.parametrize(
    "cap, frame",
    [
        ("clashes._MOST_PUNS", "Class: N{0}\nDatatype: N{0}\n"),
        (
            "deprecated._MOST_USES",
            "Class: N{0} Annotations: owl:deprecated true\nClass: U{0} SubClassOf: N{0}\n",
        ),
    ],
)
def test_so_is_a_cap_on_the_warnings_about_names(monkeypatch, cap, frame):
    monkeypatch.setattr(f"owltally.findings.names.{cap}", 2)
    for count in (2, 4):
        findings = owltally.check_text("".join(map(frame.format, range(count)))).findings
        assert sum("After 2," in each.message for each in findings) == (count > 2)
