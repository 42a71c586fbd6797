import pytest
from owltally_grammars.dl import reader
from owltally_grammars.dl.scanning import style
from owltally_grammars.document import Effect, Syntax
from owltally_grammars.parser import Parser
from owltally_grammars.text import limits

from tests.grammars.formats.reading import axioms, errors, fixed, marked, parse


def read(text):
    return parse(text, Syntax.DL)


def meaning(text):
    document = read(text)
    assert not document.problems
    return axioms(document)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("∃r.A ⊓ B ⊑ C", "SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(r A) B) C)"),
        (
            "A ⊑ ¬B ⊓ C ⊔ D",
            "SubClassOf(A ObjectUnionOf(ObjectIntersectionOf(ObjectComplementOf(B) C) D))",
        ),
        ("A ⊒ B", "SubClassOf(B A)"),
        ("A ≡ B ≡ C", "EquivalentClasses(A B C)"),
        ("A ⊑ =2 r⁻.B", "SubClassOf(A ObjectExactCardinality(2 ObjectInverseOf(r) B))"),
        ("A ⊑ ∃r.Self", "SubClassOf(A ObjectHasSelf(r))"),
        ("r ∘ s ⊑ t", "SubObjectPropertyOf(ObjectPropertyChain(r s) t)"),
        ("r ≡ s⁻", "EquivalentObjectProperties(r ObjectInverseOf(s))"),
        ("Irr(r)", "IrreflexiveObjectProperty(r)"),
        ("Disj(r, s)", "DisjointObjectProperties(r s)"),
        ("Disjoint(A, B, C)", "DisjointClasses(A B C)"),
        ("Different(a, b, c)", "DifferentIndividuals(a b c)"),
        ("C(a)", "ClassAssertion(C a)"),
        ("¬r(a, b)", "NegativeObjectPropertyAssertion(r a b)"),
        ("'Ref'(a)", "ClassAssertion(Ref a)"),
        ("व्यक्ति ⊑ has-part'", "SubClassOf(व्यक्ति has-part')"),
    ],
)
def test_meaning(text, expected):
    assert meaning(text) == [expected]


@pytest.mark.parametrize(
    "spellings",
    [
        ("A ⊑ B", "A sub B", "A [= B", r"$A \sqsubseteq B$.", r"A &\sqsubseteq& B, \\[2mm]"),
        ("A ⊑ B", r"A~\sqsubseteq~B", r"\mathit{A}\,\sqsubseteq{}{\sf B} \label{x}", "A ⊑ B % why"),
        (
            "A ≡ ¬B ⊓ (C ⊔ ⊤)",
            "A == ~B & (C | Thing)",
            r"A\equiv\lnot B\sqcap\left(C\sqcup\top\right)",
        ),
        ("A ⊑ ≥2 r.⊤", "A ⊑ ≥2r", "A sub >= 2 r.", r"A \sqsubseteq {\ge}2~r", "A ⊑ ⩾2 r.Top"),
        ("A ⊑ ∀r⁻.{a, b}", "A sub forall inv(r).{a,b}", r"A ⊑ \forall r^{-}.\left\{ a, b \right\}"),
        ("r ∘ o ⊑ t", "r o o sub t", r"r \circ o \sqsubseteq t"),
        ("Trans(r)", r"\mathsf{Trans}(r)"),
        ("C(a)", "a : C", "a:C", r"a \in C", "(C)(a)"),
        ("r(a, b)", "(a, b) : r", r"\langle a,b\rangle\!:r", "¬¬r(a, b)"),
        ("a = b", "a ≈ b", r"a \approx b", "Same(a, b)"),
        ("a ≠ b", "a ≉ b", "a != b", r"a \neq b", r"a \not\approx b"),
        ("A_B ⊑ C ⊓ D", r"\mathit{A\_B} ⊑ \mathrm{C \sqcap D}"),
        ("A ⊑ B ⊓ C", "A ⊑\n B ⊓ # why\n\n C", "A ⊑ (B\n⊓ C\n)", "A &⊑ B \\\\\n &\\sqcap C"),
        ("A ⊑ ∃r.C", "A ⊑ ∃r.\n  C"),
        ("A ⊑ ≥2 r\nC(a)", "A ⊑ ≥2 r.\nC(a).", r"A ⊑ ≥2 r \\ C(a)", "A ⊑ ≥2 r, C(a)"),
    ],
)
def test_spellings_agree(spellings):
    first, *others = map(meaning, spellings)
    assert first
    assert others == [first] * len(others)


def test_a_subscript_may_be_spelt_three_ways():
    assert meaning("X₁ ⊑ X_1 ⊓ X_{1}") == ["SubClassOf(X₁ ObjectIntersectionOf(X₁ X₁))"]


def test_kinds_follow_from_use_anywhere():
    found = meaning("p ⊑ q\nq ⊑ r\no1 ⊓ B ⊑ ⊥\nA ⊑ ∃r.{o1}")
    assert found[0] == "SubObjectPropertyOf(p q)"
    assert found[2] == "SubClassOf(ObjectIntersectionOf(ObjectOneOf(o1) B) Nothing)"


def test_an_edit_parses_one_line_and_revises_kinds(monkeypatch):
    parser, parsed, parse_passage = Parser(), [], reader.parse_passage
    assert axioms(parser.parse("p ⊑ q\nA ⊑ B", syntax=Syntax.DL))[0] == "SubClassOf(p q)"
    monkeypatch.setattr(
        reader,
        "parse_passage",
        lambda text, budget: parsed.append(text) or parse_passage(text, budget),
    )
    assert (
        axioms(parser.parse("p ⊑ q\nA ⊑ ∃q.B", syntax=Syntax.DL))[0] == "SubObjectPropertyOf(p q)"
    )
    assert parsed == ["A ⊑ ∃q.B"]


def test_the_papers_example_is_read_from_its_source(shared):
    source = (shared / "reference" / "paper.tex").read_text(encoding="utf-8")
    start = source.index(r"\begin{gather*}", source.index("Consider the small Tbox"))
    found = meaning(source[start : source.index("For the sake of", start)])
    assert len(found) == 7
    assert found[1] == "SubClassOf(ObjectIntersectionOf(B ObjectOneOf(o1)) Nothing)"
    assert found[-1] == "SubObjectPropertyOf(R S)"


@pytest.mark.parametrize(
    ("text", "place", "words", "repaired"),
    [
        ("A ⊑ >2 r.C", ">", "'≥' or '≤'", "A ⊑ ≥2 r.C"),
        ("A sub <2 r.C", "<", "'≥' or '≤'", "A sub <=2 r.C"),
        ("A subb B", "subb", "'sub'", "A sub B"),
        ("A sub exist r.C", "exist", "'exists'", "A sub exists r.C"),
        (r"A \sqsubsetq B", r"\sqsubsetq", "Did you mean", r"A \sqsubseteq B"),
        ("A ⊑ B ∩ C", "∩", "'⊓'", "A ⊑ B ⊓ C"),
        ("A ⊑ ∃r C", "C", "A dot", "A ⊑ ∃r. C"),
        ("A = B ⊓ C", "=", "For classes", "A ≡ B ⊓ C"),
        ("Transitive(r), r(a, b)", "Transitive", "'Trans'", "Trans(r), r(a, b)"),
        ("1. A ⊑ B", "1. ", "number or bullet", "A ⊑ B"),
        ("(12)  A(x)", "(12)  ", "number or bullet", "A(x)"),
        ("• A ⊑ B", "• ", "number or bullet", "A ⊑ B"),
        ("A ⊑ B // why", "//", "A comment starts", "A ⊑ B # why"),
        ("A -> B", "->", "'⊑'", "A ⊑ B"),
        ("A and B => C", "=>", "'sub'", "A and B sub C"),
        ("A <= B", "<=", "'⊑'", "A ⊑ B"),
        ("A := B ⊓ C", ":=", "'≡'", "A ≡ B ⊓ C"),
        ("A <=> B", "<=>", "'≡'", "A ≡ B"),
        ("A sub r some B", "some", "∃r.C", None),
        ("a ∉ C", "∉", "¬C(a)", None),
        (r"A \not\sqsubseteq B", r"\not", "counterexample", None),
        ("K = {A ⊑ B, B ⊑ C}", "K = {", "one to a line", None),
        ("A ⊑ (B ⊓ C", "(", "no closing bracket", None),
        ("A ⊑ Red Wine", "Wine", "single quotes", None),
        ("A ⊑", "⊑", "Expected a class", None),
        ("A ⊓ B", "A ⊓ B", "not an axiom", None),
        ("age(ann, 5)", "5", "no data values", None),
        ("A ⊑ ∃r.r", "r", "used as a role", None),
        ("t ⊑ r ∘ s", "r ∘ s", "on the left", None),
        ("r(a, b, c)", "r(a, b, c)", "one individual or two", None),
    ],
)
def test_mistakes(text, place, words, repaired):
    document = read(text)
    [problem] = errors(document)
    assert marked(document, problem.span) == place
    assert words in problem.message
    if repaired:
        assert fixed(document, problem) == repaired
        assert meaning(repaired)


@pytest.mark.parametrize(
    "text",
    [
        "A = B\nA ⊑ C",
        "A ⊑ bottom",
        "A ⊑ ≤1 r.T",
        "Disjont(A, B)",
        r"A \sqsubseteq ~B \sqcap C",
        "Ref ⊑ A",
    ],
)
def test_a_likely_misreading_gets_a_warning(text):
    assert [problem.effect for problem in read(text).problems] == [Effect.NONE]


@pytest.mark.parametrize(
    "text", ["A ⊑ " + "¬" * 9999 + "B", "A ⊑ " + "(" * 9999 + "B" + ")" * 9999, f"A ⊑ ≥{10**13} r"]
)
def test_limits(text):
    assert [problem.code for problem in errors(read(text))] == [limits.CODE]


def test_nesting_up_to_the_limit_is_read():
    depth = limits.MAX_NESTING // 2
    assert meaning("A ⊑ " + "∃r.(B ⊓ " * depth + "B" + ")" * depth)


def test_the_first_mention_declares_and_an_axiom_is_a_frame():
    document = read("A ⊑ B\n# note\nB ⊑\n A\nA ⊑ B")
    assert [mention.declares for mention in document.mentions] == [True] * 2 + [False] * 4
    assert {entity.iri for entity in document.declared} == {"A", "B"}
    assert marked(document, document.frame_before(18).span) == "B ⊑\n A"


def test_the_first_spelling_is_followed_through_edits():
    parser = Parser()
    for first in ("X₁", "X_{1}", "X_1"):
        document = parser.parse(f"{first} ⊑ A\nB ⊑ C\nC ⊑ D\nD ⊑ X_1", syntax=Syntax.DL)
        assert document.statements[-1].axiom.sup.iri == first


@pytest.mark.parametrize(
    "typed", ["Z ⊑ A ⊓ ∃r.(B ⊔ {x, y})", "r(y, z)", "z : A ⊓ ≥2 r.B", "Different(x, y)", "x ≠ z"]
)
@pytest.mark.parametrize("below", ["A(x)", "y : ¬B", "(x, y) : r", "x ≠ y", "Trans(r)", "B ⊑ C"])
def test_a_half_typed_line_costs_only_itself(typed, below):
    rest = f"{below}\nr(a, b)"
    for length in range(1, len(typed)):
        assert axioms(read(f"{typed[:length]}\n{rest}"))[-2:] == meaning(rest)


@pytest.mark.parametrize(
    "text",
    ["A ⊑\n B, C(x)", "(A ⊓\n B)(x)", "(a,\n b) : r", "a :\n A ⊓\n B", "a =\n b = c", "¬\nA(x)"],
)
def test_an_assertion_may_take_several_lines(text):
    assert meaning(text) == meaning(text.replace("\n", ""))


def test_the_italics_of_a_pdf_are_the_same_letters():
    assert len(read("\U0001d434 ⊑ ∃\u210e.A\nh(a, a)").declared) == 3


def test_style():
    assert [style(text) for text in ("A ⊑ B", "A sub B", r"A \equiv B")] == [
        "unicode",
        "ascii",
        "latex",
    ]


def test_assertions_are_not_taken_for_turtle():
    assert parse("a:C\nb:D\nC ⊑ D").syntax is Syntax.DL
