import json
import re
from pathlib import Path

from owltally.cli.formats.excerpts import excerpt
from owltally.workspace.places import Lines
from owltally_grammars.document import Span


def test_text_reads_like_a_compilers(owltally):
    lines = owltally("check", "conflict.omn")[1].splitlines()
    assert lines[0].startswith("conflict.omn:4:9: error: `Canoe` cannot have any members")
    assert lines[0].endswith("[unsatisfiable-class]")
    assert lines[1:6] == [
        "    2 | Class: Canoe",
        "    3 |     SubClassOf: seat min 3,",
        "      |                 ^^^^^^^^^^",
        "    4 |         seat max 2",
        "      |         ^^^^^^^^^^",
    ]
    assert [line.split()[1:3] for line in lines[6:8]] == [["needed", "3"], ["available", "2"]]
    assert lines[8].startswith("      = fix: ")
    assert lines[-1] == "conflict.omn: consistent, but with 1 unsatisfiable class"


def test_colour_is_for_terminals_and_those_who_ask(owltally, monkeypatch):
    assert "\x1b" not in owltally("check", "conflict.omn")[1]
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[1;31merror:" in owltally("check", "conflict.omn")[1]
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in owltally("check", "conflict.omn")[1]


def test_a_files_control_characters_do_not_reach_the_terminal(owltally):
    Path("a.omn").write_text("Class: A SubClassOf: owl:Nothing  # padding, then \x1b[2J and more")
    assert "then \ufffd[2J" in owltally("check", "a.omn")[1]


def test_a_flood_of_one_warning_is_cut_short(owltally):
    Path("a.omn").write_text("".join(f"Class: A SubClassOf: B{n}x\n" for n in range(30)))
    assert "and 25 more [undeclared-name]" in owltally("check", "a.omn")[1]


def test_rdf_axioms_are_shown_in_manchester_syntax(owltally):
    owl = "http://www.w3.org/2002/07/owl#"
    node = {"@id": "urn:x#A", "@type": owl + "Class", owl + "disjointWith": {"@id": owl + "Thing"}}
    Path("a.jsonld").write_text(json.dumps(node))
    assert "    1 | A DisjointWith owl:Thing\n" in owltally("check", "a.jsonld")[1]


def marked(text, words):
    lines, start = Lines(text), text.index(words)
    return excerpt(lines, [lines.place("f", Span(start, start + len(words)))])


def test_carets_line_up_under_tabs_wide_and_combining_characters():
    assert marked("\t猫e\u0301 here", "here")[0].carets == " " * 8 + "^^^^"


def test_a_long_line_is_cut_around_its_mark():
    [row] = marked("a" * 5000 + " here " + "b" * 5000, "here")
    assert len(row.text) < 110 and row.text.index("here") == row.carets.index("^^^^")


def test_the_middle_of_a_long_axiom_is_left_out():
    text = "\n".join(["x"] * 50)
    assert [row.number for row in marked(text, text)] == [1, 2, 3, 0, 49, 50]


def shown(text, keep=0):
    lines = Lines(text)
    spans = [Span(*each.span()) for each in re.finditer(r"(?m)^(?!Individual).+", text)]
    heads = [n for n, line in enumerate(text.splitlines(), 1) if line.startswith("Individual")]
    return [row.number for row in excerpt(lines, [lines.place("f", s) for s in spans], heads, keep)]


def test_axioms_that_differ_are_all_shown():
    text = "\n".join(" ".join(["word"] * n) for n in range(1, 13))
    assert shown(text) == list(range(1, 13))


def test_axioms_that_are_alike_are_cut_short_with_their_frames():
    text = "".join(f"Individual: g{n}\n  Types: Guest\n" for n in range(20))
    assert shown(text) == [1, 2, 3, 4, 5, 6, 0, 37, 38, 39, 40]


def test_the_line_that_a_finding_names_is_never_left_out():
    text = "\n".join(f"p some C{n}," for n in range(20))
    assert shown(text, keep=10) == [1, 2, 3, 0, 10, 0, 19, 20]


def test_marks_far_apart_on_one_line_are_each_shown():
    text = "first " + "a" * 300 + " second"
    lines = Lines(text)
    rows = excerpt(lines, [lines.place("f", Span(0, 5)), lines.place("f", Span(307, 313))])
    marked = [row.text[row.carets.index("^") : len(row.carets)] for row in rows]
    assert marked == ["first", "second"]


def test_errors_come_after_warnings(owltally):
    Path("a.omn").write_text("Class: A SubClassOf: not A\nClass: B SubClassOf: Undeclared")
    printed = owltally("check", "a.omn")[1]
    assert printed.index("[undeclared-name]") < printed.index("[unsatisfiable-class]")


def test_an_item_quoted_away_from_its_frame_has_its_subject(owltally):
    assert "line 3: `Canoe SubClassOf seat min 3`" in owltally("explain", "conflict.omn")[1]
    assert "Canoe SubClassOf seat max 2" in owltally("check", "--format=github", "conflict.omn")[1]


def test_json_has_the_promised_fields(owltally):
    Path("a.omn").write_text(
        'Prefix: : <urn:x#>\r\nClass: A Annotations: rdfs:label "🛶" SubClassOf: not A',
        "utf-8",
        newline="",
    )
    record = json.loads(owltally("check", "a.omn", "--format", "json")[1])
    [finding] = record.pop("findings")
    assert record.pop("seconds").keys() == {"parse", "reason", "explain"}
    assert record == {
        "file": "a.omn",
        "verdict": "consistent",
        "unsatisfiable": ["urn:x#A"],
        "logical_axioms": 1,
    }
    where = {"line": 2, "column": 50, "end_line": 2, "end_column": 55}
    wanted = {"code": "unsatisfiable-class", "severity": "error", "class": "urn:x#A", **where}
    assert finding.items() >= wanted.items()
    owl = "SubClassOf(<urn:x#A> ObjectComplementOf(<urn:x#A>))"
    assert finding["axioms"] == [
        {"file": "a.omn", **where, "text": "not A", "owl": owl, "focus": []}
    ]


def test_sarif_has_results_links_and_a_fix(owltally):
    Path("conflict.omn").rename("my boats.omn")
    log = json.loads(owltally("check", ".", "--format", "sarif")[1])
    [run] = log["runs"]
    assert log["version"] == "2.1.0" and len(run["artifacts"]) == 4
    assert [(each["ruleId"], each["level"]) for each in run["results"]] == [
        ("syntax", "error"),
        ("unsatisfiable-class", "error"),
        ("missing-import", "warning"),
    ]
    assert {rule["id"] for rule in run["tool"]["driver"]["rules"]} == {
        each["ruleId"] for each in run["results"]
    }
    conflict = run["results"][1]
    assert conflict["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20boats.omn"},
        "region": {"startLine": 4, "startColumn": 9, "endLine": 4, "endColumn": 19},
    }
    assert [each["message"]["text"] for each in conflict["relatedLocations"]] == [
        "Canoe SubClassOf seat min 3",
        "Canoe SubClassOf seat max 2",
    ]
    assert conflict["fixes"][0]["artifactChanges"][0]["replacements"]


def test_a_github_annotation_is_one_line_whatever_the_names(owltally):
    Path("a,b%.omn").write_text(
        'DataProperty: p Range: xsd:integer\nIndividual: a Facts: p "x\n::error::100%"\n'
    )
    annotation, verdict = owltally("check", "a,b%.omn", "--format", "github")[1].splitlines()
    assert annotation.startswith("::error file=a%2Cb%25.omn,line=")
    assert "100%25" in annotation and "%0A" in annotation
    assert verdict.startswith("owltally: ")


def test_a_problem_is_printed_once_with_what_it_leaves_empty(owltally):
    kinds = "".join(f"Class: C{n} SubClassOf: A, B\n" for n in range(4))
    rest = "Class: D SubClassOf: C1\nClass: E SubClassOf: not E"
    Path("a.omn").write_text(f"Class: A\n  DisjointWith:\n    B\nClass: B\n{kinds}{rest}")
    printed = owltally("check", "a.omn")[1]
    assert printed.splitlines()[:2] == [
        "a.omn: 5 conflicts, which come down to 2 axioms",
        "    4 pass through line 3: A DisjointWith B",
    ]
    assert printed.count("error:") == 2 and "    2 |   DisjointWith:" in printed
    assert "`C1`, `C2`, `C3` and `D` cannot have any members" in printed
    assert owltally("check", "a.omn", "--format=github")[1].count("::error") == 2
    findings = json.loads(owltally("check", "a.omn", "--format=json")[1])["findings"]
    assert [each["problem"] for each in findings if "problem" in each] == [1, 1, 1, 1, 2]
