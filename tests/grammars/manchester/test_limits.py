import pickle

import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.notation import notation_of
from owltally_grammars.text import limits
from owltally_reasoner.budget import Budget, Cancelled
from owltally_reasoner.profile import screen

from tests.grammars.manchester.support import axioms, errors, parse

NESTINGS = [("not ", ""), ("r some ", ""), ("(A or ", ")"), ("r min 1 (", ")")]


@pytest.mark.parametrize(("before", "after"), NESTINGS)
def test_the_deepest_term_can_be_hashed_printed_and_sent(before, after):
    depth = limits.MAX_NESTING
    (statement,) = parse(f"Class: A SubClassOf: {before * depth}A{after * depth}").statements
    assert pickle.loads(pickle.dumps(statement)) in {statement}
    assert all(notation_of(syntax).render(statement.axiom) for syntax in Syntax)


@pytest.mark.parametrize("depth", [limits.MAX_NESTING + 1, 5000])
@pytest.mark.parametrize(("before", "after"), [*NESTINGS, ("r onlysome ", "")])
def test_deeper_nesting_is_refused(before, after, depth):
    document = parse(f"Class: A SubClassOf: {before * depth}A{after * depth}, A")
    assert [problem.code for problem in errors(document)] == ["limit"]
    assert len(document.statements) == 1


def test_brackets_and_annotations_may_nest_without_end():
    notes = "Annotations: " * 3000 + "p 1 " * 3000
    assert axioms(f"Class: A SubClassOf: {notes}{'(' * 3000}B{')' * 3000}") == ["SubClassOf(A B)"]


@pytest.mark.parametrize(
    ("item", "refused"),
    [
        (f"r min {limits.MAX_CARDINALITY}", False),
        (f"r min {limits.MAX_CARDINALITY + 1}", True),
        ("r min " + "9" * 5000, True),
        ("d value " + "9" * limits.MAX_DIGITS, False),
        ("d value " + "9" * 5000, True),
    ],
    ids=range(5),
)
def test_numbers(item, refused):
    document = parse(f"Class: A SubClassOf: {item}")
    assert [problem.code for problem in errors(document)] == ["limit"] * refused


def test_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CHARACTERS", 10)
    assert [problem.code for problem in parse("Class: Animal").problems] == ["limit"]


@pytest.mark.parametrize(
    "text",
    [
        "Class: A\n" * 20_000,
        "DifferentIndividuals: a" + ", a" * 20_000,
        "Class: A SubClassOf: {a" + ", a" * 20_000 + "}",
        "# A comment\n" * 40_000,
    ],
    ids=range(4),
)
def test_the_budget_is_polled_throughout_a_long_text(text):
    answers = iter([False] * 4)
    with pytest.raises(Cancelled):
        parse(text, budget=Budget(cancelled=lambda: next(answers, True)))


@pytest.mark.parametrize(
    ("lexical", "datatype", "codes"),
    [
        ("9" * limits.MAX_DIGITS, "integer", []),
        ("9" * 10**6, "integer", ["limit"]),
        ("0." + "9" * 10**6, "decimal", ["limit"]),
        ("9" * 10**6, "double", ["limit"]),
        ("P" + "9" * 10**6 + "D", "duration", ["limit", "nonstandard-datatype"]),
        ("9" * 10**6, "string", []),
    ],
    ids=range(6),
)
def test_quoted_numbers(lexical, datatype, codes):
    (statement,) = parse(f'Individual: a Facts: d "{lexical}"^^xsd:{datatype}').statements
    kept, violations = screen([statement.axiom])
    assert sorted(each.code for each in violations) == codes
    assert bool(kept) == (not codes)
