"""Roots and modules, and the policy of a project."""

import json
from pathlib import Path

import pytest
from owltally.pipeline.checker import Checker
from owltally_reasoner.budget import OutOfTime
from owltally_reasoner.diagnosis import session

from tests.server.fleet import FLEET, ontology


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def reports(output):
    lines = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
    return {each["file"].replace("\\", "/"): each for each in lines}


def annotations(output):
    return [line for line in output.splitlines() if line.startswith("::")]


@pytest.fixture
def fleet(owltally):
    write(FLEET)
    return owltally


def test_a_module_is_checked_as_part_of_its_root(fleet):
    status, output = fleet("check", "./src/canoes.omn", "--format", "json")
    report = reports(output)["./src/canoes.omn"]
    [conflict] = report["findings"]
    assert (status, Path(report["root"]), report["logical_axioms"]) == (1, Path("src/fleet.omn"), 2)
    assert conflict["line"] == 6 and "origin" not in conflict
    assert fleet("check", "src/canoes.omn", "--ignore-imports")[0] == 0
    Path("owltally.toml").unlink()
    assert fleet("check", "src/canoes.omn")[0] == 0


def test_a_root_tells_the_derived_classes_of_its_modules_and_names_the_vendored(fleet):
    Path("owltally.toml").unlink()
    below = "Class: Canoe\nClass: {}\n    SubClassOf: Canoe\n"
    write(
        {
            "src/fleet.omn": ontology("fleet", "", ["boats", "canoes", "kayaks"]),
            "src/kayaks.omn": ontology("kayaks", below.format("Kayak")),
            "src/imports/upper.omn": ontology("upper", below.format("Dugout")),
        }
    )
    report = reports(fleet("check", "src/fleet.omn", "--format", "json")[1])["src/fleet.omn"]
    vendored, own = (it for it in report["findings"] if it["code"].startswith("derived"))
    assert (own["class"], own["origin"]["line"]) == ("http://e.org/x#Kayak", 5)
    assert vendored["message"] == (
        "In other files, `Dugout` cannot have any members, because of the conflict of `Canoe`."
    )


def test_the_text_has_the_module_s_line_its_fix_and_its_root(fleet):
    output = fleet("check", "src/canoes.omn")[1].replace("\\", "/")
    assert output.startswith("src/canoes.omn:6:") and "= fix: " in output
    assert output.endswith("1 unsatisfiable class, as part of src/fleet.omn\n")


@pytest.mark.parametrize("paths", [[], ["owltally.toml"], ["src"], ["src/fleet.omn"]])
def test_an_annotation_lands_once_on_the_module_s_line(fleet, paths):
    status, output = fleet("check", *paths, "--format", "github")
    [annotation] = annotations(output)
    assert status == 1 and annotation.startswith("::error file=src/canoes.omn,line=6,")


def test_so_it_does_without_a_project_file(fleet):
    Path("owltally.toml").unlink()
    log = json.loads(fleet("check", "src/fleet.omn", "--format", "sarif")[1])
    [result] = log["runs"][0]["results"]
    place = result["locations"][0]["physicalLocation"]
    assert (place["artifactLocation"]["uri"], place["region"]["startLine"]) == ("src/canoes.omn", 6)
    assert result["fixes"][0]["artifactChanges"][0]["artifactLocation"]["uri"] == "src/canoes.omn"
    assert "[canoes.omn:6](" in result["message"]["text"]
    assert log["runs"][0]["tool"]["driver"]["rules"][0]["help"]["text"]
    [finding] = reports(fleet("check", "src/fleet.omn", "--format", "json")[1])["src/fleet.omn"][
        "findings"
    ]
    assert (finding["line"], finding["origin"]["line"]) == (4, 6)


def test_a_fault_that_two_files_find_is_annotated_once(fleet):
    Path("owltally.toml").unlink()
    write({"src/canoes.omn": ontology("canoes", "Class: Canoe SubClassOf: owl:Nothing")})
    assert len(annotations(fleet("check", "src", "--format", "github")[1])) == 1


def test_a_root_is_checked_once_for_all_its_modules_and_other_files_alone(fleet, monkeypatch):
    started, start = [], Checker.start
    monkeypatch.setattr(Checker, "start", lambda *it, **kw: started.append(0) or start(*it, **kw))
    write({"src/notes.omn": "Class: A"})
    found = reports(fleet("check", "src", "--format", "json")[1])
    assert len(started) == 2
    assert {file: len(each["unsatisfiable"]) for file, each in found.items()} == {
        "src/fleet.omn": 1,
        "src/boats.omn": 1,
        "src/canoes.omn": 1,
        "src/notes.omn": 0,
    }


@pytest.mark.parametrize(
    "project, file, is_vendored",
    [
        ("", "src/imports/upper.omn", True),
        ("vendored = []", "src/imports/upper.omn", False),
        ("", "src/upper.omn", False),
        ('vendored = ["src/upper.omn"]', "src/upper.omn", True),
    ],
)
def test_a_vendored_import_is_neither_pointed_at_nor_mended(fleet, project, file, is_vendored):
    Path("src/imports/upper.omn").unlink()
    write(
        {
            "owltally.toml": FLEET["owltally.toml"] + project,
            "src/canoes.omn": ontology("canoes"),
            file: ontology("upper", "ObjectProperty: seat\nClass: A SubClassOf: not A"),
        }
    )
    [annotation] = annotations(fleet("check", "--format", "github")[1])
    where = "src/boats.omn,line=3" if is_vendored else f"{file},line=4"
    assert annotation.startswith(f"::error file={where},")
    assert ("Fix" in annotation) != is_vendored


def test_a_module_has_the_worst_verdict_of_its_roots(fleet):
    write(
        {
            "owltally.toml": 'roots = ["src/light.omn", "src/fleet.omn"]',
            "src/light.omn": ontology("light", "", ["canoes"]),
        }
    )
    status, output = fleet("check", "src/canoes.omn", "--format", "json")
    assert (status, output.count("\n")) == (1, 1) and "fleet.omn" in json.loads(output)["root"]


def test_a_conflict_in_other_modules_is_shown_with_the_one_that_was_asked_about(fleet):
    write({"src/fleet.omn": ontology("fleet", "", ["boats", "canoes", "rafts"])})
    write({"src/rafts.omn": ontology("rafts")})
    status, output = fleet("check", "src/rafts.omn", "--format", "github")
    assert status == 1 and annotations(output)[0].startswith("::error file=src/canoes.omn,line=6,")


def test_a_root_that_cannot_be_read_fails_its_modules(fleet):
    write({"src/fleet.omn": "<!DOCTYPE html><html></html>"})
    status, output = fleet("check", "src/canoes.omn")
    assert status == 2 and "fleet.omn: invalid (unreadable)" in output


def test_a_root_brings_the_warnings_of_its_own_modules(fleet):
    write({"src/canoes.omn": ontology("canoes", "Class: Canoe SubClassOf: Smal")})
    assert fleet("check")[0] == 0
    status, output = fleet("check", "--fail-on", "undeclared-name", "--format", "github")
    assert status == 1 and "fails on undeclared-name" in output
    assert annotations(output)[0].startswith("::warning file=src/canoes.omn,line=3,")
    assert fleet("check", "src/boats.omn", "--fail-on", "warning")[0] == 0


def test_a_file_that_is_named_twice_is_listed_once(owltally):
    arguments = "clean.omn", str(Path("clean.omn").absolute()), "--format", "sarif"
    assert len(json.loads(owltally("check", *arguments)[1])["runs"][0]["artifacts"]) == 1


def test_what_is_ignored_leaves_a_verdict_on_the_rest_and_is_counted(owltally):
    counted = "ObjectProperty: p Characteristics: Transitive\nClass: A SubClassOf: p max 2"
    write({"a.omn": ontology("a", "", ["b", "gone"]), "b.omn": ontology("b", counted, ["gone"])})
    assert owltally("check", "a.omn", "--ignore", "missing-import")[0] == 2
    assert owltally("check", "a.omn", "--ignore", "non-simple-property")[0] == 3
    write({"owltally.toml": 'ignore = ["missing-import"]'})
    assert owltally("check", "a.omn", "--ignore", "non-simple-property") == (
        0,
        "a.omn: consistent; 2 ignored parts left out (1 missing-import, 1 non-simple-property)\n",
    )
    assert owltally("check", "unknown.omn", "--fail-on", "missing-import")[0] == 1
    assert owltally("check", "conflict.omn")[0] == 1


@pytest.mark.parametrize(
    "fault, code, status",
    [
        ("Class: A SubClassOf: no:B", "undeclared-prefix", 0),
        ("Class: A SubClassOf: no:B", "broken-import", 0),
        ("Class: A SubClassOf: (", "broken-import", 2),
    ],
)
def test_a_fault_of_an_import_can_be_ignored_unless_it_is_of_syntax(owltally, fault, code, status):
    write({"a.omn": ontology("a", "", ["b"]), "b.omn": ontology("b", fault)})
    assert owltally("check", "a.omn")[0] == 2
    assert owltally("check", "a.omn", "--ignore", code)[0] == status


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["--ignore", "missing-imports"], "Did you mean 'missing-import'?"),
        (["--fail-on", "warnings"], "Did you mean 'warning'?"),
        (["--ignore", "timeout"], "'timeout' cannot be ignored"),
        (["--ignore", "encoding", "--fail-on", "encoding"], "both"),
    ],
)
def test_a_wrong_code_is_wrong_usage(owltally, arguments, words):
    status, output = owltally("check", "clean.omn", "--exit-zero", *arguments)
    assert status == 2 and words in output


def test_so_is_a_wrong_project_file_or_nothing_to_check(owltally):
    assert owltally("check")[0] == 2
    write({"owltally.toml": "\ntimout = 3"})
    assert owltally("check", "clean.omn", "--exit-zero") == (
        2,
        "owltally: owltally.toml:2: there is no key 'timout'. Did you mean 'timeout'?\n",
    )


def test_the_flag_overrides_the_project_s_timeout(owltally):
    write({"owltally.toml": "timeout = 1e-9"})
    assert owltally("check", "conflict.omn")[0] == 3
    assert owltally("check", "conflict.omn", "--timeout", "60")[0] == 1


def test_fail_on_cannot_pass_on_a_search_that_did_not_finish(owltally, monkeypatch):
    def slow(*_):
        raise OutOfTime
        yield

    monkeypatch.setattr(session._Run, "_properties", slow)
    for code, status in {"unsatisfiable-property": 3, "warning": 3, "forced-merge": 0}.items():
        assert owltally("check", "clean.omn", "--ignore=incomplete", "--fail-on", code)[0] == status


def test_nor_on_names_that_were_not_all_looked_at(owltally, monkeypatch):
    def slow(*_):
        raise OutOfTime

    monkeypatch.setattr("owltally.pipeline.run.name_findings", slow)
    status, output = owltally("check", "clean.omn")
    assert status == 0 and "time ran out in the search for slips in names" in output
    for code in ("undeclared-name", "warning"):
        assert owltally("check", "clean.omn", "--fail-on", code)[0] == 3
