import owltally
import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.notation import notation_of

from benchmarks.allocations import allocation
from benchmarks.random_rules import random_ontology_with_rules

PARCELS = """Prefix: : <http://example.org/parcels#>
Prefix: swrlb: <http://www.w3.org/2003/11/swrlb#>
Ontology:
DataProperty: grams
DataProperty: boxes
Class: Freight
Class: Letter DisjointWith: Freight
Individual: box7 Types: Letter Facts: grams 700, boxes 5
"""


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (
            "grams(?p, ?g), boxes(?p, ?n), swrlb:multiply(?all, ?g, ?n), "
            "swrlb:greaterThan(?all, 2000) -> Freight(?p)",
            "A rule applies to `box7`, as `700` × `5` = `3500` and `3500` > `2000`, so ",
        ),
        (
            "grams(?p, ?g) -> swrlb:lessThan(?g, 500)",
            "`box7` breaks a rule: `700` < `500` is false.",
        ),
    ],
)
def test_a_rules_conflict_shows_its_arithmetic(rule, message):
    (finding,) = owltally.check_text(f"{PARCELS}Rule: {rule}\n", fixes=True).findings
    assert finding.message.startswith(message)
    assert any(rule in cited.text for cited in finding.axioms)
    assert finding.fixes


def test_a_rule_that_cannot_be_evaluated_is_named_and_makes_the_verdict_unknown():
    report = owltally.check_text(f"{PARCELS}Rule: grams(?p, ?g), swrlb:sin(?s, ?g) -> Freight(?p)")
    (finding,) = report.findings
    assert (report.verdict, finding.code) == (owltally.Verdict.UNKNOWN, "unsupported-rule")
    assert "`swrlb:sin`" in finding.message


def test_a_rule_without_end_is_pointed_at():
    rule = "Rule: grams(?p, ?g), swrlb:multiply(?h, ?g, ?g) -> grams(?p, ?h)"
    report = owltally.check_text(PARCELS + rule)
    (finding,) = report.findings
    assert (report.verdict, finding.code) == (owltally.Verdict.UNKNOWN, "undecided")
    assert rule in [cited.text for cited in finding.axioms]


@pytest.mark.parametrize("built_ins", [False, True])
def test_random_conflicts_with_rules_are_explained_and_mended(built_ins):
    told = 0
    for seed in range(40):
        text = notation_of(Syntax.FUNCTIONAL).write(random_ontology_with_rules(seed, built_ins))
        for finding in owltally.check_text(text, fixes=True).findings:
            assert finding.code != "internal-error", seed
            told += "rule applies" in finding.message and bool(finding.fixes)
    assert told


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("dance-partners", "but `dancesWith` links them in pairs, and 15 is odd."),
        ("frequencies", "but `Band1` … `Band11` take at most 1 each: 11 × 1 = 11."),
        ("cabins", "`cabin3` and `cabin4` take at most 2 each: 4 × 2 = 8."),
        (
            "tournament",
            "cannot all find their `beats` values among themselves: counting overlaps, they need "
            "45 places and find only 36.",
        ),
    ],
)
def test_a_puzzle_is_told_as_a_count(name, ending):
    report = owltally.check_text(allocation(name, False), timeout=300)
    assert report.findings[0].message.endswith(ending)
