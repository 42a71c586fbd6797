"""SWRL rules in Manchester and functional syntax."""

import pytest
from owltally_grammars.document import Effect, Syntax
from owltally_grammars.notation import Inexpressible, notation_of
from owltally_grammars.parser import Parser
from owltally_reasoner import owl

from tests.grammars.formats.reading import brief, marked

HEADER = """Prefix: : <urn:t#> Prefix: swrlb: <http://www.w3.org/2003/11/swrlb#>
Class: A Class: B ObjectProperty: r DataProperty: d Individual: i
"""
X, Y = "Variable(x)", "Variable(y)"
RULES = {
    "A(?x), r(?x, ?y) -> B(?y)": f"ClassAtom(A {X}) ObjectPropertyAtom(r {X} {Y})|ClassAtom(B {Y})",
    "d(?x, ?y) ^ swrlb:lessThan(?y, 3) -> ": (
        f'DataPropertyAtom(d {X} {Y}) BuiltInAtom(lessThan {Y} "3"^^integer)|'
    ),
    '-> d(i, "a")': '|DataPropertyAtom(d i "a")',
    "(r some A)(?x), inverse r(?x, i) -> SameAs(?x, i)": (
        f"ClassAtom(ObjectSomeValuesFrom(r A) {X}) ObjectPropertyAtom(ObjectInverseOf(r) {X} i)"
        f"|SameIndividualAtom({X} i)"
    ),
    "d(?x, ?y), xsd:int(?y) -> differentFrom(?x, ?<urn:v#z>)": (
        f"DataPropertyAtom(d {X} {Y}) DataRangeAtom(int {Y})"
        f"|DifferentIndividualsAtom({X} Variable(z))"
    ),
    # An undeclared property is told by what its value is used for.
    "age(?x, ?y), greaterThan(?y, ?y) -> A(?x)": (
        f"DataPropertyAtom(age {X} {Y}) BuiltInAtom(greaterThan {Y} {Y})|ClassAtom(A {X})"
    ),
}


def rule(text):
    document = Parser().parse(f"{HEADER}Rule: {text}")
    assert all(problem.effect is Effect.NONE for problem in document.problems)
    (statement,) = document.statements
    return document, statement


@pytest.mark.parametrize(("text", "expected"), RULES.items())
def test_manchester_rules_are_read(text, expected):
    body, head = expected.split("|")
    assert brief(rule(text)[1].axiom) == f"DLSafeRule(Body({body}) Head({head}))"


@pytest.mark.parametrize("syntax", [Syntax.MANCHESTER, Syntax.FUNCTIONAL])
def test_rules_are_read_back_with_each_part_in_its_place(syntax):
    axioms = [rule(text)[1].axiom for text in RULES]
    document = Parser().parse(notation_of(syntax).write(axioms))
    assert not document.problems
    assert [each.axiom for each in document.statements] == axioms
    for statement in document.statements:
        for path, part in owl.walk(statement.axiom):
            written = marked(document, statement.span_at(path))
            if isinstance(part, owl.Entity | owl.Variable):
                assert part.iri.rpartition("#")[2] in written and " " not in written


@pytest.mark.parametrize(
    ("text", "place"),
    [("r(?x, ?y, ?z) -> A(?x)", "r(?x, ?y, ?z)"), ("r(?x, 3) -> A(?x)", "3"), ("A(3) -> ", "3")],
)
def test_mistakes_in_atoms(text, place):
    document = Parser().parse(f"{HEADER}Rule: {text}")
    assert [marked(document, each.span) for each in document.problems] == [place]
    assert not document.statements


def test_dl_notation_shows_a_rule_but_cannot_write_it():
    axiom = rule("A(?x) -> B(?x)")[1].axiom
    assert notation_of(Syntax.DL).render(axiom) == "Rule: <urn:t#A>(?x) -> <urn:t#B>(?x)"
    with pytest.raises(Inexpressible):
        notation_of(Syntax.DL).write([axiom])
