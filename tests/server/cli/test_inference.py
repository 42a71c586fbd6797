"""`owltally infer`, `why` and `diff`."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

HEAD = "Prefix: : <http://e.org/#>\nOntology: <http://e.org/>\nObjectProperty: eats\n"
DIET = HEAD + (
    "Class: Plant\nClass: Animal\nClass: Meat DisjointWith: Plant\n"
    "Class: Grass SubClassOf: Plant\n"
    "Class: Grazer EquivalentTo: Animal and eats some Plant\n"
    "Class: Vegan EquivalentTo: Animal and eats only Plant\n"
    "Class: Hunter SubClassOf: Animal and eats some Meat\n"
    "Class: Cow SubClassOf: Animal, eats some Grass  # moo\n"
    "Class: Fox SubClassOf: Animal, eats some Meat\n"
    "Individual: daisy Types: Cow\n"
)
E = "http://e.org/#"


@pytest.fixture
def diet(tmp_path):
    (tmp_path / "diet.omn").write_text(DIET)
    return tmp_path / "diet.omn"


@pytest.fixture
def run(capfd):
    from owltally.cli.main import main

    def run(*arguments):
        status = main([str(each) for each in arguments])
        return status, *capfd.readouterr()

    return run


def test_infer_gives_direct_parents_and_types(run, diet):
    status, out, _ = run("infer", diet, "--format", "json")
    found = json.loads(out)
    assert (status, found["verdict"], found["equivalents"]) == (0, "consistent", [])
    assert found["parents"][E + "Cow"] == [E + "Grazer"]
    assert found["parents"][E + "Animal"] == []
    assert found["types"] == {E + "daisy": [E + "Cow"]}


def test_infer_prints_a_tree(run, diet):
    assert "  Animal\n    Fox\n    Grazer\n      Cow\n        * daisy\n" in run("infer", diet)[1]


def test_infer_keeps_the_text_and_adds_nothing_twice(run, diet, tmp_path):
    once, twice = tmp_path / "once.omn", tmp_path / "twice.omn"
    assert run("infer", diet, "--output", once)[0] == run("infer", once, "-o", twice)[0] == 0
    assert "# moo" in once.read_text()
    assert once.read_text() == twice.read_text()
    found = json.loads(run("diff", diet, once, "--format", "json")[1])
    assert f"SubClassOf(<{E}Cow> <{E}Grazer>)" in found["added"]
    assert found["removed"] == found["gained"] == found["lost"] == []


@pytest.mark.parametrize(
    ("fault", "status"),
    [("Class: Cow SubClassOf: Meat, Plant", 1), ("Class: Cow SubClassOf: and", 2)],
)
def test_infer_writes_no_ontology_that_would_mislead(run, diet, tmp_path, fault, status):
    diet.write_text(DIET + fault)
    (output := tmp_path / "out.ttl").write_text("as it was")
    found = run("infer", diet, "--output", output)
    assert (found[0], output.read_text()) == (status, "as it was")
    assert "nothing was written" in found[2]


def test_a_missing_import_leaves_the_hierarchy_and_a_no_unknown(run, diet):
    diet.write_text(DIET.replace("ObjectProperty:", "Import: <http://e.org/gone>\nObjectProperty:"))
    status, out, _ = run("infer", diet, "--format", "json")
    assert (status, json.loads(out)["verdict"]) == (3, "unknown")
    status, out, _ = run("why", diet, "Fox SubClassOf Grazer", "--format", "json")
    assert (status, json.loads(out)["entailed"]) == (3, None)
    assert run("infer", diet, "--ignore-imports")[0] == 0


def test_files_that_cannot_be_read_or_written(run, diet, tmp_path):
    assert run("infer", tmp_path / "none.omn")[0] == run("diff", diet, tmp_path)[0] == 2
    status, _, errors = run("infer", diet, "--output", tmp_path / "no" / "folder.omn")
    assert (status, "Cannot write it" in errors) == (2, True)


def test_why_tells_a_story_forwards(run, diet):
    status, out, _ = run("why", diet, "Cow SubClassOf Grazer")
    assert status == 0
    assert "1. Take any `Cow`." in out
    assert "So every `Cow` is a `Grazer`." in out
    found = json.loads(run("why", diet, "daisy Type Grazer", "--format", "json")[1])
    assert sorted(each["line"] for each in found["axioms"]) == [7, 8, 11, 11, 13]


@pytest.mark.parametrize(
    ("question", "line", "words"),
    [
        ("Fox SubClassOf Hunter", 10, "as `EquivalentTo` it would follow"),
        ("Fox SubClassOf Grazer", 8, "This one part of the definition of `Grazer`"),
        ("Cow SubClassOf Vegan", 9, "must be closed"),
        ("daisy Type Vegan", 9, "must be closed"),
        ("Cow SubClassOf Hunter", 10, "has no definition"),
        ("Grass SubClassOf Meat", 6, "The opposite follows"),
        ("Plant SubClassOf Grass", 7, "the other way round"),
    ],
)
def test_why_names_the_near_misses(run, diet, question, line, words):
    status, out, _ = run("why", diet, question, "--format", "json")
    found = json.loads(out)
    assert (status, found["entailed"], found["axioms"]) == (1, False, [])
    assert [it["line"] for it in found["suggestions"] if words in it["message"]] == [line]


def test_why_refuses_a_misspelt_name(run, diet):
    status, _, errors = run("why", diet, "daisy Type Grazr")
    assert (status, "did you mean 'Grazer'" in errors) == (2, True)


def test_diff_puts_gains_and_losses_under_their_causes(run, diet, tmp_path):
    edited = (
        DIET.replace("Grass SubClassOf: Plant", "Grass") + "Class: Fox SubClassOf: eats some Plant"
    )
    (new := tmp_path / "new.omn").write_text(edited + "\nClass: Bare SubClassOf: Meat, Plant")
    status, out, _ = run("diff", diet, new, "--format", "json")
    found = json.loads(out)
    fox, cow = (f"SubClassOf(<{E}{name}> <{E}Grazer>)" for name in ("Fox", "Cow"))
    assert status == 0
    assert found["gained"] == [
        f"SubClassOf(<{E}Bare> <http://www.w3.org/2002/07/owl#Nothing>)",
        fox,
    ]
    assert cow in found["lost"]
    assert found["causes"][cow] == found["removed"] == [f"SubClassOf(<{E}Grass> <{E}Plant>)"]
    assert len(found["causes"][fox]) == 1
    markdown = run("diff", diet, new, "--format", "markdown")[1]
    assert "  - gained: `Fox SubClassOf Grazer`" in markdown


@pytest.mark.skipif(not shutil.which("git"), reason="needs Git")
def test_diff_since_a_revision(run, diet, tmp_path):
    for command in ("init", "add diet.omn", "-c user.name=t -c user.email=t@e.org commit -m one"):
        subprocess.run(["git", "-C", tmp_path, *command.split()], check=True, capture_output=True)
    assert "No logical axiom has changed" in run("diff", "--since", "HEAD", diet)[1]
    diet.write_text(DIET + "Class: Cow SubClassOf: eats only Grass\n")
    assert "gained: Cow SubClassOf Vegan" in run("diff", "--since", "HEAD", diet)[1]
    assert run("diff", "--since", "nowhere", diet)[0] == 2


@pytest.mark.parametrize("extension", ["ofn", "ttl", "rdf"])
def test_another_syntax_keeps_axioms_annotations_and_imports(run, diet, tmp_path, extension):
    noted = 'Class: Fox SubClassOf: Annotations: rdfs:comment "two\nlines" Animal\n'
    diet.write_text(DIET.replace("ObjectProperty:", "Import: <urn:x>\nObjectProperty:") + noted)
    there, back = tmp_path / f"there.{extension}", tmp_path / "back.omn"
    assert run("infer", diet, "--ignore-imports", "-o", there)[0] == 0
    assert run("infer", there, "--ignore-imports", "-o", back)[0] == 0
    assert "two\nlines" in there.read_text()  # OWL API misreads Turtle's escape
    assert "two\nlines" in back.read_text() and "Import: <urn:x>" in back.read_text()
    pairs = [("Cow", "Grazer"), ("Grazer", "Animal"), ("Hunter", "Animal"), ("Vegan", "Animal")]
    inferred = [f"SubClassOf(<{E}{sub}> <{E}{sup}>)" for sub, sup in pairs]
    found = json.loads(run("diff", diet, back, "--ignore-imports", "--format", "json")[1])
    assert (found["added"], found["removed"]) == (sorted(inferred), [])


def test_an_extension_that_would_misname_the_output_is_refused(owltally):
    status, output = owltally("infer", "clean.omn", "--output", "out.owx")
    assert (status, Path("out.owx").exists()) == (2, False)
    assert "Cannot convert to .owx" in output
