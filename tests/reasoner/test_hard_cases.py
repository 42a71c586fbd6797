"""Ontologies written to break one part of the reasoner each, with the reason for each answer."""

from itertools import count
from typing import NamedTuple

import pytest
from owltally_grammars.document import Syntax
from owltally_grammars.parser import Parser
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Cancelled
from owltally_reasoner.options import Options
from owltally_reasoner.profile import screen
from owltally_reasoner.reasoner import Reasoner

INCONSISTENT = "inconsistent"
FINE = ""
_GUARD_SECONDS = 60  # so that a loop fails the test and does not hang the run


class Case(NamedTuple):
    why: str
    answer: str  # INCONSISTENT, or the names of the empty classes
    text: str  # DL notation with `;` between axioms, or functional syntax


def integers(low, high):
    ends = f'xsd:minInclusive "{low}"^^xsd:integer xsd:maxInclusive "{high}"^^xsd:integer'
    return f"DatatypeRestriction(xsd:integer {ends})"


def counter(bits):
    """Each r-step adds one to a binary number, which starts at zero."""
    axioms = ["⊤ ⊑ ∃r.⊤", "a: " + " ⊓ ".join(f"¬B{bit}" for bit in range(bits))]
    for bit in range(bits):
        carry = " ⊓ ".join(["⊤", *[f"B{lower}" for lower in range(bit)]])
        for now, flipped in ((f"B{bit}", f"¬B{bit}"), (f"¬B{bit}", f"B{bit}")):
            axioms += [f"{carry} ⊓ {now} ⊑ ∀r.{flipped}", f"¬({carry}) ⊓ {now} ⊑ ∀r.{now}"]
    return "; ".join(axioms)


def two_keys(highest):
    """x shares one key with the holders of 1 and 2, and another with those of 3 and 4."""
    holders = [
        f'DataPropertyAssertion(:d :i{value} "{value}"^^xsd:integer) '
        f"ClassAssertion(ObjectIntersectionOf(:{inside} ObjectComplementOf(:{outside})) :i{value})"
        for value, (inside, outside) in enumerate(["AB", "AB", "BA", "BA"], 1)
    ]
    both = f"ObjectIntersectionOf(:A :B DataSomeValuesFrom(:d {integers(1, highest)}))"
    return f"HasKey(:A () (:d)) HasKey(:B () (:d)) ClassAssertion({both} :x) {' '.join(holders)}"


def pair_keys(people):
    """Two properties of two values each are a key together."""
    names = [f":i{number}" for number in range(people)]
    return " ".join(
        [
            f"HasKey(owl:Thing () (:d :e)) DifferentIndividuals({' '.join(names)})",
            *[f"SubClassOf(owl:Thing DataSomeValuesFrom(:{p} {integers(1, 2)}))" for p in "de"],
        ]
    )


def league(teams, players, registered):
    return (
        f"League ⊑ ={teams} has.Team; Team ⊑ ={players} fields.Player; Func(fields⁻); League(l); "
        f"Player ⊑ ∃in.{{register}}; register: ≤{registered} in⁻"
    )


RAY = "A(a); A ⊑ ∃r.B ⊓ ∀r⁻.⊥; B ⊑ ∃r.B; Func(r⁻)"
TREE = "A(a); A ⊑ ≥2 r.A; Func(r⁻)"
TOURNAMENT = "A(a); A ⊑ ≥2 r.A ⊓ ∃s.{o}; Asym(r)"
TWO_STEPS = "A ⊑ ∃r.A ⊓ ∃s.B; B ⊑ ∃t.{o} ⊓ ≤2 s⁻; o: ≤2 t⁻; A(a); Func(r⁻)"
# The children's choices give their parent new bounds, so that it plans them again.
REGROWTH = (
    "B ⊑ ≤2 r.F ⊓ ≤2 r⁻.C; E ⊑ ∃r.D; C ⊑ ≥2 r⁻.E; D ≡ ≤2 r.A; A ⊑ ∃r⁻.F; ≤2 r⁻.D ⊑ C; "
    "D ≡ ∃r⁻.A; D ⊑ ∃r.A; A ⊑ ∃r.F ⊔ ∀r⁻.B"
)
TOP = "owl:topObjectProperty"

CASES = [
    # Finite against infinite models.
    Case("a ray never returns, so its models are infinite", FINE, RAY),
    Case("a ray may point at one nominal for ever", FINE, f"{RAY}; ⊤ ⊑ ∃s.{{o}}"),
    Case("a ray does not fit in three", INCONSISTENT, f"{RAY}; ⊤ ⊑ ∃s.{{o}}; o: ≤3 s⁻"),
    Case("a ray does not fit in an enumeration", INCONSISTENT, f"{RAY}; ⊤ ⊑ {{a, b, c, d}}"),
    Case("a bound on others leaves a ray alone", FINE, f"{RAY}; ⊤ ⊑ ∃s.{{o}}; o: ≤1 s⁻.A"),
    Case("two edges out and one in need infinity", FINE, TREE),
    Case("a bounded tree has too few edges in", INCONSISTENT, f"{TREE}; A ⊑ ∃s.{{o}}; o: ≤5 s⁻"),
    Case(
        "each class may outnumber the other when both are infinite",
        FINE,
        "A ⊑ ≥2 r.B; B ⊑ ≥2 s.A; Func(r⁻); Func(s⁻); A(a); A ⊑ ∃t.{o}; o: ≤2 t⁻.C",
    ),
    Case("three elements have three pairs for six edges", INCONSISTENT, f"{TOURNAMENT}; o: ≤3 s⁻"),
    Case("five elements have ten pairs for ten edges", FINE, f"{TOURNAMENT}; o: ≤5 s⁻"),
    # Blocking.
    Case("a counter repeats only after 32 steps", FINE, counter(5)),
    Case("no block hides the last number", INCONSISTENT, f"{counter(4)}; B0 ⊓ B1 ⊓ B2 ⊓ B3 ⊑ ⊥"),
    Case("a counter closes into a ring of eight", FINE, f"{counter(3)}; ⊤ ⊑ ∃s.{{o}}; o: ≤8 s⁻"),
    Case("four numbers need four elements", INCONSISTENT, f"{counter(2)}; ⊤ ⊑ ∃s.{{o}}; o: ≤3 s⁻"),
    Case(
        "a blocker's parent is its witness, and the goal has no parent",
        "B",
        "A ⊑ ∃r.C; C ⊑ ∃r⁻.A; B ⊑ C ⊓ ∀r⁻.¬A; A(a)",
    ),
    # Merging.
    Case("a merged tree is not grown again", FINE, "r(a, a); a: ∃r.∃r.⊤; Func(r); ⊤ ⊑ ∃r.⊤"),
    Case(
        "a path that folds back into its root does not crawl on",
        FINE,
        "B(a); B ⊑ ∃r.C; C ⊑ ∃s.D; D ⊑ {a}; Func(s⁻); s(a, a); a: ∃r.B",
    ),
    Case(
        "a loop pulls each predecessor into itself",
        "C",
        "Func(s⁻); C ⊑ ∃s.∃s.D; D ⊑ ∃s.Self; Disjoint(C, D)",
    ),
    Case("an element counts as its own neighbour", "A", "Ref(r); A ⊑ ≥3 r.¬A ⊓ ≤3 r"),
    # Nominal introduction, and proxies.
    Case("three new names make a ring", FINE, "A ⊑ ∃r.A ⊓ ∃s.{o}; o: ≤3 s⁻; A(a); Asym(r)"),
    Case("two new names make none", INCONSISTENT, "A ⊑ ∃r.A ⊓ ∃s.{o}; o: ≤2 s⁻; A(a); Asym(r)"),
    Case("new names have bounds of their own", FINE, TWO_STEPS),
    Case("two bounds in a row stop a ray", INCONSISTENT, f"{TWO_STEPS}; a: ∀r⁻.⊥"),
    Case("a proxy counts 2001 times", INCONSISTENT, "a: ≥2001 r.B; B ⊑ ∃s.{o}; o: ≤2000 s⁻"),
    Case("220 players under a bound of 5000 need no names", FINE, league(20, 11, 5000)),
    Case(
        "a link to a new name is followed once that name has a root",
        FINE,
        f"{league(2, 2, 10)}; Player ⊑ ∃coach.Player; Asym(coach)",
    ),
    Case("proxies multiply to more than 219", INCONSISTENT, league(20, 11, 219)),
    Case("a billion places are not listed", FINE, "a: ≥2 r.B; B ⊑ ∃s.{o}; o: ≤1000000000 s⁻"),
    Case("a subtree is not regrown at every depth", FINE, REGROWTH),
    Case(
        "a million neighbours each way",
        FINE,
        "A ⊑ ≥1000000 r.B ⊓ ≤1000000 r; B ⊑ ≥1000000 r⁻.A ⊓ ≤1000000 r⁻; A(a)",
    ),
    Case(
        "one too many in twenty billion",
        "A",
        "A ⊑ ≥10000000001 r.B ⊓ ≥10000000000 r.¬B ⊓ ≤20000000000 r",
    ),
    Case(
        "five cannot pair off",
        INCONSISTENT,
        "G ≡ {a, b, c, d, e}; Different(a, b, c, d, e); Sym(r); Irr(r); G ⊑ =1 r.G",
    ),
    # Definitions that lazy unfolding must not take on trust.
    Case("a class is its own complement", INCONSISTENT, "A ≡ ¬A"),
    Case("a definition denies itself round a loop", INCONSISTENT, "A ≡ ∀r.¬A; r(a, a); Func(r)"),
    Case("two definitions deny each other", INCONSISTENT, "A ≡ ¬B ⊓ C; B ≡ A ⊓ C; C(a)"),
    Case(
        "a definition counts its own members",
        INCONSISTENT,
        "A ≡ ≤1 r.A; r(a, a); r(a, b); a ≠ b; a: ≤2 r; b: ∀r.⊥",
    ),
    # The operands of an axiom are a set.
    Case("a name listed twice need not differ from itself", FINE, "DifferentIndividuals(:a :b :a)"),
    Case("a class listed twice is not emptied", FINE, "DisjointClasses(:A :B :A)"),
    Case("two spellings of a class are two operands", "A", "Disjoint(A, B, ¬¬A)"),
    # Chains.
    Case("a chain is read backwards", "A", "r ≡ q⁻; s ∘ r ⊑ r; A ⊑ ∀q.B ⊓ ∃q.∃s⁻.∃s⁻.¬B"),
    Case(
        "chains of chains reach eight steps",
        "A",
        "r ∘ r ⊑ s; s ∘ s ⊑ t; t ∘ t ⊑ u; B ⊑ ∃r.B; A ⊑ B ⊓ ∀u.¬B",
    ),
    Case(
        "a chain grows at both ends, each by its own role",
        "A",
        "p ∘ r ⊑ r; r ∘ q ⊑ r; A ⊑ ∀r.C ⊓ ∃p.∃p.∃r.∃q.∃q.¬C; B ⊑ ∀r.C ⊓ ∃q.∃r.¬C ⊓ ∃r.∃p.¬C",
    ),
    Case(
        "a domain holds where a chain starts",
        "A",
        "r ∘ s ⊑ t; ∃t.⊤ ⊑ C; A ⊑ ¬C ⊓ ∃r.∃s.⊤; B ⊑ ¬C ⊓ ∃r.⊤",
    ),
    # The top and bottom properties.
    Case(
        "the top property bounds the whole domain",
        INCONSISTENT,
        f"ClassAssertion(ObjectAllValuesFrom({TOP} ObjectOneOf(:a)) :a) "
        "ClassAssertion(ObjectMinCardinality(2 :r) :a)",
    ),
    Case(
        "the top property needs no element of its own",
        FINE,
        f"ClassAssertion(ObjectAllValuesFrom({TOP} ObjectOneOf(:a)) :a) DisjointClasses(:A :B)",
    ),
    Case(
        "the top property sees an unnamed element of another tree",
        INCONSISTENT,
        f"SubClassOf(ObjectSomeValuesFrom({TOP} :A) :B) ClassAssertion(ObjectComplementOf(:B) :b) "
        "ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)",
    ),
    Case(
        "the top property leads a chain back to its start",
        "A",
        f"SubObjectPropertyOf(ObjectPropertyChain(:r {TOP}) :s) "
        "SubClassOf(:A ObjectSomeValuesFrom(:r owl:Thing)) "
        "SubClassOf(:A ObjectAllValuesFrom(:s ObjectComplementOf(:A)))",
    ),
    Case(
        "a chain ends in the bottom property",
        "A",
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) owl:bottomObjectProperty) "
        "SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :B)))",
    ),
    # Keys.
    Case(
        "everyone shares a value of the top property",
        INCONSISTENT,
        f"HasKey(owl:Thing ({TOP}) ()) DifferentIndividuals(:a :b)",
    ),
    Case(
        "a cycle under a huge bound closes on itself",
        FINE,
        "P ⊑ ∃mother.P ⊓ ∃lives.{earth}; Asym(mother); earth: ≤8000000000 lives⁻; P(a)",
    ),
    Case("one value must dodge the members of two keys", INCONSISTENT, two_keys(4)),
    Case("a fifth value dodges both", FINE, two_keys(5)),
    Case("two by two values tell four apart", FINE, pair_keys(4)),
    Case("two by two values do not tell five apart", INCONSISTENT, pair_keys(5)),
]

SWITCHES = {
    "default": Options(self_check=True),
    "tallies": Options(self_check=True).for_tallies(),
    "plain": Options(
        self_check=True,
        lazy_unfolding=False,
        probing=False,
        one_element_model=False,
        keep_trees=False,
        label_reuse=False,
    ),
}

each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.why)


def read(text):
    if "(:" in text or " :" in text:
        source, syntax = f"Prefix(:=<urn:test#>) Ontology({text})", Syntax.FUNCTIONAL
    else:
        source, syntax = text.replace(";", "\n"), Syntax.DL
    document = Parser().parse(source, syntax=syntax)
    assert [problem for problem in document.problems if problem.effect.value != "none"] == []
    axioms = tuple(statement.axiom for statement in document.statements)
    assert screen(axioms).axioms == axioms
    return axioms


def refutations(reasoner):
    """Of owl:Thing alone, if the ontology is inconsistent."""
    if (refutation := reasoner.inconsistency()) is not None:
        return {owl.THING: refutation}
    classes = {name for name in owl.signature(reasoner.axioms) if isinstance(name, owl.Class)}
    return dict(reasoner.empty_classes(sorted(classes - {owl.NOTHING}, key=lambda c: c.iri)))


def answer_of(found):
    if owl.THING in found:
        return INCONSISTENT
    return " ".join(sorted(name.iri.rpartition("#")[2] for name in found))


@each_case
def test_the_answer_is_right_and_its_axioms_suffice(case):
    found = refutations(Reasoner(read(case.text), Budget(_GUARD_SECONDS), SWITCHES["default"]))
    assert answer_of(found) == case.answer
    for name, refutation in found.items():
        assert Reasoner(refutation.axioms, Budget(_GUARD_SECONDS)).emptiness(name) is not None


@each_case
def test_a_reasoner_goes_on_after_each_interruption(case):
    reasoner = Reasoner(read(case.text)[::-1], options=SWITCHES["default"])
    for attempt in count():
        polls = iter(range(round(1.5**attempt)))
        reasoner.budget = Budget(_GUARD_SECONDS, lambda polls=polls: next(polls, None) is None)
        try:
            found = refutations(reasoner)
        except Cancelled:
            continue
        assert answer_of(found) == case.answer
        return


@each_case
@pytest.mark.parametrize("switches", ["tallies", "plain"])
def test_switches_change_no_answer(case, switches):
    reasoner = Reasoner(read(case.text), Budget(_GUARD_SECONDS), SWITCHES[switches])
    assert answer_of(refutations(reasoner)) == case.answer
